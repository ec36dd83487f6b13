#include "solver/strategy/textbook.hpp"

#include <algorithm>
#include <array>

#include "solver/strategy/arithmetic.hpp"
#include "solver/strategy/merge_insertion.hpp"

namespace sortcert::strategy {
namespace {

// What it costs to insert x into a chain of the elements in `sorted`.
int cost_among(const WidePoset& poset, int x, Set sorted) {
  return search_cost(1 + ones(sorted & ~comparable(poset, x) & ~only(x)));
}

// The order of least cost for inserting `extras` into `chain`, over all their subsets.
Elements best_order(const WidePoset& poset, Set chain, const Elements& extras) {
  struct Prefix {
    Set sorted = 0;
    int cost = INT16_MAX;
    int last = 0;
  };
  std::vector<Prefix> prefixes(std::size_t{1} << extras.size());
  prefixes[0] = {.sorted = chain, .cost = 0};
  for (std::uint32_t subset = 1; subset < prefixes.size(); ++subset) {
    for (const int last : Members(subset)) {
      const Prefix& before = prefixes[subset ^ bit(last)];
      const int cost = before.cost + cost_among(poset, extras[last], before.sorted);
      if (cost >= prefixes[subset].cost) continue;
      prefixes[subset] = {.sorted = before.sorted | only(extras[last]), .cost = cost, .last = last};
    }
  }
  Elements order;
  for (std::size_t subset = prefixes.size() - 1; subset != 0; subset ^= bit(prefixes[subset].last)) {
    order.insert(order.begin(), extras[prefixes[subset].last]);
  }
  return order;
}

Method binary_insertion(const WidePoset& poset, Set set) {
  constexpr int kMostOrdered = 11;
  const Set chain = longest_chain(poset, set);
  // Of too many extras, the last to go in is one that loses least by waiting, and then one that wastes least.
  Elements late;
  while (ones(set & ~chain) > kMostOrdered) {
    const auto loss = [&](int x) {
      const int cost = cost_among(poset, x, set);
      return std::pair(cost - cost_among(poset, x, chain), (1 << cost) - ones(set & ~comparable(poset, x)));
    };
    late.insert(late.begin(), std::ranges::min(elements_of(set & ~chain), {}, loss));
    set &= ~only(late.front());
  }
  Elements order = best_order(poset, chain, elements_of(set & ~chain));
  order.insert(order.end(), late.begin(), late.end());
  return then_inserting(known_chain(rising(poset, chain)), poset, chain, order);
}

// Always merges the two shortest, as Huffman's code does.
Method merged_together(std::vector<Method> parts) {
  while (parts.size() > 1) {
    std::ranges::stable_sort(parts, std::greater{}, &Method::size);
    Method shortest = std::move(parts.back());
    parts.pop_back();
    parts.back() = merging(std::move(parts.back()), std::move(shortest));
  }
  return std::move(parts.front());
}

Method merged_chains(const WidePoset& poset, Set set) {
  std::vector<Method> chains;
  while (set != 0) {
    const Set chain = longest_chain(poset, set);
    chains.push_back(known_chain(rising(poset, chain)));
    set &= ~chain;
  }
  return merged_together(std::move(chains));
}

// Sorts the connected parts alone and merges them. The loose elements are one more part, or are inserted last.
Method merged_components(const WidePoset& poset, Set set) {
  const Set loose = loose_elements(poset, set);
  const std::vector<Set> components = parallel_parts(poset, set & ~loose);
  if (components.empty() || components.front() == set) return merged_chains(poset, set);
  std::vector<Method> parts;
  for (const Set component : components) parts.push_back(textbook_method(poset, component));
  Method inserted = then_inserting(merged_together(parts), poset, set & ~loose, elements_of(loose));
  if (loose == 0) return inserted;
  parts.push_back(merge_inserting(poset, loose));
  Method merged = merged_together(std::move(parts));
  return inserted.cost <= merged.cost ? inserted : merged;
}

// Loose elements whose binary insertion at the end costs no more are left for that, which needs far fewer nodes.
Method shortened_merge_insertion(const WidePoset& poset, Set set) {
  Elements loose = elements_of(loose_elements(poset, set));
  Elements late;
  for (int size = ones(set); !loose.empty() && size > 1; --size) {
    if (search_cost(size) > merge_insertion_cost(size) - merge_insertion_cost(size - 1)) break;
    late.insert(late.begin(), loose.back());
    loose.pop_back();
  }
  const Set early = set & ~set_of(late);
  return then_inserting(merge_inserting(poset, early), poset, early, late);
}

using Design = Method (*)(const WidePoset&, Set);

// Those that tend to need fewer nodes come first.
constexpr std::array<Design, 4> kDesigns{merged_components, binary_insertion, merged_chains, shortened_merge_insertion};

Method cheapest_design(const WidePoset& poset, Set set) {
  if (loose_elements(poset, set) == set) return shortened_merge_insertion(poset, set);
  std::optional<Method> cheapest;
  for (const Design design : kDesigns) {
    Method method = design(poset, set);
    if (!cheapest || method.cost < cheapest->cost) cheapest = std::move(method);
  }
  return std::move(*cheapest);
}

Method on_series_parts(Design design, const WidePoset& poset, Set set) {
  std::vector<Method> parts;
  for (const Set part : series_parts(poset, set)) {
    parts.push_back(ones(part) == 1 ? known_chain(elements_of(part)) : design(poset, part));
  }
  return in_series(std::move(parts));
}

// Whether an adversary who mostly leaves the fewer pairs drives the rule past the budget.
bool soon_beaten(const WidePoset& start, const Rule<WidePoset>& rule, int budget) {
  constexpr int kGames = 6;
  Random random(0);
  for (int game = 0; game < kGames; ++game) {
    WidePoset poset = start;
    for (int left = budget; !is_chain(poset, everything(poset)); --left) {
      if (left == 0) return true;
      const auto [u, v] = rule(poset);
      const WidePoset less = poset.with(u, v);
      const WidePoset greater = poset.with(v, u);
      poset = less.pairs() + random.between(-game, game) <= greater.pairs() ? less : greater;
    }
  }
  return false;
}

// Merge insertion treats winners and losers differently, so it is tried on the dual too.
Rule<WidePoset> on_the_dual(Rule<WidePoset> rule) {
  return [rule = std::move(rule)](const WidePoset& poset) { return rule(poset.dual()); };
}

Method dual_method(const WidePoset& start) {
  return on_series_parts(shortened_merge_insertion, start.dual(), everything(start));
}

std::vector<Rule<WidePoset>> promising_rules(const WidePoset& start, int budget) {
  std::vector<Rule<WidePoset>> rules;
  const auto consider = [&](int cost, Rule<WidePoset> rule) {
    if (cost <= budget || !soon_beaten(start, rule, budget)) rules.push_back(std::move(rule));
  };
  const Method mixed = textbook_method(start, everything(start));
  bool matched = false;
  for (const Design design : kDesigns) {
    const Method method = on_series_parts(design, start, everything(start));
    consider(method.cost, rule_of(start, method));
    matched = matched || method.cost == mixed.cost;
  }
  if (!matched) consider(mixed.cost, rule_of(start, mixed));
  const Method dual = dual_method(start);
  consider(dual.cost, on_the_dual(rule_of(start.dual(), dual)));
  return rules;
}

}  // namespace

Method textbook_method(const WidePoset& poset, Set set) { return on_series_parts(cheapest_design, poset, set); }

int textbook_cost(const WidePoset& start) {
  return std::min(textbook_method(start, everything(start)).cost, dual_method(start).cost);
}

std::optional<format::Strategy> textbook_strategy(const WidePoset& start, int budget, const Limits& limits) {
  if (budget < 0) return std::nullopt;
  if (start.pairs() == 0) {
    if (budget < merge_insertion_cost(start.size)) return std::nullopt;
    // Certificates of format 1 have always held plain merge insertion.
    const bool plain = start.size <= format::kMaxRefutationElements;
    const Method method = (plain ? merge_inserting : shortened_merge_insertion)(start, everything(start));
    return build_deepest(start, budget, rule_of(start, method), limits).strategy;
  }
  // No formula tells which rule needs the fewest nodes. So they race, with room for eight times as many in each round.
  constexpr std::uint64_t kFirstRound = 1 << 11;
  std::vector<Rule<WidePoset>> rules = promising_rules(start, budget);
  for (std::uint64_t nodes = kFirstRound; !rules.empty(); nodes *= 8) {
    Limits share = limits;
    share.nodes = std::min(nodes, limits.nodes) / rules.size();
    std::vector<Rule<WidePoset>> unsettled;
    for (Rule<WidePoset>& rule : rules) {
      Built built = build_deepest(start, budget, rule, share);
      if (built.strategy) return std::move(built.strategy);
      if (built.too_large && nodes < limits.nodes) unsettled.push_back(std::move(rule));
    }
    rules = std::move(unsettled);
  }
  return std::nullopt;
}

}  // namespace sortcert::strategy

// A solver that never gives up. For a true bound it writes a valid proof; for a false one, its best attempt.
#pragma once

#include <random>

#include "tests/checker/soundness/model.hpp"

namespace soundness {

// Uses no distribution of the standard library, so a seed gives the same trials with every library.
struct Dice {
  std::mt19937_64 engine;
  int below(std::size_t limit) { return static_cast<int>(engine() % limit); }
  bool one_in(int cases) { return below(cases) == 0; }
  auto& pick(auto&& list) { return list[below(list.size())]; }
  void shuffle(auto& list) {
    for (std::size_t i = 1; i < list.size(); ++i) std::swap(list[i], list[below(i + 1)]);
  }
};

inline format::Node node(int u, int v, int shape) {
  return {static_cast<std::uint8_t>(u), static_cast<std::uint8_t>(v), static_cast<std::uint8_t>(shape)};
}

// Randomly labelled. Posets that cost more than counting says are preferred, for only they need a real refutation.
inline Order some_start(int n, Dice& dice) {
  const auto& classes = Universe::of(n).classes;
  const Class* chosen = dice.one_in(16) ? class_of({n}) : &dice.pick(classes);
  for (int tries = dice.one_in(4) ? 0 : 40; tries > 0 && 2 * chosen->extensions > 1U << chosen->cost; --tries) {
    chosen = &dice.pick(classes);
  }
  std::vector<int> label(n);
  std::iota(label.begin(), label.end(), 0);
  dice.shuffle(label);
  Order start{n};
  for (int i = 0; i < n * n; ++i) {
    if (chosen->poset.less(i / n, i % n)) start.bits |= std::uint64_t{1} << (8 * label[i % n] + label[i / n]);
  }
  return start;
}

// Scopes that keep to the scope rule, mostly with no slack. The sizes are left at zero.
inline std::vector<format::Layer> some_scopes(const Order& start, int budget, Dice& dice) {
  std::vector<format::Layer> scopes(dice.one_in(3) ? 0 : dice.one_in(2) ? budget + 1 : dice.below(budget + 2));
  if (scopes.empty()) return scopes;
  const std::uint64_t full = std::uint64_t{1} << (scopes.size() - 1);
  std::uint64_t threshold = dice.one_in(8) ? dice.below(2) : full - dice.below(full / 2 + 1);
  unsigned edges = dice.one_in(2) ? start.edges() + budget + 1 - scopes.size() : dice.below(start.n + 2);
  for (std::size_t r = scopes.size(); r-- > 0;) {
    scopes[r] = {threshold, edges, 0};
    threshold = dice.one_in(8) ? threshold / 2 : threshold - threshold / 2;
    edges += dice.one_in(8) ? 2 : 1;
  }
  return scopes;
}

// Gives a refutation the very sizes that follow from the rest of it.
inline void set_sizes(const Order& start, format::Refutation& proof) {
  Derived derived = derive(start, proof);
  proof.layers = std::move(derived.layers);
  proof.obligations = std::move(derived.obligations);
}

class Refuter {
 public:
  // `layers` are believed, right or wrong.
  Refuter(const Order& start, int budget, const Layers& layers, Dice& dice) : tree_{{start, {}, 0, {}}} {
    std::map<int, int> level{{class_of(start)->number, 0}};  // from a class to its place in the tree
    for (int r = budget - 1; r >= 0; --r) {
      std::map<int, int> next;
      for (const auto& [number, parent] : level) {
        const Order p = tree_[parent].poset;
        if (layers.closed(class_of(p), r + 1)) continue;
        for (auto [u, v] : p.comparisons()) {
          const Class *a = class_of(p.with(u, v)), *b = class_of(p.with(v, u));
          if (layers.closed(a, r) || layers.closed(b, r)) continue;
          // Answer with an outcome that is not sortable. If there is none, either will do as badly.
          const bool free_choice = (a->cost > r) == (b->cost > r);
          if (free_choice ? is_default(b, a) != dice.one_in(8) : b->cost > r) std::swap(a, b), std::swap(u, v);
          const int place = next.try_emplace(a->number, tree_.size()).first->second;
          if (place == std::ssize(tree_)) tree_.push_back({p.with(u, v), node(u, v, 0), parent, {}});
          if ((a != b && is_default(b, a)) || dice.one_in(16)) mark(place);
        }
      }
      level = std::move(next);
    }
    proof.budget = budget;
    proof.layers = layers.claims;
    emit(0);
    set_sizes(start, proof);
  }

  format::Refutation proof;

 private:
  struct Branch {
    Order poset;
    format::Node step;
    int parent;
    std::set<int> children;  // those that lead to lemmas
  };

  void mark(int place) {
    tree_[place].step.shape = 1;
    for (; place != 0; place = tree_[place].parent) tree_[tree_[place].parent].children.insert(place);
  }

  void emit(int place) {
    for (const int child : tree_[place].children) {
      proof.nodes.push_back(tree_[child].step);
      proof.nodes.back().shape += 2 * std::exchange(climbed_, 0);
      emit(child);
      ++climbed_;
    }
  }

  std::vector<Branch> tree_;
  int climbed_ = 0;
};

// How a strategy deals with an outcome that does not fit the budget.
enum class Excuse { kStopShort, kGoBelowLevelOne, kSameLevel, kAnyLevel, kLookAlike, kNoComparison, kCount };

struct Strategist {
  Dice& dice;
  Excuse excuse = Excuse::kGoBelowLevelOne;
  std::vector<format::Node> nodes{};
  std::vector<std::pair<const Class*, int>> written{};

  bool needs_child(const Class* p, int r) const {
    const bool fits = p->cost < r;
    return !p->is_chain() && (fits || excuse != Excuse::kStopShort) && std::ranges::none_of(written, [&](auto other) {
      const auto [q, level] = other;
      if (fits) return q == p && level < r;
      if (excuse == Excuse::kLookAlike) return q->extensions == p->extensions && level < r;
      return q == p && (excuse == Excuse::kAnyLevel || level < r + (excuse == Excuse::kSameLevel ? 1 : 0));
    });
  }

  void solve(const Order& p, int r) {
    if (class_of(p)->is_chain()) return;
    auto choices = p.comparisons();
    dice.shuffle(choices);
    auto [u, v] = *std::ranges::min_element(choices, {}, [&](auto c) {
      return std::max({r - 1, class_of(p.with(c.first, c.second))->cost, class_of(p.with(c.second, c.first))->cost});
    });
    if (dice.one_in(2)) std::swap(u, v);
    const std::size_t index = nodes.size();
    nodes.push_back(node(u, v, 0));
    written.emplace_back(class_of(p), r);
    if (excuse == Excuse::kNoComparison && class_of(p)->cost > r && dice.one_in(2)) {
      while (p.comparison(u, nodes[index].v)) nodes[index].v = dice.below(p.n);
      return;
    }
    for (const auto& [outcome, child] : {std::pair(p.with(u, v), 1), std::pair(p.with(v, u), 2)}) {
      if (!needs_child(class_of(outcome), r)) continue;
      nodes[index].shape += child;
      solve(outcome, r - 1);
    }
  }
};

inline format::Strategy some_strategy(const Order& start, int budget, Dice& dice) {
  Strategist strategist{dice, static_cast<Excuse>(dice.below(static_cast<int>(Excuse::kCount)))};
  strategist.solve(start, budget);
  return {budget, strategist.nodes};
}

inline format::Certificate honest(const Order& start, Dice& dice) {
  const int cost = class_of(start)->cost, proofs = cost == 0 ? 1 : dice.below(4);
  format::Certificate certificate{start.start(), {}, {}};
  if (proofs < 2) certificate.strategy = some_strategy(start, cost + (dice.one_in(4) ? 1 : 0), dice);
  if (proofs != 1) {
    const int budget = dice.one_in(8) ? dice.below(cost) : cost - 1;
    certificate.refutation = Refuter(start, budget, Layers(start.n, some_scopes(start, budget, dice)), dice).proof;
  }
  return certificate;
}

// A refutation of a budget that suffices, from a solver with one of several faults.
inline format::Refutation false_refutation(const Order& start, Dice& dice) {
  const int budget = class_of(start)->cost + (dice.one_in(8) ? 1 : 0), fault = dice.below(6);
  auto scopes = some_scopes(start, budget, dice);
  // A scope that is too narrow empties the layers above it, and these then exclude sortable posets.
  const int level = dice.below(std::max<std::size_t>(scopes.size(), 1));
  if (!scopes.empty() && fault == 0) scopes[level].least_extensions += 1;
  for (int r = 0; r < level && fault == 1; ++r) scopes[r].most_edges = scopes[r + 1].most_edges + (r + 1 < level);
  Layers layers(start.n, scopes);
  if (!scopes.empty() && fault == 2) {  // a layer loses classes
    for (char& held : layers.holds[level]) held = dice.one_in(2) ? held : char{0};
  }
  format::Refutation proof = Refuter(start, budget, layers, dice).proof;
  if (!scopes.empty() && fault == 2) proof.layers[level].size = std::ranges::count(layers.holds[level], 1);
  if (fault == 3) std::fill_n(proof.obligations.begin(), dice.below(budget + 1), 0);  // "nothing is left to do"
  if (fault == 4) std::ranges::fill(proof.obligations, UINT64_MAX);
  return proof;
}

inline format::Certificate lie(const Order& start, Dice& dice) {
  const int cost = class_of(start)->cost;
  format::Certificate certificate{start.start(), {}, {}};
  if (cost == 0 || !dice.one_in(3)) {
    certificate.refutation = false_refutation(start, dice);
    if (dice.one_in(4)) certificate.strategy = some_strategy(start, certificate.refutation->budget + 1, dice);
  } else {
    certificate.strategy = some_strategy(start, cost - 1, dice);
    if (cost > 1 && dice.one_in(4)) certificate.refutation = Refuter(start, cost - 2, Layers(start.n, {}), dice).proof;
  }
  return certificate;
}

}  // namespace soundness

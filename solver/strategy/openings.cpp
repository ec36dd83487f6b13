#include "solver/strategy/openings.hpp"

#include <cmath>
#include <limits>

#include "solver/strategy/merge_insertion.hpp"
#include "solver/strategy/textbook.hpp"

namespace sortcert::strategy {
namespace {

constexpr double kNoWay = std::numeric_limits<double>::infinity();

// A guess at the effort of a goal that can be reached, from runs on chains with 4 to 7 loose elements.
double usual_effort(double down_sets, double information) {
  // Beyond this the guess rises slowly, or a wide goal would wait for hours behind narrow ones that are all but false.
  constexpr double kKnee = 1e9;
  const double effort = down_sets * down_sets * information * information * information / 10;
  return effort <= kKnee ? effort : std::sqrt(effort * kKnee);
}

// A poset that is to be sorted on the way, or a goal's poset.
struct Subproblem {
  explicit Subproblem(const WidePoset& order) : poset(order), loose(loose_elements(order, everything(order))) {}

  WidePoset poset;
  Set loose;
  std::optional<Method> textbook;
  std::optional<int> least;  // no opening sorts it in less
  // As a goal:
  bool examined = false;
  std::optional<Parts> parts;  // if they are countable
  float information = 0;
  double effort = 0;
};

// A subproblem within another, and the labels that its elements have there.
struct Piece {
  Subproblem* subproblem;
  Elements labels;
};

using Maker = std::function<Method(const GoalMethod&)>;

struct Route {
  double price = kNoWay;
  const Subproblem* next = nullptr;  // with `next_budget`, the most doubtful goal that has not been reached
  int next_budget = 0;
  float next_odds = kWon;
  Maker method{};
};

Method on_labels(Method method, const Elements& labels) {
  method.sort = [sort = std::move(method.sort), labels](const Elements& names, Oracle& oracle) {
    return sort(named(labels, names), oracle);
  };
  return method;
}

// `finish` is made for a poset whose labels are those of the chains that `first` leaves, one after another.
Method then_finishing(std::vector<Method> first, const Method& finish) {
  const Method chains = in_series(std::move(first));
  return {.cost = chains.cost + finish.cost,
          .size = finish.size,
          .sort = [chains, finish](const Elements& names, Oracle& oracle) {
            return finish.sort(chains.sort(names, oracle), oracle);
          }};
}

// Offers the route that takes both, with the method that `join` makes of theirs.
template <class Join>
void offer(Route& best, const Route& one, const Route& other, Join join) {
  if (one.price + other.price >= best.price) return;
  best = one.next_odds <= other.next_odds ? one : other;
  best.price = one.price + other.price;
  best.method = [first = one.method, second = other.method, join](const GoalMethod& reached) {
    Method method = first(reached);
    return join(std::move(method), second(reached));
  };
}

Route free_route(Method method) {
  return {.price = 0, .method = [method = std::move(method)](const GoalMethod& /*reached*/) { return method; }};
}

}  // namespace

class Planner::Routes {
 public:
  Routes(const WidePoset& start, Judge& judge, std::size_t most_down_sets)
      : judge_(judge), most_down_sets_(most_down_sets), start_(subproblem(start)) {}

  // Goals whose usual effort exceeds the ceiling are not looked at, since that alone takes time.
  Route cheapest(int budget, double ceiling, const Experience& experience) {
    ceiling_ = ceiling;
    experience_ = &experience;
    known_.clear();
    passed_over = false;
    return route(start_, budget);
  }

  // A start that fits as one goal needs no other.
  bool cramped() {
    if (!left_out_for_memory_) return false;
    examine(start_);
    return !start_.parts;
  }

  bool passed_over = false;

 private:
  Subproblem& subproblem(const WidePoset& poset) { return subproblems_.try_emplace(poset, poset).first->second; }

  Piece piece(const Subproblem& whole, Set set) {
    Piece& piece = pieces_[{&whole, set}];
    if (piece.labels.empty()) piece = {&subproblem(induced(whole.poset, elements_of(set))), elements_of(set)};
    return piece;
  }

  Subproblem& comb_subproblem(int chain, int teeth, int loose) {
    Subproblem*& known = combs_[{chain, teeth, loose}];
    if (known == nullptr) known = &subproblem(comb(chain, teeth, loose));
    return *known;
  }

  static const Method& textbook(Subproblem& subproblem) {
    if (!subproblem.textbook) subproblem.textbook = textbook_method(subproblem.poset, everything(subproblem.poset));
    return *subproblem.textbook;
  }

  // Counting a wide poset is slow. The known algorithms waste under three comparisons on an antichain, and on other
  // posets the search would hardly save one in two elements.
  static int least(Subproblem& subproblem) {
    const int size = subproblem.poset.size;
    if (!subproblem.least) {
      float information = 0;
      for (int k = 2; k <= size; ++k) information += binary_log(static_cast<float>(k));
      const bool antichain = subproblem.loose == everything(subproblem.poset);
      const int saved = 3 + size - ones(subproblem.loose);
      subproblem.least =
          antichain ? static_cast<int>(information + 0.99F) : std::max(0, textbook(subproblem).cost - saved);
    }
    return *subproblem.least;
  }

  void examine(Subproblem& subproblem) {
    if (std::exchange(subproblem.examined, true)) return;
    subproblem.parts = parts_of(subproblem.poset);
    const auto fits = [&](const Position& part) { return countable(part, most_down_sets_); };
    if (subproblem.parts && !std::ranges::all_of(*subproblem.parts, fits)) {
      const auto could_fit = [](const Position& part) { return countable(part); };
      if (most_down_sets_ < kMaxDownSets && !left_out_for_memory_) {
        left_out_for_memory_ = std::ranges::all_of(*subproblem.parts, could_fit);
      }
      subproblem.parts.reset();
    }
    for (const Position& part : subproblem.parts.value_or(Parts{})) {
      const Census& census = judge_.census(part);
      subproblem.information += binary_log(census.extensions());
      subproblem.effort += usual_effort(static_cast<double>(census.down_sets()), binary_log(census.extensions()));
    }
  }

  // Whether to look at a goal with that many loose elements, or teeth, beside a chain.
  bool within_reach(int extras) {
    if (extras >= static_cast<int>(std::bit_width(kMaxDownSets))) return false;
    if (std::size_t{1} << extras <= most_down_sets_) return affordable(usual_effort(1 << extras, 2 * extras));
    left_out_for_memory_ = true;
    return false;
  }

  bool affordable(double price) {
    passed_over = passed_over || (price > ceiling_ && price != kNoWay);
    return price <= ceiling_;
  }

  Route goal(Subproblem& subproblem, int budget) {
    if (experience_->poll) experience_->poll();
    examine(subproblem);
    if (!subproblem.parts) return {};
    const float found = judge_.share_out(*subproblem.parts, budget, experience_->hindsight);
    if (found == kLost) return {};
    // Of two openings that are both complete, the one with the smaller goals has the smaller strategy.
    constexpr double kWritingShare = 1e-6;
    Route route{.price = subproblem.effort * kWritingShare, .method = [&subproblem, budget](const GoalMethod& reached) {
                  return reached({.poset = subproblem.poset, .budget = budget});
                }};
    if (found == kWon) return route;
    constexpr float kEasiest = 7;  // better odds mean less effort, up to these
    route.next = &subproblem;
    route.next_budget = budget;
    const float guessed = judge_.share_out(*subproblem.parts, budget, {});
    // The odds that the search has found are those of the worst of many claims, so they count only by half.
    route.next_odds = std::min(guessed, (guessed + found) / 2);
    const auto spent = static_cast<double>(experience_->effort_on({.poset = subproblem.poset, .budget = budget}));
    const float ease = 1 + std::clamp(guessed, 0.0F, kEasiest);
    route.price = (subproblem.effort / ease + spent) / logistic(route.next_odds);
    return route;
  }

  // Calls `use(goal's route, budget left)` for each budget of a goal that could leave the rest at least `least_left`.
  template <class Use>
  void for_each_goal(Subproblem& finish, int budget, int least_left, const Use& use) {
    examine(finish);
    const int most = std::min(budget - least_left, textbook(finish).cost);
    for (int share = static_cast<int>(finish.information); share <= most; ++share) {
      const Route route = share == textbook(finish).cost ? free_route(textbook(finish)) : goal(finish, share);
      if (affordable(route.price)) use(route, budget - share);
    }
  }

  const Route& route(Subproblem& subproblem, int budget) {
    const auto [entry, is_new] = known_.try_emplace({&subproblem, budget});
    Route& best = entry->second;
    if (!is_new || budget < least(subproblem)) return best;
    const WidePoset& poset = subproblem.poset;
    const bool plain = 2 * poset.pairs() <= poset.size - ones(subproblem.loose) || poset.is_chain();
    if (textbook(subproblem).cost <= budget && (plain || !experience_->textbook_too_large)) {
      best = free_route(textbook(subproblem));
      return best;
    }
    const std::vector<Set> parts = series_parts(poset, everything(poset));
    if (parts.size() > 1) {
      try_series(subproblem, parts.front(), budget, best);
      return best;
    }
    try_loose(subproblem, budget, best);
    if (subproblem.loose == everything(poset)) {
      try_pairing(poset.size, budget, best);
    } else {
      try_merge(subproblem, budget, best);
    }
    if (within_reach(ones(subproblem.loose))) {
      // In a vast budget, the search would prove each part at many levels.
      const Route direct = goal(subproblem, std::min(budget, textbook(subproblem).cost));
      if (direct.price < best.price) best = direct;
    }
    return best;
  }

  void try_series(Subproblem& whole, Set lowest, int budget, Route& best) {
    const Piece low = piece(whole, lowest);
    const Piece high = piece(whole, everything(whole.poset) & ~lowest);
    const auto join = [low, high](Method first, Method second) {
      return in_series({on_labels(std::move(first), low.labels), on_labels(std::move(second), high.labels)});
    };
    for (int share = least(*low.subproblem); share <= std::min(budget, textbook(*low.subproblem).cost); ++share) {
      const Route& first = route(*low.subproblem, share);
      if (first.price < best.price) offer(best, first, route(*high.subproblem, budget - share), join);
    }
  }

  void try_loose(Subproblem& whole, int budget, Route& best) {
    Elements loose = elements_of(whole.loose);
    Elements late;
    while (!loose.empty() && late.size() + 1 < static_cast<std::size_t>(whole.poset.size) &&
           (late.empty() || within_reach(static_cast<int>(late.size()) + 1))) {
      late.push_back(loose.back());
      loose.pop_back();
      const Piece early = piece(whole, everything(whole.poset) & ~set_of(late));
      const auto join = [early, late](Method first, const Method& finish) {
        return then_finishing({on_labels(std::move(first), early.labels), known_chain(late)}, finish);
      };
      Subproblem& finish = comb_subproblem(early.subproblem->poset.size, 0, static_cast<int>(late.size()));
      for_each_goal(finish, budget, least(*early.subproblem),
                    [&](const Route& last, int left) { offer(best, route(*early.subproblem, left), last, join); });
    }
  }

  void try_merge(Subproblem& whole, int budget, Route& best) {
    const Set all = everything(whole.poset);
    const Set component = parallel_parts(whole.poset, all & ~whole.loose).front();
    if (component == all || experience_->textbook_too_large) return;
    const Piece one = piece(whole, component);
    const Piece other = piece(whole, all & ~component);
    const std::vector<Method> sides{on_labels(textbook(*one.subproblem), one.labels),
                                    on_labels(textbook(*other.subproblem), other.labels)};
    const Route merge =
        goal(subproblem(WidePoset::two_chains(sides[0].size, sides[1].size)), budget - sides[0].cost - sides[1].cost);
    offer(best, free_route({}), merge,
          [sides](const Method& /*none*/, const Method& finish) { return then_finishing(sides, finish); });
  }

  void try_pairing(int size, int budget, Route& best) {
    if (size < 4) return;
    const int left = budget - pairing_cost(size / 2, size - size / 2);
    offer(best, route(comb_subproblem(0, 0, size / 2), left), free_route({}),
          [size](Method winners, const Method& /*none*/) { return pairing(std::move(winners), size); });
    for (int inserted = 1; 2 * inserted < size; inserted = next_group_end(inserted)) {
      for (int pairs = inserted + 1; 2 * pairs <= size; ++pairs) {
        if (!within_reach(size - pairs - inserted)) continue;
        Subproblem& winners = comb_subproblem(0, 0, pairs);
        const auto join = [inserted](Method first, Method finish) {
          return pairing_until(std::move(first), inserted, std::move(finish));
        };
        for_each_goal(comb_subproblem(pairs + inserted, pairs - inserted, size - 2 * pairs),
                      budget - pairing_cost(pairs, inserted), least(winners),
                      [&](const Route& last, int rest) { offer(best, route(winners, rest), last, join); });
      }
    }
  }

  Judge& judge_;
  std::size_t most_down_sets_;
  bool left_out_for_memory_ = false;
  std::map<WidePoset, Subproblem> subproblems_;
  std::map<std::pair<const Subproblem*, Set>, Piece> pieces_;
  std::map<std::array<int, 3>, Subproblem*> combs_;
  Subproblem& start_;
  // For one call of cheapest():
  double ceiling_ = 0;
  const Experience* experience_ = nullptr;
  std::map<std::pair<const Subproblem*, int>, Route> known_;
};

std::uint64_t Goal::id() const {
  std::uint64_t hash = budget;
  for (int x = 0; x < poset.size; ++x) hash = scramble(scramble(hash + 1) ^ poset.below[x]);
  return hash;
}

std::string Goal::name() const {
  const Set all = everything(poset);
  const int chain = ones(longest_chain(poset, all));
  const int loose = std::min(ones(loose_elements(poset, all)), poset.size - chain);
  std::string text = "chain " + std::to_string(chain);
  if (chain + loose < poset.size) text += " + " + std::to_string(poset.size - chain - loose) + " tied";
  if (loose > 0) text += " + " + std::to_string(loose);
  return text + " in " + std::to_string(budget);
}

Planner::Planner(const WidePoset& start, Judge& judge, std::size_t most_down_sets)
    : routes_(std::make_unique<Routes>(start, judge, most_down_sets)) {}

Planner::~Planner() = default;

bool Planner::passed_over() const { return routes_->passed_over; }

bool Planner::cramped() { return routes_->cramped(); }

std::optional<Opening> Planner::cheapest(int budget, double most_price, const Experience& experience) {
  constexpr double kFirstCeiling = 1e6;
  constexpr double kGrowth = 32;
  for (double ceiling = kFirstCeiling;; ceiling *= kGrowth) {
    const Route route = routes_->cheapest(budget, ceiling, experience);
    if (route.price <= std::min(ceiling, most_price)) {
      Opening opening{.price = route.price, .next = std::nullopt, .method = route.method};
      if (route.next != nullptr) opening.next = {.poset = route.next->poset, .budget = route.next_budget};
      return opening;
    }
    routes_->passed_over = routes_->passed_over || route.price != kNoWay;
    if (ceiling >= most_price || !routes_->passed_over) return std::nullopt;
  }
}

}  // namespace sortcert::strategy

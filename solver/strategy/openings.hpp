// Chooses how to begin. The search can cope with a dozen extras at most, so known algorithms must do the rest.
//
// An opening joins known algorithms and goals: posets that the search is to sort in a budget. A poset may be sorted
// - by the best known algorithm, or as one goal;
// - one series part after another;
// - without its last loose element, which is then inserted; or without several, which then make a goal with the chain;
// - one connected part apart from the rest, with the merge as a goal;
// - if it is an antichain, by a round of merge insertion, with an opening for the winners. The round may stop at the
//   end of a group, and leave the other losers and some loose elements as a goal.
// Each goal has a price: the effort that it would take and has taken, over the chance that the guide gives it.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "solver/strategy/judge.hpp"
#include "solver/strategy/method.hpp"

namespace sortcert::strategy {

struct Goal {
  WidePoset poset;
  int budget = 0;

  [[nodiscard]] std::uint64_t id() const;
  [[nodiscard]] std::string name() const;
};

// Gives the method for a goal that has been reached.
using GoalMethod = std::function<Method(const Goal&)>;

struct Opening {
  double price = 0;
  std::optional<Goal> next;  // the most doubtful goal that has not been reached
  std::function<Method(const GoalMethod&)> method;
};

// What the search has done so far.
struct Experience {
  Hindsight hindsight;
  std::function<std::uint64_t(const Goal&)> effort_on;
  bool textbook_too_large = false;  // the known algorithms gave too many nodes on posets with relations
  Poll poll;
};

class Planner {
 public:
  // To be made anew when the judge's guide changes.
  Planner(const WidePoset& start, Judge& judge, std::size_t most_down_sets);
  ~Planner();

  // A cheap opening, if there is one within that price. Which one does not depend on the limit.
  std::optional<Opening> cheapest(int budget, double most_price, const Experience& experience);
  // Whether the last call may have missed an opening because of its price.
  [[nodiscard]] bool passed_over() const;
  // Whether any call may have missed one because of `most_down_sets`.
  [[nodiscard]] bool cramped();

 private:
  class Routes;
  std::unique_ptr<Routes> routes_;
};

}  // namespace sortcert::strategy

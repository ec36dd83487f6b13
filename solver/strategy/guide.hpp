// The guide: a small network that guesses in which budgets a part is sortable. It only steers the search.
//
// One layer reads each extra. A second joins that with two sums over the extras that bear on it. Three more read the
// sum over all extras, and give the odds as a linear function of the slack: the budget less log2 of the extensions.
#pragma once

#include <cstddef>
#include <vector>

#include "solver/strategy/features.hpp"

namespace sortcert::strategy {

// Odds are natural logarithms throughout: 0 is an even chance.
struct Guess {
  float odds_at_one = 0;  // with a slack of one comparison
  float slope = 0;

  [[nodiscard]] float odds(float slack) const { return odds_at_one + slope * (slack - 1); }
};

struct Lesson {
  Features features;
  float slack = 0;
  float chance = 0;  // that the part is sortable with that slack
};

using Weights = std::vector<float>;

std::size_t weight_count();
Weights random_weights(Random& random);

// The weights in guide_weights.inc, which main.cpp writes as multiples of 1 / kWeightScale.
Weights shipped_weights();
constexpr float kWeightScale = 1024;

Guess guess(const Weights& weights, const Features& features, Instructions instructions);

// Adds the gradient of the lesson's cross entropy, and returns the square of the error in its chance.
float add_gradient(const Weights& weights, const Lesson& lesson, Instructions instructions, Weights& gradient);

}  // namespace sortcert::strategy

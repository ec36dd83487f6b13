// What a caller may ask of prove() and estimate().
#pragma once

#include <optional>

#include "solver/plan/forecast.hpp"
#include "solver/search/run_options.hpp"

namespace sortcert {

struct Options : PlanOptions, RunOptions {
  std::optional<int> comparisons;  // try this budget alone
  bool both_bounds = false;        // with `comparisons`: add the other bound, from counting or merge insertion
};

// Throws Error with kUsage if an option is out of range or at odds with another.
void validate(const Options& options);

}  // namespace sortcert

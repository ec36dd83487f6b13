// What a caller may ask of prove() and estimate().
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>

#include "format/statement.hpp"
#include "solver/driver/bound.hpp"
#include "solver/driver/cost.hpp"
#include "solver/plan/forecast.hpp"
#include "solver/search/run_options.hpp"

namespace sortcert {

// What a run has to say as it goes. Each is called on the calling thread, if it is set.
struct Listener {
  std::function<void(const std::string& extensions)> counted{};  // the start's, in decimal; empty if it is too wide
  std::function<void(const Decision&, const format::Statement& so_far)> decided{};
  std::function<void(const Cost&)> planned{};  // before the search that it prices
  std::function<void(const std::string&)> warned{};
};

struct Options : PlanOptions, RunOptions {
  std::optional<int> comparisons;  // decide this budget alone
  bool both_bounds = false;        // with `comparisons`: add the other bound, from counting or a known algorithm
  std::uint64_t seed = 0;          // of the guided search
  Listener listener;
};

// Throws Error with kUsage if an option is out of range or at odds with another.
void validate(const Options& options);

}  // namespace sortcert

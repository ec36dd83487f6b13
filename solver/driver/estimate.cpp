#include "solver/driver/estimate.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "solver/driver/driver.hpp"
#include "solver/strategy/textbook.hpp"

namespace sortcert {
namespace {

// Sampling takes time too, and no run gets past a budget with so many classes.
constexpr double kClassesOutOfReach = 1e13;

void price_budgets(SearchContext& context, const Options& options, const Poset& start, int first, int last,
                   Estimate& estimate) {
  for (int budget = first; budget <= last; ++budget) {
    context.monitor.progress.budget = budget;
    const Forecast plan = forecast(context, options, start, budget);
    estimate.budgets.push_back(price(context, start, budget, plan));
    if (plan.classes() > kClassesOutOfReach) break;
  }
}

void add_up(const std::vector<Cost>& budgets, Estimate& estimate) {
  Cost& whole = estimate.whole;
  const Cost before = whole;
  whole = budgets.front();
  estimate.least_seconds += whole.prove_seconds / whole.uncertainty;
  whole.prove_seconds = before.prove_seconds;
  whole.warnings = before.warnings;
  for (const Cost& cost : budgets) {
    whole.prove_seconds += cost.prove_seconds;
    estimate.most_seconds += cost.prove_seconds * cost.uncertainty;
    // Only the last refutation is kept, and each search frees what the one before took.
    for (const auto figure : {&Cost::check_seconds, &Cost::memory_bytes, &Cost::least_memory_bytes, &Cost::disk_bytes,
                              &Cost::certificate_bytes, &Cost::uncertainty}) {
      whole.*figure = std::max(whole.*figure, cost.*figure);
    }
    whole.warnings.insert(whole.warnings.end(), cost.warnings.begin(), cost.warnings.end());
  }
}

}  // namespace

Estimate estimate(const WidePoset& start, const Options& options, std::optional<int> nodes) {
  validate(options);
  const auto began = Clock::now();
  RunOptions unhurried = options;
  unhurried.deadline.reset();
  SearchContext context(start.size, unhurried);
  Driver driver(context, start, options);
  driver.begin();
  std::optional<int> open = driver.open_budget();
  while (open && driver.try_first(*open, /*brief=*/true)) open = driver.open_budget();

  Estimate estimate;
  estimate.extensions = driver.proof.extensions;
  estimate.settled = format::statement_of(driver.proof.certificate);
  estimate.whole = least_cost(options.comparisons.value_or(open.value_or(estimate.settled.upper.value_or(0))));
  estimate.whole.prove_seconds = std::chrono::duration<double>(Clock::now() - began).count();
  estimate.least_seconds = estimate.whole.prove_seconds;
  estimate.most_seconds = estimate.whole.prove_seconds;
  std::vector<std::string>& warnings = estimate.whole.warnings;
  if (!open) {
    warnings.emplace_back("no long search is needed: the time is that of a trial");
    return estimate;
  }
  if (driver.first_try_is_long()) {
    warnings.emplace_back(
        "the guided search is not priced: it may take some ten minutes of processor time for a budget, and may find a "
        "strategy");
  }
  if (!driver.fits_exact_search()) return estimate;
  driver.require_narrow_start();

  const int upper = estimate.settled.upper.value_or(strategy::textbook_cost(start));
  const int last = options.comparisons ? *open : std::max(*open, upper - 1);
  price_budgets(context, options, Poset::from(start), *open, last, estimate);
  if (nodes) {
    estimate.cluster = on_cluster(Poset::from(start), estimate.budgets, *nodes, context.workers.count());
    for (Cost& cost : estimate.budgets) cost.warnings.clear();
  }
  add_up(estimate.budgets, estimate);
  if (const int priced = estimate.budgets.back().budget; priced < last) {
    warnings.push_back(fmt::format("the budgets past {} are not priced, and would cost more still", priced));
  }
  if (start.pairs() != 0 || last > *open) {
    warnings.emplace_back("this is the cost of refuting; a strategy often costs far less, and ends the search");
  }
  return estimate;
}

}  // namespace sortcert

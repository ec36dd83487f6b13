// From a forecast of classes to time, memory, disk and certificate size. The constants are rounded from the proof for
// 14 elements; docs/performance.md holds the predictions against real runs.
#include "solver/driver/estimate.hpp"

#include <algorithm>
#include <chrono>
#include <filesystem>

#include "runtime/units.hpp"
#include "solver/driver/prove.hpp"
#include "solver/store/filter.hpp"

namespace sortcert {
namespace {

constexpr double kBeyondKernels = 0.9;  // the whole search, over the kernels' time in a sample
constexpr double kCheckOverProve = 2;
constexpr double kAnswers = 1.6;             // to a poset of the sweep
constexpr double kLogged = 0.6;              // of those posets have any
constexpr double kMemoBytes = 2;             // of the Prover and the tree, to a poset of the sweep
constexpr double kCertificateBytes = 0.016;  // likewise
constexpr double kBaseBytes = 1e7;

// Needs the estimate's time.
void predict_space(const SearchContext& context, const Forecast& plan, Estimate& estimate) {
  const bool kept = !context.options.work_dir.empty();
  const auto key = static_cast<double>(context.team.width * sizeof(Word));
  const double forward = total(plan.sweep.classes);
  // A level in the making is there with its repeats, beside the level that it comes from.
  const double lists =
      std::max(4 * key * std::ranges::max(plan.layers),
               forward * (kLogged * key + kAnswers * sizeof(Word)) + key * std::ranges::max(plan.sweep.classes));
  const double filters = total(plan.layers) * static_cast<double>(Filter::bytes_for(1'000'000)) / 1e6;
  const double fixed = kBaseBytes + filters + kMemoBytes * forward;
  const auto budget = static_cast<double>(context.store.budget());
  double held = std::clamp(budget - fixed, 0.0, std::min(lists, budget / 2));
  if (kept) {  // each checkpoint empties the memory, which then takes one level and what is found until the next
    const double level = key * std::max(std::ranges::max(plan.layers), std::ranges::max(plan.sweep.classes));
    const double interval = std::chrono::duration<double>(context.options.checkpoint_interval).count();
    held = std::min(held, level + lists * interval / std::max(estimate.prove_seconds, 1.0));
  }
  estimate.memory_bytes = fixed + held;
  estimate.disk_bytes = kept ? lists + filters : lists - held;
  estimate.certificate_bytes += kCertificateBytes * forward;
  if (fixed > budget) {
    estimate.warnings.emplace_back("the part that cannot spill is predicted to pass the memory budget");
  }
}

void warn_of_disk(const std::string& work_dir, Estimate& estimate) {
  std::error_code error;
  auto place =
      std::filesystem::absolute(work_dir.empty() ? temporary_directory() : std::filesystem::path(work_dir), error);
  while (place.has_relative_path() && !std::filesystem::exists(place, error)) place = place.parent_path();
  const std::uintmax_t free = std::filesystem::space(place, error).available;
  if (!error && estimate.disk_bytes > static_cast<double>(free)) {
    estimate.warnings.push_back("the predicted disk use passes the " + runtime::mebibytes(free) + " free in " +
                                place.string());
  }
}

}  // namespace

Estimate estimate(const Poset& start, const Options& options) {
  validate(options);
  Estimate estimate;
  estimate.budget = options.comparisons.value_or(counting_bound(start));
  estimate.memory_bytes = kBaseBytes;
  estimate.certificate_bytes = 500;
  if (without_search(start, estimate.budget)) {
    estimate.warnings.emplace_back("this budget is settled with no search");
    return estimate;
  }

  SearchContext context(start.size, options);
  context.monitor.progress.budget = estimate.budget;
  const Forecast plan = forecast(context, options, start, estimate.budget);
  estimate.band = plan.band;
  estimate.layers = plan.layers;
  estimate.forward = plan.sweep.classes;
  estimate.prove_seconds = kBeyondKernels * plan.work() * plan.sweep.seconds_per_work() / context.team.all_threads();
  estimate.check_seconds = kCheckOverProve * estimate.prove_seconds;
  predict_space(context, plan, estimate);
  warn_of_disk(options.work_dir, estimate);
  if (start.pairs() != 0)
    estimate.warnings.emplace_back("this is the cost of a refutation; a strategy often costs far less");
  if (estimate.certificate_bytes > static_cast<double>(format::kMaxNodes)) {
    estimate.warnings.emplace_back("the tree is predicted to pass the format's limit on nodes");
  }
  return estimate;
}

}  // namespace sortcert

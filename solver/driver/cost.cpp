// The constants are rounded from the proof for 14 elements; docs/performance.md says how far to trust them.
#include "solver/driver/cost.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "runtime/units.hpp"
#include "solver/store/filter.hpp"

namespace sortcert {
namespace {

constexpr double kBeyondKernels = 0.7;  // the whole search, over the kernels' time in a sample
constexpr double kCheckOverProve = 2;
constexpr double kAnswers = 1.6;             // to a poset of the sweep
constexpr double kLogged = 0.6;              // of those posets have any
constexpr double kMemoBytes = 2;             // of the Prover and the tree, to a poset of the sweep
constexpr double kCertificateBytes = 0.016;  // likewise
constexpr double kBaseBytes = 1e7;
constexpr double kBaseCertificateBytes = 500;

// A start with relations has comparisons to spare more often, and then far more of its posets are sortable.
constexpr double kMemoBytesWithRelations = 16;

// The model has been held against antichains of up to 18 elements.
double uncertainty(const Poset& start, const Forecast& plan) {
  constexpr int kMostElementsTested = 18;
  constexpr double kMostClassesTested = 1e10;
  if (plan.classes() > kMostClassesTested) return 100;
  return start.pairs() == 0 && start.size <= kMostElementsTested ? 2 : 10;
}

// Needs the cost's time.
void predict_space(const SearchContext& context, const Poset& start, const Forecast& plan, Cost& cost) {
  const bool kept = !context.options.work_dir.empty();
  const auto key = static_cast<double>(context.team.width * sizeof(Word));
  const double forward = total(plan.sweep.classes);
  // A level in the making is there with its repeats, beside the level that it comes from.
  const double lists =
      std::max(4 * key * std::ranges::max(plan.layers),
               forward * (kLogged * key + kAnswers * sizeof(Word)) + key * std::ranges::max(plan.sweep.classes));
  const double filters = total(plan.layers) * Filter::kBytesPerClass;
  cost.held_bytes = filters + (start.pairs() == 0 ? kMemoBytes : kMemoBytesWithRelations) * forward;
  cost.stored_bytes = lists + filters;

  const double ranks = context.ranks.size();
  cost.least_memory_bytes += cost.held_bytes / ranks;
  const auto budget = static_cast<double>(context.store.budget());
  double in_memory = std::clamp(budget - cost.least_memory_bytes, 0.0, std::min(cost.stored_bytes / ranks, budget / 2));
  if (kept) {  // each checkpoint empties the memory, which then takes one level and what is found until the next
    const double level = key * std::max(std::ranges::max(plan.layers), std::ranges::max(plan.sweep.classes));
    const double interval = std::chrono::duration<double>(context.options.checkpoint_interval).count();
    in_memory = std::min(in_memory, (level + lists * interval / std::max(cost.prove_seconds, 1.0)) / ranks);
  }
  cost.memory_bytes = cost.least_memory_bytes + in_memory;
  cost.disk_bytes = kept ? cost.stored_bytes : std::max(cost.stored_bytes - in_memory * ranks, 0.0);
  cost.certificate_bytes += kCertificateBytes * forward;
}

void warn_of_limits(const SearchContext& context, Cost& cost) {
  namespace fs = std::filesystem;
  const auto warn = [&](const std::string& text) {
    cost.warnings.push_back(fmt::format("the search of {} comparisons is predicted to {}", cost.budget, text));
  };
  const auto budget = static_cast<double>(context.store.budget());
  if (cost.least_memory_bytes > budget) {
    warn(fmt::format("pass the memory budget of {}: {} cannot spill; give --memory {}", runtime::as_bytes(budget),
                     runtime::as_bytes(cost.least_memory_bytes), runtime::mebibytes(cost.advised_memory())));
  }
  std::error_code error;
  const std::string& work_dir = context.options.work_dir;
  fs::path place = fs::absolute(work_dir.empty() ? temporary_directory() : fs::path(work_dir), error);
  while (place.has_relative_path() && !fs::exists(place, error)) place = place.parent_path();
  const auto free = static_cast<double>(fs::space(place, error).available);
  if (!error && cost.disk_bytes > free) {
    warn(fmt::format("take {} of disk, and {} has {} free", runtime::as_bytes(cost.disk_bytes), place.string(),
                     runtime::as_bytes(free)));
  }
  if (cost.certificate_bytes > static_cast<double>(format::kMaxNodes)) warn("pass the format's limit on nodes");
}

}  // namespace

std::uint64_t Cost::advised_memory() const {
  constexpr double kMargin = 3;
  return std::max(static_cast<std::uint64_t>(std::min(kMargin * least_memory_bytes, 0x1p62)), Store::kLeastAdvice);
}

Cost least_cost(int budget) {
  Cost cost;
  cost.budget = budget;
  cost.memory_bytes = kBaseBytes;
  cost.least_memory_bytes = kBaseBytes;
  cost.certificate_bytes = kBaseCertificateBytes;
  return cost;
}

Cost price(const SearchContext& context, const Poset& start, int budget, const Forecast& plan) {
  Cost cost = least_cost(budget);
  cost.band = plan.band;
  cost.layers = plan.layers;
  cost.forward = plan.sweep.classes;
  cost.threads = context.team.all_threads();
  cost.prove_seconds = kBeyondKernels * plan.work() * plan.sweep.seconds_per_work() / cost.threads;
  cost.check_seconds = kCheckOverProve * cost.prove_seconds;
  cost.uncertainty = uncertainty(start, plan);
  predict_space(context, start, plan, cost);
  warn_of_limits(context, cost);
  return cost;
}

}  // namespace sortcert

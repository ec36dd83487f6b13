#include "solver/plan/forecast.hpp"

#include <cmath>
#include <optional>

#include "solver/plan/pilot.hpp"

namespace sortcert {
namespace {

constexpr std::uint64_t kPercent = Fill::kOne / 100;
constexpr double kLayerCost = 3;
constexpr int kMostFullLayers = 9;   // the pilot's guess at their size goes no further
constexpr double kSmallSweep = 2e4;  // classes; layers would not pay for their pilot

class Planner {
 public:
  Planner(SearchContext& context, const PlanOptions& options, const Poset& start, int budget)
      : context_(context),
        options_(options),
        start_(start),
        budget_(budget),
        rough_(context.team.has_large_posets() ? 100 : 400) {}

  Forecast run() {
    // The start's fill, rounded down, so that it is in scope of this band.
    const auto own = static_cast<std::uint64_t>(
        std::ldexp(static_cast<double>(extensions(start_, context_.team.guard)), -budget_) * 1000);
    const std::uint64_t lowest = std::max<std::uint64_t>(own, 1) * (Fill::kOne / 1000);
    std::uint64_t fill = 0;
    if (options_.band) {
      fill = options_.band->billionths;
    } else if (options_.search == Search::kBackward) {
      fill = lowest;
    } else if (options_.search == Search::kBidirectional) {
      fill = cheapest_above(lowest);
    }
    return predict(fill, 4 * rough_);
  }

 private:
  // From a narrow band to wider ones, until the layers alone cost more than the best so far.
  std::uint64_t cheapest_above(std::uint64_t lowest) {
    const Forecast forward = predict(0, rough_);
    if (total(forward.sweep.classes) < kSmallSweep && !options_.full_layers) return 0;
    std::uint64_t best = options_.full_layers ? Fill::kOne : 0;
    double least = best == 0 ? forward.work() : HUGE_VAL;
    for (std::uint64_t fill = 99 * kPercent; fill > lowest;) {
      Forecast plan = layers_alone(fill);
      const double layers = total(plan.layer_work);
      if (layers > least) break;
      plan.sweep = sample_sweep(context_.team, context_.monitor, start_, budget_, plan.band, rough_);
      if (plan.work() < least) best = fill;
      least = std::min(least, plan.work());
      fill -= std::min(fill, (layers * 30 < plan.work() ? 3 : 1) * kPercent);
    }
    return best;
  }

  Forecast layers_alone(std::uint64_t fill) {
    Forecast plan{.band = {.fill = {fill}}, .layers = std::vector<double>(budget_ + 1)};
    if (fill != 0) {
      if (!pilot_) pilot_.emplace(context_, start_, budget_);
      // Full layers are worth a percent or two of the rest.
      const double allowed = 1.02 * total(pilot_->layers(plan.band));
      while (plan.band.full_layers < std::min(budget_, kMostFullLayers) &&
             total(pilot_->layers({.fill = {fill}, .full_layers = plan.band.full_layers + 1})) <= allowed) {
        ++plan.band.full_layers;
      }
      plan.band.full_layers = options_.full_layers.value_or(plan.band.full_layers);
      plan.layers = pilot_->layers(plan.band);
    }
    // Near the busiest level a core has some 0.35 n^2 down-sets.
    const double each = kLayerCost * expansion_work(start_.size, 0.35 * start_.size * start_.size);
    for (const double classes : plan.layers) plan.layer_work.push_back(classes * each);
    return plan;
  }

  Forecast predict(std::uint64_t fill, std::size_t most) {
    Forecast plan = layers_alone(fill);
    plan.sweep = sample_sweep(context_.team, context_.monitor, start_, budget_, plan.band, most);
    return plan;
  }

  SearchContext& context_;
  const PlanOptions& options_;
  const Poset& start_;
  int budget_;
  std::size_t rough_;  // posets a level, when comparing bands
  std::optional<Pilot> pilot_;
};

}  // namespace

Forecast forecast(SearchContext& context, const PlanOptions& options, const Poset& start, int budget) {
  return Planner(context, options, start, budget).run();
}

}  // namespace sortcert

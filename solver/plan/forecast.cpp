#include "solver/plan/forecast.hpp"

#include <cmath>
#include <optional>

#include "solver/plan/pilot.hpp"

namespace sortcert {
namespace {

constexpr std::uint64_t kPercent = Fill::kOne / 100;
constexpr double kLayerCost = 3;
// When bands are compared. A sample errs upward on a large sweep, and the checker pays more for a layer than the
// solver.
constexpr double kLayerSurcharge = 0.5;
constexpr int kMostFullLayers = 9;   // the pilot's guess at their size goes no further
constexpr double kSmallSweep = 2e4;  // classes; layers would not pay for their pilot

// A layer takes in each poset whose sibling is out of scope, sortable or not, and those breed. Under a taper far fewer
// siblings are, so the layers above shrink by about what the pilot sees those below grow.
constexpr double kMostTaperGrowth = 1.75;

enum class Rules { kCurrent, kUnsaved };

class Planner {
 public:
  Planner(SearchContext& context, const PlanOptions& options, const Poset& start, int budget, Rules rules)
      : rules_(rules),
        context_(context),
        options_(options),
        start_(start),
        budget_(budget),
        rough_(context.team.has_large_posets() ? 100 : 400),
        sampler_(context.team, context.monitor, start, budget) {}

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
    Forecast plan = layers_alone(fill);
    const bool open = !options_.band && !options_.full_layers && options_.search == Search::kBidirectional;
    plan.band.taper = open && rules_ == Rules::kCurrent ? highest_taper(plan) : options_.taper.value_or(0);
    plan.sweep = sampler_.sweep(plan.band, 4 * rough_);
    return plan;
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
      plan.sweep = sampler_.sweep(plan.band, rough_);
      const double cost = plan.work() + (rules_ == Rules::kCurrent ? kLayerSurcharge * layers : 0);
      if (cost < least) best = fill;
      least = std::min(least, cost);
      fill -= std::min(fill, (layers * 30 < plan.work() ? 3 : 1) * kPercent);
    }
    return best;
  }

  [[nodiscard]] int highest_taper(const Forecast& plan) const {
    if (!plan.band.has_layers()) return 0;
    const auto busiest = static_cast<int>(std::ranges::max_element(plan.layers) - plan.layers.begin());
    Band band = plan.band;
    for (band.taper = busiest - 1; band.taper > band.full_layers + 1; --band.taper) {
      if (total(pilot_.value().layers(band)) <= kMostTaperGrowth * total(plan.layers)) return band.taper;
    }
    return 0;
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
    plan.sweep = sampler_.sweep(plan.band, most);
    return plan;
  }

  Rules rules_;
  SearchContext& context_;
  const PlanOptions& options_;
  const Poset& start_;
  int budget_;
  std::size_t rough_;  // posets a level, when comparing bands
  Sampler sampler_;
  std::optional<Pilot> pilot_;
};

}  // namespace

Forecast forecast(SearchContext& context, const PlanOptions& options, const Poset& start, int budget) {
  return Planner(context, options, start, budget, Rules::kCurrent).run();
}

Forecast unsaved_forecast(SearchContext& context, const PlanOptions& options, const Poset& start, int budget) {
  return Planner(context, options, start, budget, Rules::kUnsaved).run();
}

}  // namespace sortcert

#include "solver/plan/forecast.hpp"

#include <cmath>
#include <numeric>

#include "format/error.hpp"
#include "solver/prove.hpp"

namespace sortcert {

double Forecast::work() const { return 1e15; }

Forecast forecast(Job& job, const Poset& start, int budget) {
  const Options& options = job.options;
  const std::vector<double> none(budget + 1);
  Forecast plan{{}, none, none, none, none};
  if (options.search == Search::kForward) return plan;
  const double fill = std::ldexp(static_cast<double>(extensions(start)), -budget);
  const auto guess = static_cast<std::uint64_t>(
      100 * (options.search == Search::kBackward ? std::max(fill, 0.01) : std::min(fill + 0.19, (fill + 1.02) / 2)));
  plan.band.fill = options.band ? Band::parse(*options.band) : std::min<std::uint64_t>(guess, 100) * (Band::kOne / 100);
  plan.band.full_layers = options.full_layers.value_or(std::clamp(start.size - 8, 1, 8));
  return plan;
}

Estimate estimate(const Poset&, const Options&) {
  throw format::Error(format::Status::kUsage, "estimate is not built yet");
}

}  // namespace sortcert

#include "solver/search/time_left.hpp"

#include <algorithm>

namespace sortcert {
namespace {

// The first levels are too small to give the pace, so this share of what is to come counts as run at the predicted one.
constexpr double kSteadying = 0.1;

double share(std::uint64_t part, std::uint64_t whole) {
  return whole == 0 ? 0 : static_cast<double>(part) / static_cast<double>(whole);
}

}  // namespace

double TimeLeft::Times::to_come() const {
  double sum = 0;
  for (const auto& [level, seconds] : steps) sum += seconds;
  return sum;
}

TimeLeft::Times TimeLeft::Times::after(const Progress& step) const {
  Times phase = *this;
  double& seconds = phase.steps[step.level];
  phase.predicted += seconds * share(step.done - step.earlier, step.total);
  phase.spent += step.seconds;
  seconds *= share(step.total - step.done, step.total);
  return phase;
}

void TimeLeft::end(const Progress& step) {
  if (const auto phase = phases_.find(step.phase); phase != phases_.end()) phase->second = phase->second.after(step);
}

double TimeLeft::during(const Progress& step) const {
  if (!phases_.contains(step.phase) || !phases_.contains(Phase::kForward)) return -1;
  const Times phase = phases_.at(step.phase).after(step);
  if (step.phase == Phase::kForward) {
    const double steady = kSteadying * phase.to_come();
    return steady > 0 ? phase.to_come() * (phase.spent + steady) / (phase.predicted + steady) : 0;
  }
  const double this_layer = step.seconds * share(step.total - step.done, step.done - step.earlier);
  return std::max(phase.predicted + phase.to_come() - phase.spent, this_layer) + phases_.at(Phase::kForward).to_come();
}

}  // namespace sortcert

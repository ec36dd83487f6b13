#include "checker/fast/cli/meter.hpp"

#include <fmt/format.h>

#include <numeric>

#include "runtime/machine.hpp"

namespace sortcert::checker {

const char* name_of(SetKind kind) { return kind == SetKind::kLayer ? "layer" : "obligations"; }

Forecast::Forecast(format::CheckCost cost)
    : cost_(std::move(cost)),
      all_work_(std::reduce(cost_.layer_seconds.begin(), cost_.layer_seconds.end()) +
                std::reduce(cost_.obligation_seconds.begin(), cost_.obligation_seconds.end())) {}

void Forecast::begin(SetKind kind, int level) {
  work_before_set_ += work_in_set_;
  work_in_set_ = (kind == SetKind::kLayer ? cost_.layer_seconds : cost_.obligation_seconds).at(level);
}

void Forecast::advance(double share, double seconds) {
  latest_ = {.work = work_before_set_ + share * work_in_set_, .seconds = seconds};
  if (!first_) first_ = latest_;
}

double Forecast::share_done() const { return all_work_ > 0 ? latest_.work / all_work_ : 0; }

std::optional<double> Forecast::seconds_left() const {
  if (!first_ || latest_.seconds < first_->seconds + 1 || latest_.work <= first_->work) return std::nullopt;
  const double pace = (latest_.seconds - first_->seconds) / (latest_.work - first_->work);
  return pace * std::max(all_work_ - latest_.work, 0.0);
}

void Meter::expect(const format::CheckCost& cost) {
  forecast_ = Forecast(cost);
  display_.show({.step = "checking the trees, and any saved sets"});
}

void Meter::began(SetKind kind, int level) {
  forecast_.begin(kind, level);
  step_ = fmt::format("{} {}", name_of(kind), level);
  display_.show({.step = step_, .done = forecast_.share_done(), .figures = memory_and_time_left()});
}

void Meter::advanced(std::uint64_t done, std::uint64_t total) {
  const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start_;
  forecast_.advance(total > 0 ? static_cast<double>(done) / static_cast<double>(total) : 1, taken.count());
  display_.show({.step = fmt::format("{}: {} of {}", step_, done, total),
                 .done = forecast_.share_done(),
                 .figures = memory_and_time_left()});
}

// A terminal has the bar instead.
void Meter::finished(const FinishedSet& set) {
  if (display_.on_terminal() || set.size == 0) return;
  const double seconds = static_cast<double>(set.milliseconds) / 1000;
  const std::uint64_t per_second = set.size * 1000 / (set.milliseconds + 1);
  display_.print(fmt::format("{:11} level {:3}: {:10} classes, {:8.3f} s, {:8}/s, {}", name_of(set.kind), set.level,
                             set.size, seconds, per_second, memory_and_time_left()));
}

std::string Meter::memory_and_time_left() const {
  constexpr double kMinute = 60;
  std::string memory = fmt::format("{:5} MiB", runtime::resident_bytes() >> 20);
  const std::optional<double> left = forecast_.seconds_left();
  if (!left) return memory;
  if (*left < 2 * kMinute) return fmt::format("{}, about {:.0f} s left", memory, *left);
  return fmt::format("{}, about {:.0f} min left", memory, *left / kMinute);
}

}  // namespace sortcert::checker

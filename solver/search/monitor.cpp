#include "solver/search/monitor.hpp"

#include "runtime/machine.hpp"

namespace sortcert {
namespace {

constexpr std::chrono::milliseconds kRound{300};
constexpr std::chrono::milliseconds kOverdue{700};

}  // namespace

void Monitor::begin_step(Phase phase, int level, std::uint64_t total) {
  progress = {.budget = progress.budget, .phase = phase, .level = level, .total = total};
  step_began_ = Clock::now();
}

void Monitor::end_step(std::uint64_t found) {
  progress.done = progress.total;
  progress.found = found;
  progress.finished = true;
  if (progress.total != 0) report();
  progress.finished = false;
  time_left.end(progress);
}

void Monitor::report() {
  reported_ = Clock::now();
  if (!options_.progress) return;
  progress.seconds = std::chrono::duration<double>(reported_ - step_began_).count();
  progress.memory = runtime::resident_bytes();
  progress.seconds_left = time_left.during(progress);
  options_.progress(progress);
}

Clock::duration Monitor::round() const { return std::min(kRound, options_.checkpoint_interval); }

void Monitor::pause(const std::function<void()>& flush) {
  if (Clock::now() - reported_ >= kRound / 2) {
    make_room(0, "the search at level " + std::to_string(progress.level));
    report();
  }
  const bool due = Clock::now() - saved_ >= options_.checkpoint_interval;
  const auto [stops, saves] = ranks_.sum<2>({must_stop(), due});
  if (store_.persistent() && stops + saves != 0) {
    if (flush) flush();
    store_.checkpoint();
    saved_ = Clock::now();
  }
  if (stops != 0) throw runtime::Stopped();
  paused_ = Clock::now();
}

bool Monitor::must_stop() const {
  return (options_.stop != nullptr && *options_.stop) || (options_.deadline && Clock::now() >= *options_.deadline);
}

void Monitor::abandon_if_overdue() const {
  if (ranks_.size() == 1 && must_stop() && Clock::now() - paused_ >= kOverdue) throw runtime::Stopped();
}

}  // namespace sortcert

// What a search does between two pieces of work: report, keep within its memory, save a checkpoint, stop if asked.
#pragma once

#include <functional>
#include <string>

#include "solver/search/run_options.hpp"
#include "solver/search/time_left.hpp"
#include "solver/store/store.hpp"

namespace sortcert {

class Monitor {
 public:
  Monitor(const RunOptions& options, Store& store, runtime::Ranks& ranks)
      : options_(options), store_(store), ranks_(ranks) {}

  void begin_step(Phase phase, int level, std::uint64_t total);
  void end_step(std::uint64_t found);

  // Throws Stopped if asked to. All ranks call it together, at a point where the store, after `flush`, describes a
  // state to resume from.
  void pause(const std::function<void()>& flush = {});
  // Throws Stopped, and saves nothing, if a stop has found no pause for too long. Any thread may call it. One rank of
  // several cannot stop alone, so there it does nothing.
  void abandon_if_overdue() const;
  // The longest that a step should work between two pauses.
  [[nodiscard]] Clock::duration round() const;

  void make_room(std::uint64_t bytes, const std::string& purpose) { store_.make_room(bytes, purpose); }

  Progress progress;   // of the step in hand, which keeps its counts up to date
  TimeLeft time_left;  // of the budget in hand

 private:
  void report();
  [[nodiscard]] bool must_stop() const;

  const RunOptions& options_;
  Store& store_;
  runtime::Ranks& ranks_;
  Clock::time_point step_began_ = Clock::now();
  Clock::time_point reported_ = step_began_;
  Clock::time_point paused_ = step_began_;
  Clock::time_point saved_ = step_began_;
};

}  // namespace sortcert

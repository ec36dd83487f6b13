// The means that a search is given, and what it reports while it runs. But for a deadline, none of this changes what it
// finds.
#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>

#include "runtime/ranks.hpp"

namespace sortcert {

using Clock = std::chrono::steady_clock;

enum class Phase { kSample, kBackward, kForward, kRepair, kTree, kStrategy, kKnown, kGuided };

// A step is one level of one phase.
struct Progress {
  int budget = 0;
  Phase phase = Phase::kSample;
  int level = 0;              // comparisons that remain
  std::uint64_t done = 0;     // posets of this step
  std::uint64_t total = 0;    // 0 if unknown
  std::uint64_t found = 0;    // posets that the step has yielded
  bool finished = false;      // the last report of this step
  double seconds = 0;         // since the step began
  double seconds_left = -1;   // for the whole budget; negative if unknown
  std::uint64_t memory = 0;   // resident bytes
  std::uint64_t earlier = 0;  // the part of `done` from before a resume, which `seconds` does not cover
  std::string detail{};       // what the counts do not say
};

constexpr int kMaxThreads = 4096;

struct RunOptions {
  int threads = 0;                     // 0: as many as there are processors available
  std::uint64_t memory = 0;            // bytes; 0: from the machine and its cgroup limit
  bool memory_covers_process = false;  // if not, what is resident before the search is left out
  std::string work_dir;                // empty: nothing is kept, and what must spill goes to a temporary directory
  std::chrono::milliseconds checkpoint_interval = std::chrono::minutes(1);
  std::function<void(const Progress&)> progress;  // called on the calling thread, several times a second
  const std::atomic<bool>* stop = nullptr;        // once set, the search saves its state and throws Stopped
  std::optional<Clock::time_point> deadline;      // likewise once it has passed
  runtime::Ranks* ranks = nullptr;                // the processes of a distributed run
};

}  // namespace sortcert

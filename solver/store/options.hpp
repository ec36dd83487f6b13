// What a caller may set for a search, and what the search reports back while it runs.
#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>

#include "runtime/ranks.hpp"

namespace sortcert {

enum class Search { kBidirectional, kForward, kBackward };

struct Progress {
  int budget = 0;
  std::string phase;                  // "sample", "backward", "forward", "repair", "tree" or "strategy"
  int level = 0;                      // comparisons that remain
  std::uint64_t done = 0, total = 0;  // posets of this step
  std::uint64_t found = 0;            // posets that the step has yielded
  bool finished = false;              // the last report of this step
  double seconds = 0;                 // since the step began
  double seconds_left = -1;           // for the whole budget; negative if unknown
  std::uint64_t memory = 0;           // resident bytes
  std::uint64_t earlier = 0;          // the part of `done` from before a resume, which `seconds` does not cover
};

struct LevelFigures {
  std::uint64_t layer = 0, forward = 0, sortable = 0, lemmas = 0, tree = 0;
};

struct Options {
  std::optional<int> comparisons;  // try this budget alone
  bool both_bounds = false;        // with `comparisons`: add the other bound, from counting or merge insertion
  Search search = Search::kBidirectional;
  std::optional<std::string> band;  // an exact decimal in (0, 1]; chosen by sampling if absent
  std::optional<int> full_layers;
  int threads = 0;           // 0: one to each processor that this process may use
  std::uint64_t memory = 0;  // bytes; 0: from the machine and its cgroup limit
  std::string work_dir;      // empty: nothing is kept, and what must spill goes to a temporary directory
  std::chrono::milliseconds checkpoint_interval = std::chrono::minutes(1);
  std::function<void(const Progress&)> progress;  // called on the calling thread, several times a second
  const std::atomic<bool>* stop = nullptr;        // once set, the search saves its state and throws Stopped
  runtime::Ranks* cluster = nullptr;              // the other processes of a distributed run
};

constexpr int kMaxThreads = 4096;

// Throws Error with kUsage if an option is out of range or at odds with another.
void validate(const Options& options);

}  // namespace sortcert

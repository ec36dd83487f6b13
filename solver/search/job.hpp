// What every step of a search works with: the threads, the ranks, the store, and three ways to share out work.
#pragma once

#include <chrono>
#include <functional>
#include <initializer_list>
#include <memory>
#include <string>
#include <vector>

#include "runtime/ranks.hpp"
#include "runtime/workers.hpp"
#include "solver/kernels/kernels.hpp"
#include "solver/search/time_left.hpp"
#include "solver/store/options.hpp"
#include "solver/store/sink.hpp"
#include "solver/store/store.hpp"

namespace sortcert {

// The name in the store of something that belongs to one level of the search in hand.
inline std::string at_level(const std::string& what, int level) {
  return "search/" + what + '/' + std::to_string(level);
}

// One for each worker, on cache lines of its own.
template <class T>
struct alignas(128) Padded : T {};

class Job {
 public:
  Job(int element_count, const Options& chosen, const std::string& identity);

  Kernels& kernels(int worker);

  // A sink into the named spool. `shards` is 0 or comes from shards_for().
  Sink sink(const std::string& name, std::uint32_t shards) {
    return {store, store.spool(name), shards, workers.count(), cluster};
  }
  // For about this many keys, so that one shard fits the cache and every worker gets some.
  [[nodiscard]] std::uint32_t shards_for(std::uint64_t keys) const;

  // Hands out the keys of the named spool and removes them. This is where a step can be stopped and resumed: at a
  // checkpoint, each key is either still in the spool or has all its results in `sinks`.
  void drain(const std::string& name, const std::function<void(int worker, std::span<const Word> keys)>& work,
             std::initializer_list<Sink*> sinks);

  // Hands out the blocks of the named spool, one shard at a time, and removes them.
  void by_shard(const std::string& name, const std::function<void(int worker, const std::vector<Block>& blocks)>& work,
                std::initializer_list<Sink*> sinks = {});

  // Work whose input all ranks hold and whose output all need. `work` gets a range of the indices below `count` and
  // appends to `out`; the result is what one call on the whole range would give.
  Words map(std::size_t count,
            const std::function<void(int worker, std::size_t begin, std::size_t end, Words& out)>& work);

  // Progress. A step is one level of one phase.
  void begin_step(const std::string& phase, int level, std::uint64_t total);
  void end_step(std::uint64_t found);

  // Reports progress, saves a checkpoint if one is due, and throws Stopped if asked to. All ranks call it together,
  // at a point where the store, once `sinks` are flushed, describes a state to resume from.
  void pause(std::initializer_list<Sink*> sinks = {});

  const int elements;
  const std::size_t width;  // of a key
  const Options& options;

 private:
  runtime::Ranks alone_;

 public:
  runtime::Ranks& cluster;
  runtime::Workers workers;
  Store store;
  Progress progress;
  TimeLeft time_left;  // of the budget in hand

 private:
  using Clock = std::chrono::steady_clock;

  [[nodiscard]] std::size_t grain() const;
  void report();

  Path path_ = chosen_path();
  std::vector<std::unique_ptr<Kernels>> kernels_;
  Clock::time_point step_began_ = Clock::now(), reported_ = step_began_, saved_ = step_began_;
};

}  // namespace sortcert

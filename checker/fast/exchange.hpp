// All that the rules ask of storage and threads.
#pragma once

#include <chrono>
#include <functional>
#include <memory>

#include "checker/fast/counting.hpp"
#include "checker/fast/sets.hpp"
#include "format/file.hpp"

namespace sortcert::checker {

// "Put `key` in the target, provided that the layer holds each of these conditions." A rule needs no reply, so offers
// can wait in batches, or travel to wherever each key is kept.
struct Offer {
  Key key{};
  std::array<Key, 2> conditions{};
  int condition_count = 0;
  void provided(const Key& condition) { conditions.at(condition_count++) = condition; }
};

// One thread's means.
struct Worker {
  Counter counter;
  const Filter& layer;  // of the whole of Sweep::layer
  std::function<void(const Offer&)> offer;
};

// Builds the set `target`. Sets go by name; a name that was never built is the empty set.
struct Sweep {
  using Rule = std::function<void(const Poset&, Worker&)>;  // called from any thread, with the poset_of a key
  std::string target, source, layer;
  Keys seeds;
  Rule seed, step;      // are applied to each of the seeds, and to each class of `source`
  std::uint64_t limit;  // the sweep may end as soon as the target is larger than this
};

struct Tally {
  std::uint64_t size = 0, seeded = 0;  // the target's classes, and how many of them the seeds alone put there
  std::uint64_t milliseconds = 0;
};

struct Exchange {
  virtual ~Exchange() = default;
  virtual Tally sweep(const Sweep& sweep) = 0;    // passes on whatever a rule throws
  virtual void drop(const std::string& set) = 0;  // no later sweep reads it
  virtual void finish() = 0;                      // there is a verdict: nothing need be kept
  virtual bool resumed() const = 0;               // some results come from an earlier run
  virtual Memory* memory() = 0;
};

inline std::uint64_t milliseconds() {
  return std::chrono::steady_clock::now().time_since_epoch() / std::chrono::milliseconds(1);
}

struct Stopped {};

struct Options {
  int threads = 1;
  std::uint64_t memory = std::uint64_t{1} << 32;
  std::string work_dir{};                             // without one, nothing is spilled or saved
  std::uint64_t save_every = 120;                     // seconds
  std::function<bool()> stop = [] { return false; };  // polled by all threads; if true, save and throw Stopped
  std::function<void(const Sweep&, std::uint64_t done, std::uint64_t total)> progress{};  // on the caller's thread
};

// The exchange within one process.
std::unique_ptr<Exchange> local_exchange(const format::File& file, const Options& options);

}  // namespace sortcert::checker

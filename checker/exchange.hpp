// All that the rules ask of storage and threads. local.hpp provides it in one process.
#pragma once

#include <functional>

#include "checker/counting.hpp"
#include "checker/sets.hpp"

namespace sortcert::checker {

// "Put `key` in the target, provided that the layer holds each of these conditions." A rule needs no reply, so offers
// can wait in batches, or travel to wherever each key is kept.
struct Offer {
  Key key;
  std::array<Key, 2> conditions;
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
  using Rule = std::function<void(const Poset&, Worker&)>;  // called from any thread, with a poset in natural order
  std::string target, source, layer;
  Keys seeds;
  Rule seed;            // is applied to each of the seeds
  Rule step;            // is applied to each class of `source`
  std::uint64_t limit;  // the sweep may end as soon as the target is larger than this
};

struct Tally {
  std::uint64_t size = 0;    // of the target
  std::uint64_t seeded = 0;  // how many of its classes the seeds alone put there
  std::uint64_t milliseconds = 0;
};

class Exchange {
 public:
  virtual ~Exchange() = default;
  virtual Tally sweep(const Sweep& sweep) = 0;    // passes on whatever a rule throws
  virtual void drop(const std::string& set) = 0;  // no later sweep reads it
  virtual void finish() = 0;                      // there is a verdict: nothing need be kept
  virtual bool resumed() const = 0;               // some results come from an earlier run
  virtual std::pmr::memory_resource* memory() = 0;
};

}  // namespace sortcert::checker

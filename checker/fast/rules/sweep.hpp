// All that the rules ask of storage, threads and ranks: to derive one set of classes from another, in a sweep.
#pragma once

#include <functional>
#include <string>

#include "checker/fast/count/counters.hpp"
#include "checker/fast/poset/canonical.hpp"

namespace sortcert::checker {

// What is asked of a class.
struct Conditions {
  bool in_layer = false;  // the sweep's layer must hold it
  bool no_seed = false;   // it must be none of the sweep's seeds

  [[nodiscard]] bool any() const { return in_layer || no_seed; }
};

// The outcome P + low<high of some poset P. With neither element given, it is P itself.
struct Outcome {
  std::uint8_t low = 0;
  std::uint8_t high = 0;

  static Outcome with(int u, int v) {
    assert(u != v);
    return {.low = static_cast<std::uint8_t>(u), .high = static_cast<std::uint8_t>(v)};
  }
  [[nodiscard]] Poset of(const Poset& p) const { return low == high ? p : p.with(low, high); }
};

// "Put the class of `member` in the target, provided that it and the class of `other` meet their conditions." A rule
// needs no reply, so offers can wait in batches, or travel to the ranks that know about the two classes.
struct Offer {
  Outcome member{};
  Conditions on_member{};
  Outcome other{};
  Conditions on_other{};
};

// What a rule has to work with, on one thread.
struct Worker {
  Counters& counters;
  std::function<void(const Poset& p, std::span<const Offer> of_its_outcomes)> offer;

  void offer_one(const Poset& p, const Offer& one) const { offer(p, {&one, 1}); }
};

// Sets go by name. A name that was never a target is the empty set.
struct Sweep {
  // Called from any thread, with the poset that a key spells out.
  using Rule = std::function<void(const Poset&, Worker&)>;

  std::string target;
  std::string source;
  std::string layer;
  Rule seed;            // is applied to each seed
  Rule step;            // is applied to each class of the source
  std::uint64_t limit;  // the sweep may end as soon as the target is larger than this
};

// Numbers of classes, over all ranks.
struct SweepResult {
  std::uint64_t target = 0;
  std::uint64_t seeds = 0;
  std::uint64_t seeded = 0;  // those that the seeds alone put in the target
  std::uint64_t milliseconds = 0;
};

}  // namespace sortcert::checker

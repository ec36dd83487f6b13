// From a start to its certificate.
#pragma once

#include <utility>

#include "runtime/error.hpp"
#include "solver/driver/options.hpp"
#include "solver/driver/proof.hpp"
#include "solver/poset/guard.hpp"

namespace sortcert {

// The run was asked to stop.
struct Interrupted : runtime::Stopped {
  Interrupted(Proof so_far, bool saved) : best(std::move(so_far)), can_resume(saved) {}

  Proof best;  // may be empty
  bool can_resume;
};

// The memory ran out, and there was no time limit to make the best bounds an answer.
struct OutOfMemory : MemoryShortage {
  OutOfMemory(const MemoryShortage& cause, Proof so_far) : MemoryShortage(cause), best(std::move(so_far)) {}

  Proof best;  // may be empty
};

// Decides options.comparisons, or else finds the least budget that sorts. Past kMaxElements there are upper bounds
// only. At the deadline it returns the best bounds so far.
//
// Throws Stopped, which is an Interrupted once the work directory is loaded, or Error: kUsage for bad options,
// kBadInput for a refused work directory, kResources, kNoStrategy.
Proof prove(const WidePoset& start, const Options& options);
inline Proof prove(const Poset& start, const Options& options) { return prove(WidePoset::from(start), options); }

}  // namespace sortcert

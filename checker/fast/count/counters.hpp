// The three ways to count extensions, with the memory that they reuse. Each thread needs its own.
#pragma once

#include "checker/fast/count/estimate.hpp"
#include "checker/fast/count/exact.hpp"
#include "checker/fast/count/siblings.hpp"

namespace sortcert::checker {

struct Counters {
  explicit Counters(Memory* memory)
      : lattice(memory), exact(lattice, memory), estimator(lattice, memory), siblings(exact, memory) {}
  Counters(const Counters&) = delete;
  Counters& operator=(const Counters&) = delete;

  Lattice lattice;
  ExactCounter exact;
  Estimator estimator;
  SiblingCounter siblings;
};

}  // namespace sortcert::checker

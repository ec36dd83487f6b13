// e(P) and the outcomes of all its comparisons at once, in floating point, within a margin that estimate.cpp proves.
#pragma once

#include <vector>

#include "checker/fast/count/lattice.hpp"

namespace sortcert::checker {

struct Estimate {
  struct Comparison {
    int u;  // the lower number
    int v;
    Count v_before_u;  // e(P + v<u), at most `extensions`
  };

  Count extensions = 0;                 // e(P)
  std::vector<Comparison> comparisons;  // all of P's, less some that have an outcome with more than 2^r extensions
  Count margin = 0;                     // each count here is off by at most a quarter of this
};

class Estimator {
 public:
  Estimator(Lattice& lattice, Memory* memory) : lattice_(lattice), numbers_(memory) {}

  // `p` must be in natural order. The result lasts until the next call.
  const Estimate& estimate(const Poset& p, int r);

 private:
  template <int kLanes>
  void estimate_in_lanes(const Poset& p, int core_size, int r);

  Lattice& lattice_;
  Buffer<double> numbers_;
  Estimate estimate_;
};

}  // namespace sortcert::checker

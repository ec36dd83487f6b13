// Counts for posets in natural order, in the terms of "Counting" in docs/proof-system.md. One to a thread.
#pragma once

#include "checker/fast/lattice.hpp"

namespace sortcert::checker {

class Counter {
 public:
  explicit Counter(Memory* budget) : memory(budget) {}
  Memory* memory;

  struct Comparison {
    int u, v;          // u has the lower number
    Count v_before_u;  // e(P + v<u)
  };
  // Returns e(P), and leaves P's `comparisons`, less some that have an outcome with more than 2^r extensions. Each of
  // these counts is off by at most a quarter of `margin`, and none is above the one returned.
  Count estimate(const Poset& p, int r);
  std::vector<Comparison> comparisons;
  Count margin = 0;

  Count extensions(const Poset& p);             // e(P). This and the next two are exact
  Count prepare_siblings(const Poset& p);       // returns e(P)
  Count sibling(const Poset& q, int u, int v);  // e(Q + v<u), where Q + u<v is the P last prepared

 private:
  template <int kLanes>
  Count estimate_with(const Poset& p, int k, int r);
  int rest(std::size_t set) const { return std::popcount(lattice_.left[set]); }  // R(C)

  Lattice lattice_{memory};
  Buffer<Count> paths_{memory};
  Buffer<double> numbers_{memory};
  Poset prepared_;
  Buffer<std::pair<Mask, Mask>> down_sets_{memory};
  Buffer<std::uint64_t> head_{memory}, tail_{memory};  // a slot for each subset; P's paths to and from its down-sets
};

}  // namespace sortcert::checker

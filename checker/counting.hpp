// Exact counts for posets in natural order, in the terms of "Counting" in docs/proof-system.md. One to a thread.
#pragma once

#include "checker/lattice.hpp"

namespace sortcert::checker {

class Counter {
 public:
  explicit Counter(Memory* budget) : memory(budget) {}
  Memory* memory;

  struct Comparison {
    int u, v;          // u has the lower number
    Count v_before_u;  // e(P + v<u)
  };
  std::vector<Comparison> comparisons;
  Count extensions(const Poset& p);      // e(P)
  Count compare(const Poset& p, int r);  // only if e(P) <= 2^r: returns it, and leaves all of P's `comparisons`

  Count prepare_siblings(const Poset& p);       // returns e(P)
  Count sibling(const Poset& q, int u, int v);  // e(Q + v<u), where Q + u<v is the P last prepared

 private:
  template <class Number>
  Count compare_as(const Poset& p);

  Lattice lattice_{memory};
  std::tuple<Buffer<std::uint32_t>, Buffer<std::uint64_t>, Buffer<Count>> numbers_{memory, memory, memory};
  Poset prepared_;
  Buffer<std::pair<Mask, Mask>> down_sets_{memory};
  Buffer<std::uint64_t> head_{memory}, tail_{memory};  // a slot for each subset; P's paths to and from its down-sets
};

}  // namespace sortcert::checker

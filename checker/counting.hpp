// Exact counts of linear extensions, for posets in natural order. One Counter serves one thread.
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
  Count count(const Poset& p);  // returns e(P), and leaves every comparison of P in `comparisons`

  Count prepare_siblings(const Poset& p);       // returns e(P)
  Count sibling(const Poset& q, int u, int v);  // e(Q + v<u), where Q + u<v is the P last prepared

 private:
  template <class Number>
  bool count_part(const Poset& p, Mask part, Buffer<Number>& numbers);
  template <int kFree>
  std::uint64_t by_subsets(const Poset& q, int u, int v, Mask free) const;
  void compare_across(Mask a, Mask b, Count total);

  Lattice lattice_{memory}, between_{memory};
  Buffer<std::uint64_t> narrow_{memory}, paths_{memory};
  Buffer<Count> wide_{memory};
  Buffer<std::uint64_t> head_{memory}, tail_{memory};  // of P, at each subset; zero unless it is a down-set
  Buffer<Mask> filled_{memory};
  std::array<Count, kMaxElements> of_part_;                          // at a part's first element: e(part)
  std::array<std::array<Count, kMaxElements>, kMaxElements> place_;  // extensions of v's part with i elements before v
};

}  // namespace sortcert::checker

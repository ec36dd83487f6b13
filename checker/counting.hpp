// Exact counts of linear extensions, for posets in natural order. One Counter serves one thread.
#pragma once

#include "checker/lattice.hpp"

namespace sortcert::checker {

struct Comparison {
  int u, v;          // u has the lower number
  Count v_before_u;  // e(P + v<u)
};

class Counter {
 public:
  explicit Counter(std::pmr::memory_resource* memory)
      : lattice_(memory), between_(memory), narrow_(memory), wide_(memory), index_(memory), paths_(memory) {}

  // Returns e(P) and fills comparisons() with every comparison of P.
  Count count(const Poset& p);
  const std::vector<Comparison>& comparisons() const { return comparisons_; }

  // Returns e(P) and prepares sibling(), which gives e(Q + v<u) for any Q with Q + u<v = P, until the next count().
  Count prepare_siblings(const Poset& p);
  Count sibling(const Poset& q, int u, int v);

 private:
  // For each down-set, the paths from the empty set to it (head) and from it to the whole (tail).
  template <class Number>
  struct Paths {
    explicit Paths(std::pmr::memory_resource* memory) : head(memory), tail(memory), through(memory) {}
    Buffer<Number> head, tail, through;
  };
  template <class Number>
  bool count_part(const Poset& p, Mask part, Paths<Number>& paths);
  void compare_across(Mask a, Mask b, Count rest);

  Lattice lattice_, between_;
  Paths<std::uint64_t> narrow_;
  Paths<Count> wide_;
  Buffer<std::uint32_t> index_;  // from a down-set to its place in lattice_
  Buffer<std::uint64_t> paths_;
  std::vector<Comparison> comparisons_;
  std::array<Count, kMaxElements> part_count_{};  // at a part's first element: e(part)
  std::array<std::array<Count, kMaxElements>, kMaxElements>
      place_{};  // extensions of v's part with i elements before v
};

}  // namespace sortcert::checker

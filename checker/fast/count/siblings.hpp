// e(Q + v<u), exactly, for the many posets Q with Q + u<v = P.
//
// An extension is a path through the down-sets. Q and P differ only in relations x < y with x <= u and v <= y. So a
// path of Q + v<u is a path of P until it takes v, and again once it has taken u. Only the down-sets between, which
// hold v but not u, are counted afresh.
#pragma once

#include "checker/fast/count/exact.hpp"

namespace sortcert::checker {

class SiblingCounter {
 public:
  SiblingCounter(ExactCounter& exact, Memory* memory)
      : exact_(exact), down_sets_(memory), paths_to_(memory), paths_from_(memory) {}

  // Returns e(P). `p` must be in natural order.
  Count prepare(const Poset& p);

  // e(Q + v<u), where Q + u<v is the P last prepared.
  Count sibling(const Poset& q, int u, int v);

 private:
  struct DownSet {
    Mask elements;
    Mask tops;
  };

  ExactCounter& exact_;
  Poset p_;
  Count extensions_ = 0;
  Buffer<DownSet> down_sets_;

  // A slot for each subset. Those of P's down-sets have its paths from the empty set, and on to the whole.
  Buffer<std::uint64_t> paths_to_;
  Buffer<std::uint64_t> paths_from_;
};

}  // namespace sortcert::checker

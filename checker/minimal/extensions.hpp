// Counting linear extensions. An extension places one element after another, and what it has placed
// so far is a down-set. So e(P) is the number of paths from the empty set to the whole of P, by
// steps that add one element to a down-set. All counts here are sums over such steps, with each
// down-set worked out once. They need P to be naturally labelled.
#pragma once

#include "count.hpp"

// The number of extensions of a part of P: the sum, over each element that can come at one end,
// of the extensions of the part without it.
template <typename End>
class PartCounter {
 public:
  explicit PartCounter(const Poset& p) : p_(p) {
    assert(p.is_natural());
    memo_.insert(0, 1);
  }

  Count of(Mask part) {
    const Count known = memo_.find(part);
    return known > 0 ? known : work_out(part);
  }

 private:
  Count work_out(Mask part) {
    Count sum = 0;
    for (int x : End{p_, part}) sum = add(sum, of(part & ~only(x)));
    return memo_.insert(part, sum);
  }

  const Poset& p_;
  Memo memo_;
};
using Heads = PartCounter<Maximal>;  // For a down-set: the paths that lead to it.
using Tails = PartCounter<Minimal>;  // For what a down-set leaves over: the paths that go on.

// Counts e(Q + v<u). The caller guarantees that Q + u<v = P.
//
// Short cut: P is Q with more relations x < y, all with x <= u and v <= y. A down-set of Q without
// v holds no such y, so it is a down-set of P, with the same order on it. One with u holds every
// such x, so it is a down-set of P too, with the same order on the rest. So a path of Q runs as in
// P until it adds v, and again once it has added u. Only the down-sets between, which hold v but
// not u, are walked anew. Without it, S(13) takes 1.8 times as long.
class SiblingCounter {
 public:
  explicit SiblingCounter(const Poset& p) : all_(p.all()), heads_of_p_(p), tails_of_p_(p) {}
  Count e_of_p() { return tails_of_p_.of(all_); }

  Count count(const Poset& q, int u, int v) {
    assert(q.is_comparison(u, v));
    between_.clear();
    sum_ = 0;
    walk(q, u, v, q.at_most(v));  // Every down-set between includes this one.
    return sum_;
  }

 private:
  // Returns the number of paths of Q from a down-set between to the whole. On its first visit to
  // the set, it adds to sum_ the paths that come to the set by adding v.
  Count walk(const Poset& q, int u, int v, Mask set) {
    const Count known = between_.find(set);
    if (known > 0) return known;
    const Mask rest = all_ & ~set;
    const bool u_can_be_next = includes(set, q.below[u]);
    Count tails = u_can_be_next ? tails_of_p_.of(rest & ~only(u)) : 0;
    for (int x : Minimal{q, rest & ~q.at_least(u)}) {
      tails = add(tails, walk(q, u, v, set | only(x)));
    }
    const bool v_can_be_last = (set & q.above[v]) == 0;
    if (v_can_be_last) sum_ = add(sum_, multiply(heads_of_p_.of(set & ~only(v)), tails));
    return between_.insert(set, tails);
  }

  Mask all_;
  Heads heads_of_p_;
  Tails tails_of_p_;
  Memo between_;
  Count sum_ = 0;
};

// e(P), and the number of extensions of each outcome.
//
// Short cut: twins are elements with the same sets below and above them, and k twins can trade
// places in k! ways. So we count in the poset T that puts each class of twins in the order of its
// labels, and multiply. The antichain of 28 elements has 2^28 down-sets, but its T has 29.
class OutcomeCounter {
 public:
  explicit OutcomeCounter(const Poset& p) : t_(chain_twins(p)), heads_(t_), inverted_(p.n * p.n) {
    tails_.insert(t_.all(), 1);
    e_of_t_ = walk(0);
  }

  Count e_of_p() const { return multiply(e_of_t_, trades_); }

  // e(P + u<v). If u and v are twins, trading them matches the two outcomes. Otherwise count the
  // pairs of a twin x of u and a twin y of v with x before y, in all extensions together. No trade
  // changes an extension's number of them, so P has trades_ times as many as T. And by symmetry
  // each choice of x and y contributes e(P + u<v).
  Count count(int u, int v) const {
    if (holds(twins_[u], v)) return e_of_p() / 2;
    Count sum = 0;
    for (int x : Each{twins_[u]}) {
      for (int y : Each{twins_[v]}) sum = add(sum, paths_with(x, y));
    }
    const int choices = size_of(twins_[u]) * size_of(twins_[v]);  // This divides trades_.
    return multiply(sum, trades_ / choices);
  }

 private:
  // Returns T, and fills in twins_ and trades_.
  Poset chain_twins(const Poset& p) {
    Poset t = p;
    for (int v = 0; v < p.n; ++v) {
      twins_[v] = only(v);
      for (int u = 0; u < v; ++u) {
        if (p.below[u] != p.below[v] || p.above[u] != p.above[v]) continue;
        twins_[u] |= only(v);
        twins_[v] |= only(u);
        t = t.plus(u, v);
      }
      trades_ = multiply(trades_, size_of(twins_[v]));  // The kth twin brings the factor k.
    }
    return t;
  }

  // Returns the number of paths of T from a down-set to the whole. On its first visit to the set,
  // it enters each step from there in inverted_: a step that adds y puts the whole set before y.
  Count walk(Mask set) {
    const Count known = tails_.find(set);
    if (known > 0) return known;
    const Count heads = heads_.of(set);
    Count sum = 0;
    for (int y : Minimal{t_, t_.all() & ~set}) {
      const Count tails = walk(set | only(y));
      const Count through_step = multiply(heads, tails);
      for (int x : Each{set & ~before(y)}) {
        inverted_[x * t_.n + y] = add(inverted_[x * t_.n + y], through_step);
      }
      sum = add(sum, tails);
    }
    return tails_.insert(set, sum);
  }

  // The number of paths of T that add x before y.
  Count paths_with(int x, int y) const {
    return x > y ? inverted_[x * t_.n + y] : subtract(e_of_t_, inverted_[y * t_.n + x]);
  }

  std::array<Mask, kMostElements> twins_{};  // twins_[v] holds v too.
  Count trades_ = 1;                         // The product of k! over the classes of twins.
  Poset t_;  // Declared after those two, so that they are ready for chain_twins.
  Count e_of_t_ = 0;
  Heads heads_;
  Memo tails_;
  std::vector<Count> inverted_;  // At x * n + y, for x > y: the paths of T that add x before y.
};

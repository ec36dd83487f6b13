// Counting linear extensions. An extension places one element after another, and what it has placed
// so far is a down-set. So e(P) is the number of paths from the empty set to the whole of P, by
// steps that add one element to a down-set. Every poset here is naturally labelled.
#pragma once

#include "count.hpp"

// The number of paths from the empty set to a down-set. They end by adding a maximal element.
class Heads {
 public:
  explicit Heads(const Poset& p) : p_(p) { memo_.insert(0, 1); }

  Count of(Mask set) {
    const Count known = memo_.find(set);
    return known > 0 ? known : work_out(set);
  }

 private:
  Count work_out(Mask set) {
    Count sum = 0;
    for (int x : Maximal{p_, set}) sum = add(sum, of(set & ~only(x)));
    return memo_.insert(set, sum);
  }

  const Poset& p_;
  Memo memo_;
};

// The number of paths from a down-set to the whole. They begin with a minimal element of the rest.
class Tails {
 public:
  explicit Tails(const Poset& p) : p_(p) { memo_.insert(p.all(), 1); }

  Count of(Mask set) {
    const Count known = memo_.find(set);
    return known > 0 ? known : work_out(set);
  }

 private:
  Count work_out(Mask set) {
    Count sum = 0;
    for (int x : Minimal{p_, p_.all() & ~set}) sum = add(sum, of(set | only(x)));
    return memo_.insert(set, sum);
  }

  const Poset& p_;
  Memo memo_;
};

// Counts e(Q + v<u), for posets Q with Q + u<v = P.
//
// Short cut: P and Q differ only in relations x < y with x <= u and v <= y. So a path of Q that
// adds v before u runs as in P until it adds v, and again once it has added u. Only the down-sets
// in between, which hold v but not u, are walked anew.
class SiblingCounter {
 public:
  explicit SiblingCounter(const Poset& p) : heads_of_p_(p), tails_of_p_(p) {
    assert(p.is_natural());
  }
  Count e_of_p() { return tails_of_p_.of(0); }

  Count count(const Poset& q, int u, int v) {
    assert(q.is_comparison(u, v));
    between_.clear();
    sum_ = 0;
    walk(q, u, v, q.at_most(v));  // Every down-set in between includes this one.
    return sum_;
  }

 private:
  // Returns the number of paths of Q from a down-set in between to the whole. On its first visit
  // to the set, it adds to sum_ the paths that come to the set by adding v.
  Count walk(const Poset& q, int u, int v, Mask set) {
    const Count known = between_.find(set);
    if (known > 0) return known;
    Count tails = includes(set, q.below[u]) ? tails_of_p_.of(set | only(u)) : 0;
    for (int x : Minimal{q, q.all() & ~set & ~q.at_least(u)}) {
      tails = add(tails, walk(q, u, v, set | only(x)));
    }
    const bool v_is_maximal = (set & q.above[v]) == 0;
    if (v_is_maximal) sum_ = add(sum_, multiply(heads_of_p_.of(set & ~only(v)), tails));
    return between_.insert(set, tails);
  }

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
  explicit OutcomeCounter(const Poset& p) : t_(p), heads_(t_), inverted_(p.n * p.n) {
    for (int v = 0; v < p.n; ++v) {
      for (int u = 0; u < v; ++u) {
        if (p.below[u] != p.below[v] || p.above[u] != p.above[v]) continue;
        twins_[u] |= only(v);
        twins_[v] |= only(u);
        t_ = t_.plus(u, v);
      }
      twins_[v] |= only(v);
      trades_ = multiply(trades_, size_of(twins_[v]));  // The kth twin brings the factor k.
    }
    assert(t_.is_natural());
    tails_.insert(t_.all(), 1);
    e_of_t_ = walk(0);
  }

  Count e_of_p() const { return multiply(e_of_t_, trades_); }

  // e(P + u<v). It is the same for each twin x of u and each twin y of v, so it is their average.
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
  // Returns the number of paths of T from a down-set to the whole. On its first visit to the set,
  // it credits inverted_ with each step from there: a step that adds y puts all of the set before
  // y.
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

  Poset t_;
  std::array<Mask, kMostElements> twins_{};  // twins_[v] holds v too.
  Count trades_ = 1;                         // The product of k! over the classes of twins.
  Count e_of_t_ = 0;
  Heads heads_;
  Memo tails_;
  std::vector<Count> inverted_;  // At x * n + y, for x > y: the paths of T that add x before y.
};

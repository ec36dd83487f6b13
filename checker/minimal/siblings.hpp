// Counting e(Q + v<u), for many Q and u:v with the same other outcome Q + u<v = P.
//
// A path of Q that adds v before u has three parts. The first ends just before v is added. The
// second runs through the down-sets "between", which hold v but not u. The third begins once u is
// added. So each such path leaves exactly one set between by adding u, and is counted there.
//
// Short cut: the first and third parts are paths of P, and are counted once for all Q. P is Q with
// the relations x < y for x <= u and v <= y. A down-set without v holds no such y, and one with u
// holds every such x. So among the sets of either kind, Q and P have the same down-sets and steps.
// Without it, S(13) takes 2.6 times as long.
#pragma once

#include "extensions.hpp"

class SiblingCounter {
 public:
  // P is naturally labelled, and so then is each Q, which has fewer relations.
  explicit SiblingCounter(const Poset& p) : p_(p) {
    for (Mask set : p_.sets) sets_.increase(set, 0);
  }

  Count e_of_p() const { return p_.e(); }

  // The caller guarantees that Q + u<v = P.
  Count count(const Poset& q, int u, int v) {
    assert(q.is_comparison(u, v));
    const Mask allowed = q.all() & ~q.at_least(u);  // What a set between may hold.
    Count sum = 0;
    between_.clear();
    between_.increase(q.at_most(v), 0);  // The least set between; steps lead to the others.
    for (Position i = 0; i < between_.size(); ++i) {
      const Mask set = between_.set(i);
      const bool v_can_be_last = (set & q.above[v]) == 0;
      const bool u_can_be_next = includes(set, q.below[u]);
      const Count by_adding_v = v_can_be_last ? p_.heads[sets_.position(set & ~only(v))] : 0;
      const Count paths = add(between_.count(i), by_adding_v);  // All that lead to the set.
      if (u_can_be_next) sum = add(sum, multiply(paths, p_.tails[sets_.position(set | only(u))]));
      for (int y : Minimal{q, allowed & ~set}) between_.increase(set | only(y), paths);
    }
    return sum;
  }

 private:
  Paths p_;
  Tally sets_;  // The down-sets of P again, in the same order, for finding their positions.
  // Each set between, with the number of paths that come to it from another. Every count begins it
  // anew; it is a member only so that its memory is used again.
  Tally between_;
};

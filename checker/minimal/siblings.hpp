// Counting e(Q + v<u), for many Q and u:v with the same other outcome Q + u<v = P.
//
// Call a down-set of Q "between" if it holds v but not u. We count the paths of Q that add v before
// u. Such a path has three parts: a head, which ends just before v is added; a run through sets
// between; and a tail, which begins once u is added.
//
// (1) The least set between is v with all below it. Steps that do not add u lead from it to all the
//     others. They add a minimal element of what is left, once u and all above u are set aside.
// (2) A path comes to a set S between either from another such set, or from S - v, which is a
//     down-set if S holds nothing above v. So paths(S), the number of paths from the empty set to
//     S, is the sum of paths() over those other sets, plus the number of heads that end at S - v.
// (3) The sets between are taken in the order in which they are found, and so in order of size. So
//     when S is taken, every smaller one has handed on its count, and paths(S) is complete.
// (4) Each path that we count leaves exactly one S between by adding u, which needs S to hold all
//     below u. So e(Q + v<u) is the sum, over those S, of paths(S) times the tails from S + u.
//
// Short cut: heads and tails are counted in P, once for all Q. P is Q with the relations x < y for
// x <= u and v <= y. A down-set of Q that holds such a y and lacks such an x is between. So P and Q
// have the same down-sets, apart from those between, which no head or tail meets.
// Without it, S(13) takes 2.6 times as long.
#pragma once

#include "extensions.hpp"
#include "tally.hpp"

class SiblingCounter {
 public:
  // P is naturally labelled, and so then is each Q, which has fewer relations.
  explicit SiblingCounter(const Poset& p) : p_(p) {
    for (Mask set : p_.sets) index_.increase(set, 0);
  }

  Count e_of_p() const { return p_.e(); }

  // The caller guarantees that Q + u<v = P.
  Count count(const Poset& q, int u, int v) {
    assert(q.is_comparison(u, v));
    const Mask allowed = q.all() & ~q.at_least(u);  // What a set between may hold.
    Count sum = 0;
    between_.clear();
    between_.increase(q.at_most(v), 0);  // The least set between. The loop adds the others.
    for (Position i = 0; i < between_.size(); ++i) {
      const Mask set = between_.set(i);
      const bool v_can_be_last = (set & q.above[v]) == 0;
      const bool u_can_be_next = includes(set, q.below[u]);
      const Count by_adding_v = v_can_be_last ? p_.heads[index_.position(set & ~only(v))] : 0;
      const Count paths = add(between_.count(i), by_adding_v);  // paths(S), by (2).
      if (u_can_be_next) sum = add(sum, multiply(paths, p_.tails[index_.position(set | only(u))]));
      for (int y : Minimal{q, allowed & ~set}) between_.increase(set | only(y), paths);
    }
    return sum;
  }

 private:
  Paths p_;
  // Finds where a down-set stands in p_.sets, and so in p_.heads and p_.tails: it has the same sets
  // in the same order. A Tally serves only for its hash table here; the counts are never read.
  Tally index_;
  // Each set between, with the number of paths that come to it from another. Every count begins it
  // anew; it is a member only so that its memory is used again.
  Tally between_;
};

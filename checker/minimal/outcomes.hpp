// Counting e(P), and e(P + u<v) for every comparison of P at once. P is naturally labelled.
#pragma once

#include "extensions.hpp"
#include "twins.hpp"

// Counts directly. An extension puts x before y if its step that adds y starts from a set with x.
class DirectCounter {
 public:
  explicit DirectCounter(const Poset& p) : n_(p.n), inverted_(p.n * p.n) {
    const Paths paths(p);
    e_ = paths.e();
    for (const auto [from, to, y] : paths.steps) {
      const Count through_step = multiply(paths.heads[from], paths.tails[to]);
      for (int x : Each{paths.sets[from] & ~before(y)}) {  // Those with a greater label.
        inverted_[x * n_ + y] = add(inverted_[x * n_ + y], through_step);
      }
    }
  }

  Count e() const { return e_; }

  // The number of extensions that put x before y.
  Count count(int x, int y) const {
    assert(x != y);
    return x > y ? inverted_[x * n_ + y] : subtract(e_, inverted_[y * n_ + x]);
  }

 private:
  int n_;
  Count e_;
  std::vector<Count> inverted_;  // At x * n + y: count(x, y), where x is the greater label.
};

// T is P with each family of twins made a chain, in the order of its labels. That is transitive,
// since twins stand alike to every other element, and it is naturally labelled.
inline Poset with_twins_chained(const Poset& p, const Twins& twins) {
  Poset t = p;
  for (int v = 0; v < p.n; ++v) {
    t.below[v] |= twins.earlier(v);
    t.above[v] |= twins.later(v);
  }
  return t;
}

// The number g of trades: the product of k! over the families, where k is a family's size.
inline Count count_trades(const Poset& p, const Twins& twins) {
  Count g = 1;
  for (int v = 0; v < p.n; ++v) g = multiply(g, size_of(twins.earlier(v)) + 1);
  return g;
}

// Short cut: count in T. The antichain of 28 elements has 2^28 down-sets, but its T has 29.
//
// (1) Exactly one trade turns a given extension of P into one of T: the trade that sorts each
//     family within the places that it takes. So each extension of T stands for g of P, and
//     e(P) = g e(T).
// (2) If u and v are twins, the trade that swaps them turns P + u<v into P + v<u. So each of the
//     two has e(P) / 2 extensions.
// (3) Otherwise their families U and V are disjoint. For x in U and y in V, some trade carries u to
//     x and v to y. So x and y are incomparable in P, like u and v, and e(P + x<y) = e(P + u<v).
//     They are incomparable in T too, whose new relations lie within families.
// (4) Give an extension a point for each x in U and y in V with x before y. By (3), all extensions
//     of P together have |U| |V| e(P + u<v) points.
// (5) The points of an extension depend only on the places that U and V take, which no trade
//     changes. So by (1) that total is also g times the total of T, the sum of all e(T + x<y).
// (6) So g times that sum is a multiple of |U| |V|, and the quotient is e(P + u<v).
class OutcomeCounter {
 public:
  OutcomeCounter(const Poset& p, const Twins& twins)
      : twins_(twins), g_(count_trades(p, twins)), t_(with_twins_chained(p, twins)) {}

  Count e_of_p() const { return multiply(g_, t_.e()); }

  // e(P + u<v), for a comparison u:v.
  Count count(int u, int v) const {
    if (holds(twins_.family(u), v)) return divide(e_of_p(), 2);
    Count sum = 0;
    for (int x : Each{twins_.family(u)}) {
      for (int y : Each{twins_.family(v)}) sum = add(sum, t_.count(x, y));
    }
    return divide(multiply(g_, sum), size_of(twins_.family(u)) * size_of(twins_.family(v)));
  }

 private:
  Twins twins_;
  Count g_;
  DirectCounter t_;
};

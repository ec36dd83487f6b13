// Elements of P are twins if they have the same set below them and the same set above. Two twins
// are incomparable, or one would lie below itself. Being twins splits the elements into families.
// A trade is a permutation that keeps each element in its family. It is an automorphism of P.
#pragma once

#include "count.hpp"

class Twins {
 public:
  explicit Twins(const Poset& p) {
    for (int v = 0; v < p.n; ++v) {
      family_[v] = only(v);
      for (int u = 0; u < v; ++u) {
        if (p.below[u] != p.below[v] || p.above[u] != p.above[v]) continue;
        family_[u] |= only(v);
        family_[v] |= only(u);
      }
    }
  }

  Mask family(int v) const { return family_[v]; }  // It holds v itself.
  Mask earlier(int v) const { return family_[v] & before(v); }
  Mask later(int v) const { return family_[v] & ~before(v) & ~only(v); }

  // Whether u and v are the first of their two families, or the first two of one.
  //
  // Short cut: of the covers or comparisons of P, only such leading pairs need be tried. Some trade
  // carries any other pair to a leading one, and each poset made from P by way of that pair to an
  // isomorphic one. Without it, S(13) takes 1.05 times as long.
  bool is_leading_pair(int u, int v) const {
    return includes(only(u) | only(v), earlier(u) | earlier(v));
  }

 private:
  std::array<Mask, kMostElements> family_{};
};

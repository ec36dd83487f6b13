// P is closed at r if e(P) > 2^r or P is excluded at r. Otherwise it is open.
//
// O_C holds the start alone. For r < C, O_r holds L_r, and what the following adds. For each P in
// O_(r+1) that is open at r+1, and each comparison of P:
//   - If either outcome is closed at r or in L_r, the comparison is answered, and adds nothing.
//   - Otherwise its default answer joins O_r. That is the outcome with more extensions; on a tie,
//     the one with the smaller pairs(); on a second tie, both.
//
// Obligation rule: no O_r holds the chain.
// Bound rule: O_r has at most as many classes as the certificate declares for level r.
#pragma once

#include "layers.hpp"
#include "lemmas.hpp"
#include "outcomes.hpp"

inline bool too_many_to_sort(Count e, int r) {
  assert(0 <= r && r < 128);
  return e > Count{1} << r;
}

// Derives O_r.
class Obligations {
 public:
  // `given` is L_r, or the start if r = C.
  Obligations(int n, int r, std::uint64_t declared, const Layer& layer, const Keys& given,
              std::size_t likely_size)
      : r_(r),
        declared_(declared),
        layer_(layer),
        given_(n, given.size()),
        found_(n, likely_size + given.size()) {
    for (const std::string& key : given) {
      const Poset p = poset_of_key(n, key);
      const Count e = OutcomeCounter(p, Twins(p)).e_of_p();
      given_.insert(p, e);
      join(p, e);
    }
  }

  // Adds what P brings, where P is in O_(r+1) and `upper` is the layer of level r+1.
  // A comparison that is not a leading pair would add no class: see twins.hpp.
  void expand(const Poset& p, const Layer& upper) {
    const Twins twins(p);
    const OutcomeCounter counter(p, twins);
    const Count e = counter.e_of_p();
    if (too_many_to_sort(e, r_ + 1) || upper.excludes(p, e)) return;
    for (int v = 0; v < p.n; ++v) {
      for (int u : Each{before(v) & ~p.below[v] & ~p.above[v]}) {  // Each comparison, once.
        if (!twins.is_leading_pair(u, v)) continue;
        const Count e_of_a = counter.count(u, v);
        const Count e_of_b = subtract(e, e_of_a);
        if (too_many_to_sort(e_of_a, r_) || too_many_to_sort(e_of_b, r_)) continue;
        const Poset a = p.plus(u, v);
        if (layer_.excludes(a, e_of_a) || given_.contains(a, e_of_a)) continue;
        const Poset b = p.plus(v, u);
        if (layer_.excludes(b, e_of_b) || given_.contains(b, e_of_b)) continue;
        const bool tie = e_of_a == e_of_b;
        if (e_of_a > e_of_b || (tie && a.pairs() <= b.pairs())) join(a, e_of_a);
        if (e_of_b > e_of_a || (tie && b.pairs() <= a.pairs())) join(b, e_of_b);
      }
    }
  }

  ClassList list() const { return found_.list(); }

 private:
  // Every class enters O_r here.
  void join(const Poset& p, Count e) {
    if (p.is_chain()) reject("obligation rule, level ", r_, ": the chain is an obligation");
    found_.insert(p, e);
    if (found_.size() > declared_) {
      reject("bound rule, level ", r_, ": there are more than the ", declared_,
             " obligations declared");
    }
  }

  int r_;
  std::uint64_t declared_;
  const Layer& layer_;
  ClassTable given_;
  ClassTable found_;
};

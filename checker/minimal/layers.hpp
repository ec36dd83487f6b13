// P is in scope at r if r <= R, e(P) >= t_r and edges(P) <= h_r. It is excluded at r if it is in
// scope at r and not in the layer B_r, which holds
//   - the chain, if it is in scope at r, and
//   - if r > 0, each Q in scope at r that has a comparison u:v with e(Q + u<v) >= e(Q + v<u),
//     Q + u<v in B_(r-1), and the sibling Q + v<u not excluded at r-1.
//
// Scope rule: for 1 <= r <= R, t_(r-1) <= ceil(t_r / 2) and h_(r-1) >= h_r + 1.
// Layer rule: B_r has exactly size_r classes.
#pragma once

#include "certificate.hpp"
#include "plumbing/threads.hpp"
#include "sets.hpp"
#include "siblings.hpp"
#include "twins.hpp"

inline void check_scopes(const std::vector<LayerClaim>& claims) {
  for (std::size_t r = 1; r < claims.size(); ++r) {
    const Count t = claims[r].least_extensions;
    if (claims[r - 1].least_extensions > t / 2 + t % 2) {
      reject("scope rule, level ", r, ": the threshold of the level below is too high");
    }
    if (claims[r - 1].most_edges < claims[r].most_edges + 1) {
      reject("scope rule, level ", r, ": the edge bound of the level below is too low");
    }
  }
}

inline bool in_scope(const Poset& p, Count e, const LayerClaim& claim) {
  return e >= claim.least_extensions && p.edges() <= claim.most_edges;
}

// What is known of a level r once its layer is derived.
struct Layer {
  std::optional<LayerClaim> claim;  // None if r > R.
  ClassTable members;               // B_r

  bool excludes(const Poset& p, Count e) const {
    return claim && in_scope(p, e, *claim) && !members.contains(p, e);
  }
};

// Adds to B_r each Q that belongs there on account of one P in B_(r-1).
class Predecessors {
 public:
  Predecessors(const Poset& p, const Layer& previous, const LayerClaim& claim, ClassTable& found)
      : p_(p), counter_(p), previous_(previous), claim_(claim), found_(found) {}

  // A cover that is not a leading pair would add no class: see twins.hpp.
  void list() {
    const Twins twins(p_);
    for (int u = 0; u < p_.n; ++u) {
      for (int v : Each{p_.covering(u)}) {
        if (twins.is_leading_pair(u, v)) visit(p_.minus(u, v), u, v, Relations{});
      }
    }
  }

 private:
  using Relations = std::array<Mask, kMostElements>;  // Has x < y if the set at x holds y.

  // As in the proof system's "Listing a layer". It tries Q, and then the posets that arise from Q
  // by removing relations x < y with x <= u and v <= y in P, but none that is in `kept`. Each call
  // has its own copy of `kept`: what it adds there binds the calls that it makes afterwards.
  void visit(const Poset& q, int u, int v, Relations kept) {
    const Count e_of_sibling = counter_.count(q, u, v);
    if (e_of_sibling > counter_.e_of_p()) return;
    const Count e_of_q = add(counter_.e_of_p(), e_of_sibling);
    if (in_scope(q, e_of_q, claim_)) {
      assert(q.plus(u, v) == p_);
      if (!previous_.excludes(q.plus(v, u), e_of_sibling)) found_.insert(q, e_of_q);
    }
    for (int x : Each{p_.at_most(u)}) {
      for (int y : Each{q.covering(x) & p_.at_least(v) & ~kept[x]}) {
        visit(q.minus(x, y), u, v, kept);
        kept[x] |= only(y);  // The posets without x < y are done.
      }
    }
  }

  const Poset& p_;
  SiblingCounter counter_;
  const Layer& previous_;    // Level r-1.
  const LayerClaim& claim_;  // Level r.
  ClassTable& found_;        // B_r so far.
};

// B_r, from the list of B_(r-1), which is empty if r = 0.
inline ClassList derive_layer(const std::vector<LayerClaim>& claims, int r,
                              const ClassList& previous_list, const Threads& threads) {
  const int n = previous_list.n;
  const LayerClaim& claim = claims.at(r);
  ClassTable found(n, previous_list.size());
  const Poset chain = two_chains(n, 0);
  if (in_scope(chain, 1, claim)) found.insert(chain, 1);
  if (r > 0) {
    const Layer previous{.claim = claims[r - 1], .members = ClassTable(previous_list)};
    threads.for_each(previous_list.size(), [&](std::size_t i) {
      if (found.size() > claim.size) return;  // The rule has failed already.
      const Poset p = previous_list.poset(i);
      Predecessors(p, previous, claim, found).list();
    });
  }
  if (found.size() != claim.size) {
    reject("layer rule, level ", r, ": the layer has ",
           found.size() < claim.size ? "fewer" : "more", " than the ", claim.size,
           " classes declared");
  }
  return found.list();
}

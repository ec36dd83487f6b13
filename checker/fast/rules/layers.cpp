// The layer B_r holds
//
// - the chain, if it is in scope at r, and
// - if r > 0, each Q in scope at r that has a comparison u:v with e(Q + u<v) >= e(Q + v<u), Q + u<v in B_(r-1), and the
//   sibling Q + v<u not excluded at r - 1. A poset is excluded if it is in scope and not in the layer.
//
// Layer rule. B_r has exactly size_r classes.
//
// The posets Q are found as in "Listing a layer" in docs/proof-system.md.
#include "checker/fast/rules/rules.hpp"

namespace sortcert::checker {
namespace {

// Lists for one P in B_(r-1) the posets Q with Q + u<v = P. Q begins as P, and covers are removed from it and put back.
class Predecessors {
 public:
  Predecessors(const Refutation& proof, int r, const Poset& p, Worker& worker)
      : proof_(proof),
        r_(r),
        worker_(worker),
        q_(p),
        lower_covers_(p.lower_covers()),
        upper_covers_(p.dual().lower_covers()),
        extensions_(worker.counters.siblings.prepare(p)) {
    assert(r > 0);
    removals_.reserve(kMaxElements);
  }

  void offer_all() {
    for (int v = 0; v < q_.n; ++v) {
      for (const int u : Elements(lower_covers_.at(v))) {
        // The ends of a cover are no twins of each other, so the first twin of each gives the same classes.
        if (q_.follows_twin(u) || q_.follows_twin(v)) continue;
        u_ = u;
        v_ = v;
        if (!may_reach_scope()) continue;
        removals_.assign(1, {.x = u, .y = v, .gain = 0});
        visit(0, 0);
      }
    }
  }

 private:
  // A cover x < y of Q with x <= u and v <= y in P. Removing it adds at least `gain` extensions to the sibling: those
  // with y before x. From a smaller poset it adds no fewer, so a gain stays a lower bound further down the branch.
  struct Removal {
    int x;
    int y;
    Count gain;
  };

  // With more elements than this that are neither below v nor above u, the bound is slow to count and seldom too low.
  static constexpr int kMostFreeElements = 11;

  [[nodiscard]] Count sibling_extensions(const Poset& q) const { return worker_.counters.siblings.sibling(q, u_, v_); }

  // Every Q holds the other covers of P, so none has more extensions than the weakest, which those alone generate.
  [[nodiscard]] bool may_reach_scope() const {
    const Poset weakest = q_.without_cover(u_, v_);
    const int free_elements = q_.n - std::popcount(weakest.below[v_] | weakest.above[u_]);
    if (free_elements > kMostFreeElements) return true;
    return extensions_ + sibling_extensions(weakest) >= proof_.layers[r_].least_extensions;
  }

  // Removes the cover from Q, or puts it back.
  void toggle(const Removal& removal) {
    q_.below[removal.y] ^= bit(removal.x);
    q_.above[removal.x] ^= bit(removal.y);
  }

  // removals_[first ..] are the covers of Q that may still go; the others are kept. `sibling` is e(Q) - e(P).
  void visit(std::size_t first, Count sibling) {
    const std::size_t end = keep_light_removals(first, sibling);
    for (std::size_t i = first; i < end; ++i) {
      const Removal removal = removals_[i];
      toggle(removal);
      offer_if_member(sibling + removal.gain);

      // The branch may remove the later covers, and the pairs that have just become covers.
      removals_.resize(end);
      for (std::size_t later = i + 1; later < end; ++later) removals_.push_back(removals_[later]);
      for (const int x : Elements(lower_covers_[removal.x])) allow_if_cover(x, removal.y);
      for (const int y : Elements(upper_covers_[removal.y])) allow_if_cover(removal.x, y);
      visit(end, sibling + removal.gain);
      toggle(removal);
    }
  }

  // Gives removals_[first ..] their exact gains, and keeps those that leave P a heavier outcome. Returns their end.
  std::size_t keep_light_removals(std::size_t first, Count sibling) {
    std::size_t end = first;
    for (Removal removal : std::span(removals_).subspan(first)) {
      if (sibling + removal.gain > extensions_) continue;  // the lower bound spares a count
      toggle(removal);
      const Count heavier_sibling = sibling_extensions(q_);
      toggle(removal);
      if (heavier_sibling > extensions_) continue;
      removal.gain = heavier_sibling - sibling;
      removals_[end] = removal;
      ++end;
    }
    return end;
  }

  void allow_if_cover(int x, int y) {
    if ((q_.above[x] & q_.below[y]) == 0) removals_.push_back({.x = x, .y = y, .gain = 0});
  }

  // What is left of the definition: Q is in scope, and its sibling, which has this many extensions, is not excluded.
  void offer_if_member(Count extensions_of_sibling) const {
    if (!in_scope(proof_, r_, q_, extensions_ + extensions_of_sibling)) return;
    const unsigned most_edges = proof_.layers[r_].most_edges + 1;  // of an outcome, as in Lemma 1
    const Outcome sibling = Outcome::with(v_, u_);
    const bool sibling_in_scope = in_scope(proof_, r_ - 1, q_, sibling, extensions_of_sibling, most_edges);
    worker_.offer_one(q_, {.other = sibling, .on_other = {.in_layer = sibling_in_scope}});
  }

  const Refutation& proof_;
  int r_;
  Worker& worker_;
  Poset q_;
  Row lower_covers_;  // these three are of P
  Row upper_covers_;
  Count extensions_;
  int u_ = 0;  // the cover of P that is taken for the comparison
  int v_ = 0;
  std::vector<Removal> removals_;  // a stack: each call of visit has a stretch of it
};

}  // namespace

Sweep layer_sweep(const Refutation& proof, int r) {
  assert(r >= 0 && r < std::ssize(proof.layers));
  const auto seed = [&proof, r](const Poset& chain, Worker& worker) {
    if (in_scope(proof, r, chain, 1)) worker.offer_one(chain, {});
  };
  const auto step = [&proof, r](const Poset& p, Worker& worker) { Predecessors(proof, r, p, worker).offer_all(); };
  return {.target = layer_name(r),
          .source = layer_name(r - 1),
          .layer = layer_name(r - 1),
          .seed = seed,
          .step = step,
          .limit = proof.layers[r].size};
}

void check_layer_size(const Refutation& proof, int r, std::uint64_t size) {
  const std::uint64_t claimed = proof.layers[r].size;
  if (size > claimed) reject("layer rule, level {}: the layer has more classes than the {} claimed", r, claimed);
  if (size < claimed) reject("layer rule, level {}: the layer has {} classes, not {}", r, size, claimed);
}

}  // namespace sortcert::checker

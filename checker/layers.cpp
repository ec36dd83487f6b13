#include "checker/rules.hpp"

namespace sortcert::checker {
namespace {

// For one P in B_(r-1), offers to B_r each Q in scope with Q + u<v = P whose sibling Q + v<u is no heavier than P and
// is not excluded.
class Predecessors {
 public:
  Predecessors(const Refutation& proof, int r, const Poset& p, Worker& worker)
      : proof_(proof),
        r_(r),
        worker_(worker),
        q_(p),
        lower_covers_(p.lower_covers()),
        upper_covers_(p.dual().lower_covers()),
        extensions_(worker.counter.prepare_siblings(p)) {}

  void offer_all() {
    drops_.reserve(64);
    for (v_ = 0; v_ < q_.n; ++v_) {
      for (const int u : Elements{lower_covers_[v_]}) {
        u_ = u;
        drops_.assign(1, {u_, v_, 0});
        descend(0, 0);
      }
    }
  }

 private:
  // A cover x < y of Q with x <= u and v <= y. Dropping it adds at least `gain` extensions to the sibling: those with
  // y before x. Other drops only add to these.
  struct Drop {
    int x, y;
    Count gain;
  };

  void toggle(const Drop& drop) {
    q_.below[drop.y] ^= bit(drop.x);
    q_.above[drop.x] ^= bit(drop.y);
  }

  // drops_[first ..] are the covers of Q that may still go; the others are kept. `sibling` is e(Q) - e(P).
  void descend(std::size_t first, Count sibling) {
    std::size_t end = first;
    for (std::size_t i = first; i < drops_.size(); ++i) {
      Drop drop = drops_[i];
      if (sibling + drop.gain > extensions_) continue;
      toggle(drop);
      drop.gain = worker_.counter.sibling(q_, u_, v_) - sibling;
      toggle(drop);
      if (sibling + drop.gain <= extensions_) drops_[end++] = drop;
    }
    for (std::size_t i = first; i < end; ++i) {
      const Drop drop = drops_[i];
      toggle(drop);
      offer(sibling + drop.gain);
      // The branch may drop the later covers, and the pairs that this drop has made covers.
      drops_.resize(end);
      for (std::size_t later = i + 1; later < end; ++later) drops_.push_back(drops_[later]);
      for (const int x : Elements{lower_covers_[drop.x]}) allow_if_cover(x, drop.y);
      for (const int y : Elements{upper_covers_[drop.y]}) allow_if_cover(drop.x, y);
      descend(end, sibling + drop.gain);
      toggle(drop);
    }
  }

  void allow_if_cover(int x, int y) {
    if ((q_.above[x] & q_.below[y]) == 0) drops_.push_back({x, y, 0});
  }

  void offer(Count sibling_extensions) {
    if (!in_scope(proof_, r_, q_, extensions_ + sibling_extensions)) return;
    Offer offer;
    if (const Poset sibling = q_.with(v_, u_); in_scope(proof_, r_ - 1, sibling, sibling_extensions)) {
      const Coloured coloured(sibling);
      if (!worker_.layer.may_hold(coloured)) return;
      offer.provided(coloured.key());
    }
    offer.key = Coloured(q_).key();
    worker_.offer(offer);
  }

  const Refutation& proof_;
  int r_, u_ = 0, v_ = 0;
  Worker& worker_;
  Poset q_;
  Row lower_covers_, upper_covers_;  // of P
  Count extensions_;                 // e(P)
  std::vector<Drop> drops_;
};

}  // namespace

Tally check_layer(const Refutation& proof, int n, int r, Exchange& exchange) {
  const Key chain = Coloured(Poset::chain(n)).key();
  const std::uint64_t claimed = proof.layers[r].size;
  const Tally tally = exchange.sweep({
      .target = layer_name(r),
      .source = layer_name(r - 1),
      .layer = layer_name(r - 1),
      .seeds = Keys(chain).first(key_width(n)),
      .seed =
          [&](const Poset& p, Worker& worker) {
            if (in_scope(proof, r, p, 1)) worker.offer({chain, {}, 0});
          },
      .step = [&](const Poset& p, Worker& worker) { Predecessors(proof, r, p, worker).offer_all(); },
      .limit = claimed,
  });
  if (tally.size > claimed) reject("layer rule, level {}: the layer has more classes than the {} claimed", r, claimed);
  if (tally.size < claimed)
    reject("layer rule, level {}: the layer has {} classes, not the {} claimed", r, tally.size, claimed);
  return tally;
}

}  // namespace sortcert::checker

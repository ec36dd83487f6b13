#include "checker/fast/rules.hpp"

namespace sortcert::checker {

// For one P in B_(r-1), offers to B_r each Q in scope with Q + u<v = P whose sibling Q + v<u is no heavier than P and
// is not excluded. Q begins as P, and covers are dropped from it and put back.
struct Predecessors {
  // A cover x < y of Q with x <= u and v <= y. Dropping it adds at least `gain` extensions to the sibling: those with
  // y before x. Other drops only add to these.
  struct Drop {
    int x, y;
    Count gain;
  };
  const Refutation& proof;
  int r;
  Worker& worker;
  Poset q;
  const Row lower_covers = q.lower_covers(), upper_covers = q.dual().lower_covers();  // of P
  const Count extensions = worker.counter.prepare_siblings(q);                        // e(P)
  std::vector<Drop> drops{};

  void offer_all() {
    const auto first_twin = [&](int x) { return x == 0 || !q.twins(x - 1, x); };  // the others give the same classes
    drops.reserve(32);
    for (int v = 0; v < q.n; ++v) {
      for (const int u : Elements{lower_covers[v]}) {
        drops.assign(1, {u, v, 0});
        if (first_twin(u) && first_twin(v) && may_reach_scope(u, v)) descend(u, v, 0, 0);
      }
    }
  }

  // Every Q holds the other covers of P, so none has more extensions than the weakest, which those alone generate. It
  // has x < y, for x <= u and v <= y, only by way of some w that is neither <= u nor >= v.
  bool may_reach_scope(int u, int v) const {
    const Mask low = q.below[u] | bit(u), high = q.above[v] | bit(v);
    Mask ways = 0;
    for (int w = 0; w < kMaxElements; ++w) ways |= only_if(std::min(q.below[w] & low, q.above[w] & high) != 0, bit(w));
    Poset weakest = q.setting(low, high, false);
    for (const int w : Elements{ways & ~low & ~high}) weakest = weakest.setting(q.below[w], q.above[w], true);
    if (q.n - std::popcount(weakest.below[v] | weakest.above[u]) > 9) return true;  // slow to count, and seldom too few
    return extensions + worker.counter.sibling(weakest, u, v) >= proof.layers[r].least_extensions;
  }

  void toggle(const Drop& drop) { q.below[drop.y] ^= bit(drop.x), q.above[drop.x] ^= bit(drop.y); }

  // drops[first ..] are the covers of Q that may still go; the others are kept. `sibling` is e(Q) - e(P).
  void descend(int u, int v, std::size_t first, Count sibling) {
    std::size_t end = first;
    for (Drop drop : std::span(drops).subspan(first)) {
      if (sibling + drop.gain > extensions) continue;
      toggle(drop);
      drop.gain = worker.counter.sibling(q, u, v) - sibling;
      toggle(drop);
      if (sibling + drop.gain <= extensions) drops[end++] = drop;
    }
    for (std::size_t i = first; i < end; ++i) {
      const Drop drop = drops[i];
      toggle(drop);
      consider(u, v, sibling + drop.gain);
      // The branch may drop the later covers, and the pairs that this drop has made covers.
      drops.resize(end);
      for (std::size_t later = i + 1; later < end; ++later) drops.push_back(drops[later]);
      for (const int x : Elements{lower_covers[drop.x]}) allow_if_cover(x, drop.y);
      for (const int y : Elements{upper_covers[drop.y]}) allow_if_cover(drop.x, y);
      descend(u, v, end, sibling + drop.gain);
      toggle(drop);
    }
  }

  void allow_if_cover(int x, int y) {
    if ((q.above[x] & q.below[y]) == 0) drops.push_back({x, y, 0});
  }

  void consider(int u, int v, Count sibling_extensions) const {
    if (!in_scope(proof, r, q, extensions + sibling_extensions)) return;
    const Poset sibling = q.with(v, u);
    if (!in_scope(proof, r - 1, sibling, sibling_extensions)) return worker.offer({key_of(q)});
    if (worker.layer.may_hold(invariant_of(sibling))) worker.offer({key_of(q), {key_of(sibling)}, 1});
  }
};

Tally check_layer(const Refutation& proof, int n, int r, Exchange& exchange) {
  Row below{};
  for (int v = 0; v < n; ++v) below[v] = first_elements(v);
  const Key chain = key_of(Poset::from_below(n, below));
  const auto seed = [&](const Poset& p, Worker& worker) {
    if (in_scope(proof, r, p, 1)) worker.offer({chain});
  };
  const auto step = [&](const Poset& p, Worker& worker) { Predecessors{proof, r, worker, p}.offer_all(); };
  const std::uint64_t size = proof.layers[r].size;
  const Tally tally = exchange.sweep(
      {layer_name(r), layer_name(r - 1), layer_name(r - 1), {chain.data(), key_width(n)}, seed, step, size});
  if (tally.size > size) reject("layer rule, level {}: the layer has more classes than the {} claimed", r, size);
  if (tally.size < size) reject("layer rule, level {}: the layer has {} classes, not {}", r, tally.size, size);
  return tally;
}

}  // namespace sortcert::checker

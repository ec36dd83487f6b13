// The set that is stored for a level holds its open obligations: those that are not closed.
#include "checker/fast/rules.hpp"

namespace sortcert::checker {

bool close_call(const Refutation& proof, int r, const Poset& p, int u, int v, Count most, Count fewest, Count margin) {
  const auto near = [&](Count a, Count b) { return std::max(a, b) - std::min(a, b) < margin; };
  const Count t = r < std::ssize(proof.layers) ? proof.layers[r].least_extensions : 0;
  if (near(most, Count{1} << r) || near(most, t) || near(fewest, t)) return true;
  return near(most, fewest) && key_of(p.with(u, v)) != key_of(p.with(v, u));
}

struct Level {  // derives the obligations at level r
  const Refutation& proof;
  int r;
  ClassSet lemmas;
  Filter lemma_filter;

  bool too_many(Count extensions) const { return extensions > Count{1} << r; }
  bool is_lemma(const Poset& p, Word tag) const { return lemma_filter.may_hold(tag) && lemmas.holds(key_of(p).data()); }

  // Offers a lemma, or the start, unless it is closed.
  void seed(const Poset& p, Worker& worker) const {
    if (p.is_chain()) reject("obligation rule, level {}, poset {}: the obligation is a chain", r, p.text());
    const Count extensions = worker.counter.extensions(p);
    if (too_many(extensions)) return;
    Offer offer{key_of(p)};
    if (in_scope(proof, r, p, extensions)) offer.provided(offer.key);
    worker.offer(offer);
  }

  struct Heavier {       // the outcome low<high of a comparison
    Count most, fewest;  // the extensions of it and of the other outcome, or estimates that lead to the same answer
    Word invariant;
    int low, high;
  };

  // For an open obligation at r + 1, offers the default answer to each comparison that is not answered.
  void step(const Poset& p, Worker& worker) const {
    const Count total = worker.counter.estimate(p, r);
    std::array<Heavier, kMaxElements * kMaxElements / 2> waiting;  // while the filters' words are fetched from memory
    std::size_t end = 0;
    for (auto [u, v, v_before_u] : worker.counter.comparisons) {
      Count most = std::max(v_before_u, total - v_before_u), fewest = total - most;
      // Swapping twins maps a comparison to one with the same outcomes, so the one of the first twins will do.
      if ((u > 0 && p.twins(u - 1, u)) || (v - 1 != u && p.twins(v - 1, v))) continue;
      if (close_call(proof, r, p, u, v, most, fewest, worker.counter.margin)) {
        const Count u_before_v = worker.counter.extensions(p.with(u, v));  // which is still in natural order
        v_before_u = worker.counter.extensions(p) - u_before_v;
        std::tie(fewest, most) = std::minmax(u_before_v, v_before_u);
      }
      if (too_many(most)) continue;
      // A chain is never closed, so it would be an obligation, as the default answer or as a lemma.
      if (most == 1) reject("obligation rule, level {}, poset {}: comparing {}:{} sorts it", r + 1, p.text(), u, v);
      const auto [low, high] = most == v_before_u ? std::pair(v, u) : std::pair(u, v);
      const Word invariant = invariant_of(p.with(low, high));
      worker.layer.prefetch(invariant), lemma_filter.prefetch(invariant);
      waiting[end++] = {most, fewest, invariant, low, high};
    }
    const unsigned most_edges = p.edges() + 1;  // of an outcome, as in Lemma 1
    for (const Heavier& heavier : std::span(waiting).first(end)) answer(p, most_edges, heavier, worker);
  }

  // An outcome in scope is closed unless the layer holds it: the filter settles most of these, and the rest become
  // conditions of the offer.
  void answer(const Poset& p, unsigned most_edges, const Heavier& heavier, Worker& worker) const {
    const Poset heavy = p.with(heavier.low, heavier.high);
    const bool heavy_in_scope = in_scope(proof, r, heavy, heavier.most, most_edges);
    if (heavy_in_scope && !worker.layer.may_hold(heavier.invariant)) return;
    const Poset light = p.with(heavier.high, heavier.low);
    const Word light_invariant = invariant_of(light);
    const bool light_in_scope = in_scope(proof, r, light, heavier.fewest, most_edges);
    if (light_in_scope && !worker.layer.may_hold(light_invariant)) return;
    if (is_lemma(heavy, heavier.invariant) || is_lemma(light, light_invariant)) return;

    Offer offer{key_of(heavy)};
    if (heavy_in_scope) offer.provided(offer.key);
    if (light_in_scope) offer.provided(key_of(light));
    if (heavier.most > heavier.fewest || heavy.pairs() <= light.pairs()) worker.offer(offer);
    if (heavier.most == heavier.fewest && light.pairs() <= heavy.pairs()) {
      offer.key = key_of(light);
      worker.offer(offer);
    }
  }
};

Tally check_obligations(const Refutation& proof, int n, int r, Keys lemma_keys, Exchange& exchange) {
  const std::size_t count = lemma_keys.size() / key_width(n);
  Level level{proof, r, {n, 1, count, 0, exchange.memory()}, {2 * count, exchange.memory()}};
  level.lemmas.insert(lemma_keys);
  level.lemma_filter.add(lemma_keys, n);
  const std::uint64_t bound = proof.obligations[r];
  const Tally open =
      exchange.sweep({obligations_name(r), obligations_name(r + 1), layer_name(r), lemma_keys,
                      std::bind_front(&Level::seed, &level), std::bind_front(&Level::step, &level), bound});
  const std::uint64_t size = open.size - open.seeded + level.lemmas.size();  // default answers, and all lemmas
  if (size > bound) reject("bound rule, level {}: there are more obligations than the {} declared", r, bound);
  return {size, level.lemmas.size(), open.milliseconds};
}

}  // namespace sortcert::checker

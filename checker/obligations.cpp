// The set that is stored for a level holds its open obligations: those that are not closed.
#include "checker/rules.hpp"

namespace sortcert::checker {
// Derives the obligations at level r.
struct Level {
  const Refutation& proof;
  int r;
  ClassSet lemmas;
  Filter lemma_filter;

  bool too_many(Count extensions) const { return extensions > Count{1} << r; }
  bool is_lemma(const Coloured& p) const { return lemma_filter.may_hold(p.invariant) && lemmas.holds(p.key().data()); }

  // Offers a lemma, or the start, unless it is closed.
  void seed(const Poset& p, Worker& worker) const {
    if (p.is_chain()) reject("obligation rule, level {}, poset {}: the obligation is a chain", r, p.text());
    const Count extensions = worker.counter.count(p);
    if (too_many(extensions)) return;
    Offer offer{Coloured(p).key()};
    if (in_scope(proof, r, p, extensions)) offer.provided(offer.key);
    worker.offer(offer);
  }

  // For an open obligation at r + 1, offers the default answer to each comparison that is not answered.
  void step(const Poset& p, Worker& worker) const {
    const Count total = worker.counter.count(p);
    std::array<Count, kMaxElements * kMaxElements / 2> mosts;
    worker.waiting.clear();
    for (const auto& [u, v, v_before_u] : worker.counter.comparisons) {
      const Count most = std::max(v_before_u, total - v_before_u);
      if (too_many(most)) continue;
      // Swapping twins maps a comparison to one with the same outcomes, so the one of the first twins will do.
      if ((u > 0 && p.twins(u - 1, u)) || (v - 1 != u && p.twins(v - 1, v))) continue;
      // A chain is never closed, so it would be an obligation, as the default answer or as a lemma.
      if (most == 1) reject("obligation rule, level {}, poset {}: comparing {}:{} sorts it", r + 1, p.text(), u, v);
      const auto [low, high] = most == v_before_u ? std::pair(v, u) : std::pair(u, v);
      mosts[worker.waiting.size()] = most;
      const Word invariant = worker.waiting.emplace_back(p.with(low, high), p.with(high, low)).first.invariant;
      worker.layer.prefetch(invariant), lemma_filter.prefetch(invariant);
    }
    for (std::size_t i = 0; i < worker.waiting.size(); ++i) {
      answer(worker.waiting[i].first, worker.waiting[i].second, mosts[i], total - mosts[i], worker);
    }
  }

  // The two outcomes have `most` and `fewest` extensions. An outcome in scope is closed unless the layer holds it: the
  // filter settles most of these, and the rest become conditions of the offer.
  void answer(const Coloured& heavy, const Poset& other, Count most, Count fewest, Worker& worker) const {
    const bool heavy_in_scope = in_scope(proof, r, heavy.poset, most);
    if (heavy_in_scope && !worker.layer.may_hold(heavy.invariant)) return;
    const Coloured light(other);
    const bool light_in_scope = in_scope(proof, r, light.poset, fewest);
    if (light_in_scope && !worker.layer.may_hold(light.invariant)) return;
    if (is_lemma(heavy) || is_lemma(light)) return;

    Offer offer{heavy.key()};
    if (heavy_in_scope) offer.provided(offer.key);
    if (light_in_scope) offer.provided(light.key());
    if (most > fewest || heavy.poset.pairs() <= light.poset.pairs()) worker.offer(offer);
    if (most == fewest && light.poset.pairs() <= heavy.poset.pairs()) {
      offer.key = light.key();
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

// P is closed at r if e(P) > 2^r or P is excluded at r. Otherwise it is open.
//
// O_C holds the start alone. For r < C, O_r holds the lemmas L_r, and what the following adds. Each comparison of each
// open P in O_(r+1) adds
//
// - nothing, if either outcome is closed at r or in L_r: the comparison is answered;
// - otherwise the default answer: the outcome with more extensions; on a tie, the one with fewer pairs; else both.
//
// Obligation rule. No O_r holds the chain.
//
// Bound rule. O_r has at most as many classes as the certificate declares for level r.
//
// Only open obligations are stored. A default answer is open by definition; closed lemmas are only counted.
#include "checker/fast/rules/rules.hpp"

namespace sortcert::checker {
namespace {

constexpr int kMostComparisons = kMaxElements * (kMaxElements - 1) / 2;

// A comparison, named by a heavier outcome: low<high.
struct Weighed {
  int low;
  int high;
  Split extensions;  // exact, or estimates that lead to the same answer
  Word heavier_invariant;
};

// Derives the open members of O_r. The sweep's seeds are the lemmas, and its layer is B_r.
class Obligations {
 public:
  Obligations(const Refutation& proof, int r) : proof_(proof), r_(r) {}

  // Offers a lemma, or the start, unless it is closed.
  void seed(const Poset& p, Worker& worker) const {
    if (p.is_chain()) reject("obligation rule, level {}, poset {}: the obligation is a chain", r_, p.text());
    const Count extensions = worker.counters.exact.extensions(p);
    if (closed_by_counting(extensions)) return;
    worker.offer({.key = key_of(p), .on_key = {.in_layer = in_scope(proof_, r_, p, extensions)}});
  }

  // For an open obligation at r + 1, offers the default answer to each comparison that is not answered.
  void step(const Poset& p, Worker& worker) const {
    const Estimate& estimate = worker.counters.estimator.estimate(p, r_);
    std::array<Weighed, kMostComparisons> waiting;  // while the filters' words are fetched from memory
    std::size_t end = 0;
    for (const Estimate::Comparison& comparison : estimate.comparisons) {
      const int u = comparison.u;
      const int v = comparison.v;
      if (repeats_twins(p, u, v)) continue;
      Weighed weighed = weigh(u, v, estimate.extensions - comparison.v_before_u, comparison.v_before_u);
      if (estimate.margin > 0 && is_close_call(proof_, r_, p, u, v, weighed.extensions, estimate.margin)) {
        weighed = weigh_exactly(p, u, v, worker.counters.exact);
      }
      if (closed_by_counting(weighed.extensions.heavier)) continue;
      // Both outcomes are then the chain. That is never closed, so it is in O_r, as a lemma or as the default answer.
      if (weighed.extensions.heavier == 1) {
        reject("obligation rule, level {}, poset {}: comparing {}:{} sorts it", r_ + 1, p.text(), u, v);
      }
      weighed.heavier_invariant = invariant_of(p.with(weighed.low, weighed.high));
      worker.layer.prefetch(weighed.heavier_invariant);
      worker.seeds.prefetch(weighed.heavier_invariant);
      waiting[end] = weighed;
      ++end;
    }
    const unsigned most_edges = p.edges() + 1;  // of an outcome, as in Lemma 1
    for (const Weighed& weighed : std::span(waiting).first(end)) offer_default_answer(p, weighed, most_edges, worker);
  }

 private:
  [[nodiscard]] bool closed_by_counting(Count extensions) const { return extensions > Count{1} << r_; }

  // Swapping twins maps a comparison to one with outcomes in the same classes, so that of the first twins will do.
  static bool repeats_twins(const Poset& p, int u, int v) {
    return p.follows_twin(u) || (p.follows_twin(v) && v - 1 != u);
  }

  static Weighed weigh(int u, int v, Count u_before_v, Count v_before_u) {
    const bool v_first = v_before_u >= u_before_v;
    return {.low = v_first ? v : u,
            .high = v_first ? u : v,
            .extensions = {.heavier = std::max(u_before_v, v_before_u), .lighter = std::min(u_before_v, v_before_u)},
            .heavier_invariant = 0};
  }

  static Weighed weigh_exactly(const Poset& p, int u, int v, ExactCounter& counter) {
    assert(u < v);  // so that P + u<v is still in natural order
    const Count u_before_v = counter.extensions(p.with(u, v));
    return weigh(u, v, u_before_v, counter.extensions(p) - u_before_v);
  }

  // Neither outcome is closed by counting. The filters settle most of what else could answer the comparison, and what
  // they leave open becomes a condition of the offer.
  void offer_default_answer(const Poset& p, const Weighed& weighed, unsigned most_edges, Worker& worker) const {
    const Poset heavier = p.with(weighed.low, weighed.high);
    const bool heavier_in_scope = in_scope(proof_, r_, heavier, weighed.extensions.heavier, most_edges);
    if (heavier_in_scope && !worker.layer.may_hold(weighed.heavier_invariant)) return;

    const Poset lighter = p.with(weighed.high, weighed.low);
    const Word lighter_invariant = invariant_of(lighter);
    const bool lighter_in_scope = in_scope(proof_, r_, lighter, weighed.extensions.lighter, most_edges);
    if (lighter_in_scope && !worker.layer.may_hold(lighter_invariant)) return;

    Offer offer{.key = key_of(heavier),
                .on_key = {.in_layer = heavier_in_scope, .no_seed = worker.seeds.may_hold(weighed.heavier_invariant)},
                .on_other = {.in_layer = lighter_in_scope, .no_seed = worker.seeds.may_hold(lighter_invariant)}};
    const bool tie = weighed.extensions.heavier == weighed.extensions.lighter;
    if (tie || offer.on_other.any()) offer.other = key_of(lighter);
    if (!tie || heavier.pairs() <= lighter.pairs()) worker.offer(offer);
    if (tie && lighter.pairs() <= heavier.pairs()) {
      worker.offer({.key = offer.other, .on_key = offer.on_other, .other = offer.key, .on_other = offer.on_key});
    }
  }

  const Refutation& proof_;
  int r_;
};

}  // namespace

Sweep obligation_sweep(const Refutation& proof, int r) {
  assert(r >= 0 && r <= proof.budget);
  const Obligations obligations(proof, r);
  return {.target = obligations_name(r),
          .source = obligations_name(r + 1),
          .layer = layer_name(r),
          .seed = std::bind_front(&Obligations::seed, obligations),
          .step = std::bind_front(&Obligations::step, obligations),
          .limit = proof.obligations[r]};
}

// A default answer is no lemma, or its comparison would be answered.
std::uint64_t check_obligation_count(const Refutation& proof, int r, const SweepResult& open) {
  const std::uint64_t default_answers = open.target - open.seeded;
  const std::uint64_t size = default_answers + open.seeds;
  const std::uint64_t bound = proof.obligations[r];
  if (size > bound) reject("bound rule, level {}: there are more obligations than the {} declared", r, bound);
  return size;
}

}  // namespace sortcert::checker

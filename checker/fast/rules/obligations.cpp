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

// A comparison, named by a heavier outcome: low<high.
struct Weighed {
  int low;
  int high;
  Split extensions;  // exact, or estimates that lead to the same answer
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
    worker.offer_one(p, {.on_member = {.in_layer = in_scope(proof_, r_, p, extensions)}});
  }

  // For an open obligation at r + 1, offers the default answer to each comparison that is not answered.
  void step(const Poset& p, Worker& worker) const {
    const Estimate& estimate = worker.counters.estimator.estimate(p, r_);
    const unsigned most_edges = p.edges() + 1;  // of an outcome, as in Lemma 1
    std::vector<Offer> offers;
    offers.reserve(2 * estimate.comparisons.size());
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
      add_default_answer(p, weighed, most_edges, offers);
    }
    worker.offer(p, offers);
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
            .extensions = {.heavier = std::max(u_before_v, v_before_u), .lighter = std::min(u_before_v, v_before_u)}};
  }

  static Weighed weigh_exactly(const Poset& p, int u, int v, ExactCounter& counter) {
    assert(u < v);  // so that P + u<v is still in natural order
    const Count u_before_v = counter.extensions(p.with(u, v));
    return weigh(u, v, u_before_v, counter.extensions(p) - u_before_v);
  }

  // Neither outcome is closed by counting. What else could answer the comparison is left to the offer's conditions.
  void add_default_answer(const Poset& p, const Weighed& weighed, unsigned most_edges,
                          std::vector<Offer>& offers) const {
    const auto if_no_answer = [&](Outcome outcome, Count extensions) {
      return Conditions{.in_layer = in_scope(proof_, r_, p, outcome, extensions, most_edges), .no_seed = true};
    };
    const Outcome heavier = Outcome::with(weighed.low, weighed.high);
    const Outcome lighter = Outcome::with(weighed.high, weighed.low);
    const Conditions on_heavier = if_no_answer(heavier, weighed.extensions.heavier);
    const Conditions on_lighter = if_no_answer(lighter, weighed.extensions.lighter);

    // The two outcomes of twins are in one class.
    if (p.are_twins(weighed.low, weighed.high)) {
      offers.push_back({.member = heavier, .on_member = on_heavier});
      return;
    }
    const bool tie = weighed.extensions.heavier == weighed.extensions.lighter;
    if (!tie || heavier.of(p).pairs() <= lighter.of(p).pairs()) {
      offers.push_back({.member = heavier, .on_member = on_heavier, .other = lighter, .on_other = on_lighter});
    }
    if (tie && lighter.of(p).pairs() <= heavier.of(p).pairs()) {
      offers.push_back({.member = lighter, .on_member = on_lighter, .other = heavier, .on_other = on_heavier});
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

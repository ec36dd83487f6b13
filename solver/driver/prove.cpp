#include "solver/driver/prove.hpp"

#include "solver/driver/exact.hpp"
#include "solver/driver/saved.hpp"
#include "solver/search/state.hpp"
#include "solver/strategy/merge_insertion.hpp"

namespace sortcert {
namespace {

constexpr std::uint64_t kFirstTryNodes = 1 << 16;
constexpr double kFirstTryShare = 1.0 / 64;

// The sweep is the quick way to refute, but from a start with comparisons to spare it would reach nearly every poset.
// So the Prover has the first try, for a small share of what the sweep is predicted to cost.
Bound search(SearchContext& context, const Options& options, const Poset& start, int budget) {
  // An antichain gets here only if merge insertion fails, and then a refutation is all but certain.
  const bool try_first =
      start.pairs() != 0 && options.search != Search::kBackward && !options.band && !search_begun(context.store);
  std::optional<Bound> bound;
  for (const Breadth breadth : {Breadth::kAll, Breadth::kScouting}) {
    if (try_first && !bound) bound = search_depth_first(context, start, budget, breadth, kFirstTryNodes);
  }
  if (bound) return *std::move(bound);
  const Forecast plan = forecast(context, options, start, budget);
  const auto nodes = static_cast<std::uint64_t>(std::min(plan.classes() * kFirstTryShare, 1e18));
  for (const Breadth breadth : {Breadth::kScouting, Breadth::kAll}) {
    if (try_first && !bound && nodes > kFirstTryNodes)
      bound = search_depth_first(context, start, budget, breadth, nodes);
  }
  return bound ? *std::move(bound) : search_by_levels(context, start, budget, plan);
}

Bound decide(SearchContext& context, const Options& options, const Poset& start, int budget) {
  context.monitor.progress.budget = budget;
  if (std::optional<Bound> known = without_search(start, budget)) return *std::move(known);
  if (std::optional<Bound> saved = load_bound(context, budget)) return *std::move(saved);
  Bound found = search(context, options, start, budget);
  save_bound(context, found);
  return found;
}

format::Refutation refutation_of(const Poset& start, Bound bound) {
  const Decision& decision = bound.decision;
  format::Refutation refutation{.budget = decision.budget,
                                .layers = decision.band.claims(start, decision.budget),
                                .obligations = std::vector<std::uint64_t>(decision.budget + 1),
                                .nodes = std::move(bound.nodes)};
  refutation.obligations.back() = 1;
  for (std::size_t level = 0; level < decision.levels.size(); ++level) {
    refutation.obligations[level] = decision.levels[level].obligations;
    if (decision.band.has_layers()) refutation.layers[level].size = decision.levels[level].layer;
  }
  return refutation;
}

}  // namespace

std::optional<Bound> without_search(const Poset& start, int budget) {
  if (budget < counting_bound(start) || start.is_chain()) {
    return Bound{.decision = {.budget = budget, .sortable = start.is_chain(), .method = Method::kCounting}};
  }
  if (start.pairs() != 0 || budget < merge_insertion_cost(start.size)) return std::nullopt;
  return Bound{.decision = {.budget = budget, .sortable = true, .method = Method::kMergeInsertion},
               .nodes = merge_insertion(start.size).nodes};
}

Proof prove(const Poset& start, const Options& options) {
  validate(options);
  if (options.both_bounds && start.pairs() != 0) {
    throw Error(Status::kUsage, "both bounds from one budget need a start with no relations");
  }
  SearchContext context(start.size, options, job_line(start, options));
  Proof proof{.certificate = {}, .resumed = context.store.resumed()};
  proof.certificate.start.below = start.masks();
  const auto sortable_in = [&](int budget) {
    Bound bound = decide(context, options, start, budget);
    proof.decisions.push_back(bound.decision);
    if (bound.decision.sortable) {
      proof.certificate.strategy = {.budget = budget, .nodes = std::move(bound.nodes)};
    } else {
      proof.certificate.refutation = refutation_of(start, std::move(bound));
    }
    return proof.decisions.back().sortable;
  };
  const int least = counting_bound(start);
  if (options.comparisons) {
    const int other = sortable_in(*options.comparisons) ? least - 1 : merge_insertion_cost(start.size);
    if (options.both_bounds && other >= 0) sortable_in(other);
  } else {
    for (int budget = std::max(least - 1, 0); !sortable_in(budget);) ++budget;
  }
  return proof;
}

}  // namespace sortcert

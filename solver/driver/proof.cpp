#include "solver/driver/proof.hpp"

#include <algorithm>

namespace sortcert {
namespace {

format::Refutation refutation_of(const Poset& start, Bound bound) {
  const Decision& decision = bound.decision;
  format::Refutation refutation{.budget = decision.budget,
                                .layers = decision.band.claims(start, decision.budget),
                                .obligations = std::vector<std::uint64_t>(decision.budget + 1),
                                .nodes = std::move(bound.nodes)};
  refutation.obligations.back() = 1;  // the start, which is all that counting needs
  for (std::size_t level = 0; level < decision.levels.size(); ++level) {
    refutation.obligations[level] = decision.levels[level].obligations;
    if (decision.band.has_layers()) refutation.layers[level].size = decision.levels[level].layer;
  }
  return refutation;
}

}  // namespace

bool Proof::add(Bound bound) {
  const int budget = bound.decision.budget;
  if (decides(budget)) return false;
  decisions.insert(std::ranges::upper_bound(decisions, budget, {}, &Decision::budget), bound.decision);
  if (bound.decision.sortable) {
    certificate.strategy = {.budget = budget, .nodes = std::move(bound.nodes)};
  } else {
    certificate.refutation = refutation_of(Poset::from_below(certificate.start.below), std::move(bound));
  }
  return true;
}

}  // namespace sortcert

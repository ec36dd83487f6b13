// The adversary tries counting, the layers, the lemmas and the default answer, in that order.
#include "solver/explain/play/adversary.hpp"

#include <fmt/format.h>

#include <array>

#include "solver/explain/text.hpp"

namespace sortcert::explain {
namespace {

// The backward search relies on each level's scope holding the heavier outcomes of the level above.
void require_nested_scopes(const std::vector<format::Layer>& layers) {
  for (std::size_t r = 1; r < layers.size(); ++r) {
    const Count least = layers[r].least_extensions;
    if (layers[r - 1].least_extensions > least - least / 2 || layers[r - 1].most_edges <= layers[r].most_edges) {
      fail(Status::kRejected,
           fmt::format("the refutation is wrong: the scope at level {} is too narrow for that at level {}", r - 1, r));
    }
  }
}

}  // namespace

Adversary::Adversary(const DecodedCertificate& certificate, const RunOptions& options)
    : lemmas_(certificate.tree(Side::kRefutation)) {
  require_nested_scopes(certificate.layers());
  if (!certificate.layers().empty()) exclusion_.emplace(certificate.start.size, certificate.layers(), options);
}

// A closed poset needs no rule of its own. Past 2^r extensions, its heavier outcome is past 2^(r-1). If it is excluded,
// then by the definition of a layer each of its comparisons has an excluded outcome.
Adversary::Answer Adversary::answer(const Poset& known, int level, int u, int v) const {
  struct Outcome {
    int lower = 0;
    int upper = 0;
    Poset poset;
    Count count = extensions(poset);

    [[nodiscard]] Answer because(Reason reason) const { return {.lower = lower, .upper = upper, .reason = reason}; }
  };
  std::array outcomes = {Outcome{.lower = u, .upper = v, .poset = known.with(u, v)},
                         Outcome{.lower = v, .upper = u, .poset = known.with(v, u)}};
  const auto weight = [](const Outcome& outcome) { return std::pair(outcome.count, -outcome.poset.pairs()); };
  if (weight(outcomes[0]) < weight(outcomes[1])) std::swap(outcomes[0], outcomes[1]);
  const Outcome& heavier = outcomes[0];

  const int next = level - 1;
  if (heavier.count > Count{1} << next) return heavier.because(Reason::kCounting);
  for (const Outcome& outcome : outcomes) {
    if (exclusion_ && exclusion_->excluded(outcome.poset, next)) return outcome.because(Reason::kExcluded);
  }
  for (const Outcome& outcome : outcomes) {
    if (lemmas_.find(WidePoset::from(outcome.poset), next, next)) return outcome.because(Reason::kLemma);
  }
  return heavier.because(Reason::kDefault);
}

}  // namespace sortcert::explain

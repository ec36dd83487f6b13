#include "solver/explain/players.hpp"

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

Adversary::Adversary(const Subject& subject, const Options& options) : lemmas_(subject.tree(Side::kRefutation)) {
  require_nested_scopes(subject.layers());
  if (!subject.layers().empty()) exclusion_.emplace(subject.start.size, subject.layers(), options);
}

// A closed poset needs no rule of its own. Past 2^r extensions, its heavier outcome is past 2^(r-1). If it is excluded,
// then by the definition of a layer each of its comparisons has an excluded outcome.
Adversary::Answer Adversary::answer(const Poset& known, int level, int u, int v) const {
  struct Outcome {
    int lower, upper;
    Poset poset;
    Count count = extensions(poset);
  };
  std::array outcomes = {Outcome{u, v, known.with(u, v)}, Outcome{v, u, known.with(v, u)}};
  const auto weight = [](const Outcome& outcome) { return std::pair(outcome.count, -outcome.poset.pairs()); };
  if (weight(outcomes[0]) < weight(outcomes[1])) std::swap(outcomes[0], outcomes[1]);
  const Outcome& heavier = outcomes[0];

  const int next = level - 1;
  if (heavier.count > Count{1} << next) return {heavier.lower, heavier.upper, Reason::kCounting};
  for (const Outcome& outcome : outcomes) {
    if (exclusion_ && exclusion_->excluded(outcome.poset, next))
      return {outcome.lower, outcome.upper, Reason::kExcluded};
  }
  for (const Outcome& outcome : outcomes) {
    if (lemmas_.find(outcome.poset, next, next)) return {outcome.lower, outcome.upper, Reason::kLemma};
  }
  return {heavier.lower, heavier.upper, Reason::kDefault};
}

Sorter::Sorter(const Subject& subject) : subject_(subject), tree_(subject.tree(Side::kStrategy)), nodes_(tree_) {}

Sorter::Question Sorter::ask(const Poset& known, int level) const {
  const auto id = nodes_.find(known, 1, level);
  if (!id) {
    fail(Status::kRejected, fmt::format("the strategy is wrong: no node at level {} or below has the class of {}",
                                        level, relations(known, subject_.labels)));
  }
  const std::vector<int> image = correspondence(tree_.poset(*id), known);
  const auto [u, v] = tree_.comparison(*id);
  return {image.at(u), image.at(v), tree_.level(*id)};
}

}  // namespace sortcert::explain

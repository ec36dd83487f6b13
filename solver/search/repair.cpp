#include "solver/search/repair.hpp"

#include "solver/search/edges.hpp"
#include "solver/search/state.hpp"

namespace sortcert {
namespace {

// The comparisons of suspects that have a sortable default answer.
struct FailedAnswers {
  std::vector<std::size_t> suspects;  // in rising order
  std::vector<bool> ties;
  Keys others;  // the other outcomes
};

FailedAnswers find_failed_answers(Choices& choices, const Keys& suspects, int level, const KeyTable& sortable) {
  FailedAnswers failed{.suspects = {}, .ties = {}, .others = {.width = suspects.width}};
  choices.each(
      suspects, [&](std::size_t /*poset*/) { return level; },
      [&](std::size_t suspect, Choices::List list) {
        for (std::size_t i = 0; i < list.size(); ++i) {
          const Choices::Choice choice = list[i];
          const bool heavy = sortable.find(choice.heavy).has_value();
          if (!heavy && !(choice.tie && sortable.find(choice.light))) continue;
          failed.suspects.push_back(suspect);
          failed.ties.push_back(choice.tie);
          failed.others.push_back(heavy ? choice.light : choice.heavy);
        }
      });
  return failed;
}

void log_edge(Words& edges, Key parent, Key child) {
  append(edges, parent);
  edges.push_back(fingerprint(hash(child)) | kLastFingerprint);
}

}  // namespace

bool repair(Passes& passes, const Layers& layers, Prover& prover, Key start, std::vector<RepairedLevel>& levels) {
  Monitor& monitor = passes.monitor;
  const Keys chain{.width = passes.team.width, .words = chain_key(passes.team.elements)};
  Choices choices(passes.team, monitor, layers);
  KeyTable sortable(chain);
  for (int level = 1; level < std::ssize(levels); ++level) {
    monitor.begin_step(Phase::kRepair, level, 0);
    const Keys suspects = find_parents(passes.team, SweepState::at(passes.store, level).edges, sortable.keys());
    monitor.progress.total = suspects.size();
    const FailedAnswers failed = find_failed_answers(choices, suspects, level, sortable);

    // On a tie the sweep has followed both outcomes.
    Keys unknown{.width = chain.width};
    for (std::size_t i = 0; i < failed.ties.size(); ++i) {
      if (!failed.ties[i] && !sortable.find(failed.others[i])) unknown.push_back(failed.others[i]);
    }
    prover.decide(unknown, level - 1);

    KeyTable above(chain);
    for (std::size_t i = 0; i < failed.ties.size(); ++i) {
      const Key other = failed.others[i];
      if (sortable.find(other) || prover.sortable(other, level - 1)) above.insert(suspects[failed.suspects[i]]);
    }
    for (std::size_t i = 0; i < failed.ties.size(); ++i) {
      const Key suspect = suspects[failed.suspects[i]];
      if (above.find(suspect)) continue;
      levels[level - 1].lemmas.push_back(failed.others[i]);
      log_edge(levels[level].edges, suspect, failed.others[i]);
    }
    sortable = std::move(above);
    levels[level].sortable = sortable.size() - 1;
    monitor.end_step(levels[level].sortable);
    monitor.pause();
  }
  return sortable.find(start).has_value();
}

void follow_lemmas(const Prover& prover, std::optional<Key> start, std::vector<RepairedLevel>& levels) {
  const int budget = static_cast<int>(levels.size()) - 1;
  std::vector<bool> obligation(prover.nodes(budget).size());
  if (start) obligation[prover.nodes(budget).find(*start).value()] = true;
  for (int level = budget; level >= 0; --level) {
    const KeyTable& nodes = prover.nodes(level);
    RepairedLevel& here = levels[level];
    here.lemmas.sort_unique();
    for (std::size_t i = 0; i < here.lemmas.size(); ++i) {
      // A lemma from a tie may be the sweep's alone.
      if (const auto node = nodes.find(here.lemmas[i])) obligation[*node] = true;
    }
    std::vector<bool> below(level > 0 ? prover.nodes(level - 1).size() : 0);
    for (std::uint32_t node = 0; node < obligation.size(); ++node) {
      if (!obligation[node]) continue;
      ++here.obligations;
      for (const Prover::Answer answer : prover.answers(level, node)) {
        const Key child = prover.nodes(level - 1).keys()[answer.node];
        below[answer.node] = true;
        log_edge(here.edges, nodes.keys()[node], child);
        if (answer.lemma != 0) levels[level - 1].lemmas.push_back(child);
      }
    }
    obligation = std::move(below);
  }
}

}  // namespace sortcert

#include "solver/search/repair.hpp"

#include "solver/search/edges.hpp"

namespace sortcert {
namespace {

// The comparisons of suspects that have a sortable default answer.
struct Doubts {
  std::vector<std::size_t> suspects;  // in rising order
  std::vector<bool> ties;
  Keys others;  // the other outcomes
};

Doubts find_doubts(Job& job, Choices& choices, const Keys& suspects, int level, const KeyTable& sortable) {
  Doubts doubts{{}, {}, {job.width, {}}};
  choices.each(
      suspects, [&](std::size_t /*poset*/) { return level; },
      [&](std::size_t suspect, Choices::List list) {
        for (std::size_t i = 0; i < list.size(); ++i) {
          const Choices::Choice choice = list[i];
          const bool heavy = sortable.find(choice.heavy).has_value();
          if (!heavy && !(choice.tie && sortable.find(choice.light))) continue;
          doubts.suspects.push_back(suspect);
          doubts.ties.push_back(choice.tie);
          doubts.others.push_back(heavy ? choice.light : choice.heavy);
        }
      });
  return doubts;
}

void log_edge(Words& edges, Key parent, Key child) {
  append(edges, parent);
  edges.push_back(fingerprint(hash(child)) | 1);
}

}  // namespace

bool repair(Job& job, const Layers& layers, Prover& prover, Key start, std::vector<Detours>& detours) {
  const Words chain = chain_key(job.elements);
  Choices choices(job, layers);
  KeyTable sortable(Keys{job.width, chain});
  for (int level = 1; level < std::ssize(detours); ++level) {
    job.begin_step("repair", level, 0);
    const Keys suspects = find_parents(job, level, sortable.keys());
    job.progress.total = suspects.size();
    const Doubts doubts = find_doubts(job, choices, suspects, level, sortable);

    // On a tie the sweep has followed both outcomes.
    Keys unknown{job.width, {}};
    for (std::size_t i = 0; i < doubts.ties.size(); ++i) {
      if (!doubts.ties[i] && !sortable.find(doubts.others[i])) unknown.push_back(doubts.others[i]);
    }
    prover.decide(unknown, level - 1);

    KeyTable above(Keys{job.width, chain});
    for (std::size_t i = 0; i < doubts.ties.size(); ++i) {
      const Key other = doubts.others[i];
      if (sortable.find(other) || prover.sortable(other, level - 1)) above.insert(suspects[doubts.suspects[i]]);
    }
    for (std::size_t i = 0; i < doubts.ties.size(); ++i) {
      const Key suspect = suspects[doubts.suspects[i]];
      if (above.find(suspect)) continue;
      detours[level - 1].lemmas.push_back(doubts.others[i]);
      log_edge(detours[level].edges, suspect, doubts.others[i]);
    }
    sortable = std::move(above);
    detours[level].sortable = sortable.size() - 1;
    job.end_step(detours[level].sortable);
    job.pause();
  }
  return sortable.find(start).has_value();
}

void follow_lemmas(const Prover& prover, std::optional<Key> start, std::vector<Detours>& detours) {
  const int budget = static_cast<int>(detours.size()) - 1;
  std::vector<bool> owed(prover.nodes(budget).size());
  if (start) owed[prover.nodes(budget).find(*start).value()] = true;
  for (int level = budget; level >= 0; --level) {
    const KeyTable& nodes = prover.nodes(level);
    Detours& here = detours[level];
    here.lemmas.sort_unique();
    for (std::size_t i = 0; i < here.lemmas.size(); ++i) {
      // A lemma from a tie may be the sweep's alone.
      if (const auto node = nodes.find(here.lemmas[i])) owed[*node] = true;
    }
    std::vector<bool> below(level > 0 ? prover.nodes(level - 1).size() : 0);
    for (std::uint32_t node = 0; node < owed.size(); ++node) {
      if (!owed[node]) continue;
      ++here.owed;
      for (const Prover::Answer answer : prover.answers(level, node)) {
        const Key child = prover.nodes(level - 1).keys()[answer.node];
        below[answer.node] = true;
        log_edge(here.edges, nodes.keys()[node], child);
        if (answer.lemma != 0) detours[level - 1].lemmas.push_back(child);
      }
    }
    owed = std::move(below);
  }
}

}  // namespace sortcert

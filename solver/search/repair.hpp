// From the sweep to a verdict, and to the lemmas of a refutation.
//
// The sweep took every default answer to be refuted. Going back up, a poset with a sortable default answer is a
// suspect: the Prover decides the other outcome, which is then a lemma or makes the suspect sortable too.
#pragma once

#include <cstdint>
#include <vector>

#include "solver/search/prover.hpp"

namespace sortcert {

// What the adversary needs at one level, besides the sweep.
struct RepairedLevel {
  Keys lemmas;
  Words edges{};                  // in the form of an edge log: the answers that the sweep's log lacks
  std::uint64_t obligations = 0;  // at most, among the Prover's posets
  std::uint64_t sortable = 0;     // among the sweep's posets
};

// Whether the start is sortable. If not, `levels` has the lemmas that the sweep's posets need.
bool repair(Passes& passes, const Layers& layers, Prover& prover, Key start, std::vector<RepairedLevel>& levels);

// Adds all that the Prover's refutations of those lemmas need in turn, and of `start` if the Prover has decided it.
void follow_lemmas(const Prover& prover, std::optional<Key> start, std::vector<RepairedLevel>& levels);

}  // namespace sortcert

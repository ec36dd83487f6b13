// From the sweep to a verdict, and to the lemmas of a refutation.
//
// The sweep took every default answer to be refuted. Going back up, a poset with a sortable default answer is a
// suspect: the Prover decides the other outcome, which is then a lemma or makes the suspect sortable too.
#pragma once

#include <cstdint>
#include <vector>

#include "solver/search/edges.hpp"
#include "solver/search/prover.hpp"

namespace sortcert {

// What the adversary needs at one level, besides the sweep. The counts are those of all ranks.
struct RepairedLevel {
  RepairedLevel(const Homes& homes, std::uint64_t swept);

  EdgeLog log;
  ByHome<KeyTable> lemmas;
  ByHome<Words> edges;                        // in the form of the log: the answers that the sweep's log lacks
  ByHome<std::vector<std::uint32_t>> needed;  // nodes of the Prover that are obligations, with repeats
  std::uint64_t obligations = 0;              // at most, among the Prover's posets
  std::uint64_t sortable = 0;                 // among the sweep's posets
};

// Leaves every sortable poset of the sweep among the Prover's winners, and in `levels` the lemmas that the others need.
void repair(Passes& passes, const Homes& homes, Layers& layers, Prover& prover, std::vector<RepairedLevel>& levels);

// Adds all that the Prover's refutations of the needed nodes need in turn.
void follow_lemmas(const Homes& homes, Monitor& monitor, const Prover& prover, std::vector<RepairedLevel>& levels);

}  // namespace sortcert

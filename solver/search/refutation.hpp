// A small tree that leads from the start poset to every lemma.
#pragma once

#include <vector>

#include "format/certificate.hpp"
#include "solver/search/repair.hpp"

namespace sortcert {

struct RefutationTree {
  std::vector<format::Node> nodes;    // on the leading rank of the homes alone
  std::vector<std::uint64_t> lemmas;  // by level
  std::vector<std::uint64_t> sizes;   // by level, lemmas included
};

// Throws Error if it would pass the format's limit. All ranks call it together.
RefutationTree refutation_tree(Passes& passes, const Homes& homes, Layers& layers, const Poset& start,
                               std::vector<RepairedLevel> repaired);

// Throws Error unless a certificate can hold a tree of so many nodes.
void require_format_holds(std::uint64_t nodes);

}  // namespace sortcert

// A small tree that leads from the start poset to every lemma.
#pragma once

#include <vector>

#include "format/certificate.hpp"
#include "solver/search/repair.hpp"

namespace sortcert {

struct RefutationTree {
  std::vector<format::Node> nodes;
  std::vector<std::uint64_t> lemmas;  // by level
  std::vector<std::uint64_t> sizes;   // by level, lemmas included
};

RefutationTree refutation_tree(Passes& passes, const Layers& layers, const Poset& start,
                               std::vector<RepairedLevel> repaired);

}  // namespace sortcert

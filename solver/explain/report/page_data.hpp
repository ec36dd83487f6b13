// The part of each tree that a page holds, as JSON for its scripts. Counts of extensions are strings of digits.
#pragma once

#include <cstddef>
#include <string>

#include "solver/explain/tree.hpp"

namespace sortcert::explain {

struct PageTree {
  std::string json = "null";
  std::size_t nodes = 0;
  std::size_t lemmas = 0;
};

// The highest nodes: {budget, nodes: {id: [u, v, extensions, edge of u < v, edge of v < u]}}. An edge is [null] at a
// chain, [next] if the labels stay, and else [next, source, dual], with the source in digits of base 64.
PageTree strategy_for_page(const Tree& strategy, std::size_t most_nodes);

// The whole ways to the highest lemma and to others from all over the tree, in preorder:
// {budget, nodes: [{id, parent, answer: [lower, upper], extensions, lemma, children, lemmasBelow}]}.
// The last two count in the whole tree. The root has no parent and no answer.
PageTree refutation_for_page(const Tree& refutation, std::size_t most_nodes);

}  // namespace sortcert::explain

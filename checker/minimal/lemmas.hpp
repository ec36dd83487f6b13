// A refutation's tree has the start as its root, at level C. Each other node is an outcome of a
// comparison of its parent, one level down. L_r is the set of classes of the lemmas at level r.
//
// Tree rule: every node has a parent, lies at level 0 or above, and names a comparison of its
// parent.
#pragma once

#include <set>

#include "certificate.hpp"
#include "key.hpp"
#include "plumbing/report.hpp"

using Keys = std::set<std::string>;

// L_0 .. L_C. The root is no lemma, so L_C is empty.
inline std::vector<Keys> read_lemmas(const Poset& start, const Refutation& refutation) {
  std::vector<Keys> lemmas(refutation.budget + 1);
  std::vector<Poset> path = {start};  // From the root to the latest node.
  for (std::size_t i = 0; i < refutation.nodes.size(); ++i) {
    const auto [u, v, shape] = refutation.nodes[i];
    const std::size_t steps_up = shape / 2;
    const bool is_lemma = shape % 2 == 1;
    if (steps_up >= path.size()) reject("tree rule: node ", i, " has no parent");
    path.resize(path.size() - steps_up);
    const int r = refutation.budget - int(path.size());
    if (r < 0) reject("tree rule: node ", i, " lies below level 0");
    if (!path.back().is_comparison(u, v)) reject("tree rule: node ", i, " names no comparison");
    path.push_back(path.back().plus(u, v));
    if (is_lemma) lemmas[r].insert(key_of(path.back()));
  }
  return lemmas;
}

// Tree rule. Every node has a parent, lies at level 0 or above, and names a comparison of its parent.
//
// The root is the start, at level C. Each other node is an outcome of a comparison of its parent, one level down.
#include "checker/fast/rules/rules.hpp"

namespace sortcert::checker {

void check_tree(const Refutation& proof, const Poset& start, const std::function<void(const Poset&, int r)>& on_lemma) {
  std::vector<Poset> path = {start};  // from the root to the latest node
  for (std::size_t index = 0; index < proof.nodes.size(); ++index) {
    const auto [u, v, shape] = proof.nodes.at(index);
    const std::size_t steps_back = shape / 2;
    const bool is_lemma = shape % 2 == 1;

    if (steps_back >= path.size()) reject("tree rule, node {}: its parent would lie above the root", index);
    path.resize(path.size() - steps_back);
    const Poset& parent = path.back();
    const int r = proof.budget - static_cast<int>(path.size());
    if (r < 0) reject("tree rule, node {}: it would lie below level 0", index);
    if (!parent.is_comparison(u, v)) {
      reject("tree rule, node {}, level {}, poset {}: {}:{} is not a comparison", index, r + 1, parent.text(), u, v);
    }
    path.push_back(parent.with(u, v));
    if (is_lemma) on_lemma(path.back(), r);
  }
}

}  // namespace sortcert::checker

#include "checker/rules.hpp"

namespace sortcert::checker {

std::vector<Table> check_tree(const Refutation& proof, const Poset& start, std::pmr::memory_resource* memory) {
  std::vector<Table> lemmas;
  for (int r = 0; r <= proof.budget; ++r) lemmas.emplace_back(key_width(start.n), 0, 0, memory);
  lemmas.back().insert(Coloured(start).key().data());

  std::vector<Poset> path{start};  // from the root to the last node read
  for (std::size_t i = 0; i < proof.nodes.size(); ++i) {
    const auto [u, v, shape] = proof.nodes[i];
    if (shape / 2U >= path.size()) reject("tree rule, node {}: its parent would lie above the root", i);
    path.resize(path.size() - shape / 2);
    const int r = proof.budget - static_cast<int>(path.size());
    if (r < 0) reject("tree rule, node {}: it would lie below level 0", i);
    if (!path.back().is_comparison(u, v)) {
      reject("tree rule, node {}, level {}, poset {}: {}:{} is not a comparison", i, r + 1, path.back().text(), u, v);
    }
    path.push_back(path.back().with(u, v));
    if (shape % 2 == 1) lemmas[r].insert(Coloured(path.back()).key().data());
  }
  return lemmas;
}

}  // namespace sortcert::checker

#include "checker/rules.hpp"

namespace sortcert::checker {

std::deque<ClassSet> check_tree(const Refutation& proof, const Poset& start, Memory* memory) {
  std::deque<ClassSet> lemmas;
  for (int r = 0; r <= proof.budget; ++r) lemmas.emplace_back(start.n, 1, 0, 0, memory);
  const auto add = [&](int r, const Poset& p) { lemmas[r].insert({Coloured(p).key().data(), key_width(p.n)}); };
  add(proof.budget, start);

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
    if (shape % 2 == 1) add(r, path.back());
  }
  return lemmas;
}

}  // namespace sortcert::checker

#include "checker/fast/rules.hpp"

namespace sortcert::checker {

Buffer<Buffer<Word>> check_tree(const Refutation& proof, const Poset& start, Memory* memory) {
  Buffer<Buffer<Word>> lemmas(proof.budget + 1, memory);
  const auto add = [&](int r, Key key) { std::copy_n(key.begin(), key_width(start.n), std::back_inserter(lemmas[r])); };
  add(proof.budget, key_of(start));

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
    if (shape % 2 == 1) add(r, key_of(path.back()));
  }
  return lemmas;
}

}  // namespace sortcert::checker

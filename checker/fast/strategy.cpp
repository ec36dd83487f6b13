#include <set>

#include "checker/fast/rules.hpp"

namespace sortcert::checker {

// Reads the tree twice: first to learn the class and level of each node, then to hold the leaves against that.
struct StrategyWalk {
  const std::vector<format::Node>& nodes;
  std::pmr::set<std::pair<Key, int>> known;
  bool check_leaves = false;
  std::size_t next = 0;

  void node(const Poset& p, int r) {
    const std::size_t i = next++;
    const auto fail = [&](const std::string& cause) {
      reject("strategy rule, node {}, level {}, poset {}: {}", i, r, p.text(), cause);
    };
    if (i >= nodes.size()) fail("the node is missing");
    if (r < 1) fail("no comparison remains");
    const int u = nodes[i].u, v = nodes[i].v;
    if (nodes[i].shape > 3) fail(fmt::format("there is no shape {}", nodes[i].shape));
    if (!p.is_comparison(u, v)) fail(fmt::format("{}:{} is not a comparison", u, v));
    if (!check_leaves) known.emplace(key_of(p), r);
    for (const auto& [low, high, child] : {std::array{u, v, 1}, std::array{v, u, 2}}) {
      const Poset outcome = p.with(low, high);
      if ((nodes[i].shape & child) != 0) {
        node(outcome, r - 1);
      } else if (check_leaves && !outcome.is_chain()) {
        const Key key = key_of(outcome);
        if (known.lower_bound({key, 0}) == known.lower_bound({key, r})) {  // none at the levels 0 .. r - 1
          fail(fmt::format("the outcome {}<{} is no chain, no child, and in the class of no lower node", low, high));
        }
      }
    }
  }
};

void check_strategy(const format::Strategy& proof, const Poset& start, Memory* memory) {
  if (start.is_chain() && proof.nodes.empty()) return;
  StrategyWalk walk{proof.nodes, decltype(walk.known)(memory)};
  walk.node(start, proof.budget);
  if (walk.next < proof.nodes.size()) reject("strategy rule, node {}: it follows the end of the tree", walk.next);
  walk.check_leaves = true, walk.next = 0;
  walk.node(start, proof.budget);
}

}  // namespace sortcert::checker

// Counts linear extensions directly, or else by the ends of a strategy.
#include "solver/explain/counts.hpp"

#include <algorithm>

#include "solver/poset/extensions.hpp"

namespace sortcert::explain {
namespace {

// A down-set is a lower part of each chain in any partition into chains.
double most_down_sets(const WidePoset& poset) {
  struct Chain {
    int top = 0;
    int length = 0;
  };
  std::vector<Chain> chains;
  for (const int v : linear_extension(poset)) {
    auto chain = std::ranges::find_if(chains, [&](const Chain& one) { return poset.less(one.top, v); });
    if (chain == chains.end()) chain = chains.emplace(chains.end());
    *chain = {.top = v, .length = chain->length + 1};
  }
  double product = 1;
  for (const Chain& chain : chains) product *= chain.length + 1;
  return product;
}

// A direct count visits every down-set, and past the size of the exact search there can be far too many.
bool is_quickly_counted(const WidePoset& poset) {
  constexpr double kFewDownSets = 1 << 18;
  return poset.size <= Poset::kCapacity || poset.pairs() == 0 || most_down_sets(poset) <= kFewDownSets;
}

}  // namespace

std::string extensions_at(const Tree& tree, NodeId id) {
  const WidePoset poset = tree.poset(id);
  return is_quickly_counted(poset) ? extensions(poset).str() : extensions_at_nodes(StrategyGraph(tree))[id];
}

std::vector<std::string> extensions_at_nodes(const StrategyGraph& graph) {
  std::vector<NodeId> lowest_first = graph.tree().by_level();
  std::ranges::reverse(lowest_first);
  std::vector<WideCount> counts(lowest_first.size());
  std::vector<std::string> digits(lowest_first.size());
  for (const NodeId id : lowest_first) {
    for (const StrategyGraph::Edge& edge : graph.edges(id)) counts[id] += edge.next ? counts[*edge.next] : 1;
    digits[id] = counts[id].str();
  }
  return digits;
}

}  // namespace sortcert::explain

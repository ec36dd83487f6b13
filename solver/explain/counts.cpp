// Counts linear extensions directly, or else by the ends of a strategy.
#include "solver/explain/counts.hpp"

#include <algorithm>

#include "solver/poset/extensions.hpp"

namespace sortcert::explain {
namespace {

// A direct count visits every down-set, and past the size of the exact search there can be far too many.
bool is_quickly_counted(const WidePoset& poset) {
  return poset.size <= Poset::kCapacity || poset.pairs() == 0 || poset.is_chain();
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

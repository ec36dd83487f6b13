// The numbers of linear extensions at the nodes of a tree. They are strings of digits, since they can outgrow 128 bits.
#pragma once

#include <string>
#include <vector>

#include "solver/explain/strategy_graph.hpp"

namespace sortcert::explain {

// Node 0 is the start, even in a tree without nodes.
std::string extensions_at(const Tree& tree, NodeId id);

// For every node. Each has as many as its two outcomes together, so no poset is too wide for this.
std::vector<std::string> extensions_at_nodes(const StrategyGraph& graph);

}  // namespace sortcert::explain

// A model of one search, and of its check, on many machines with one rank to each.
#pragma once

#include "solver/driver/cost.hpp"

namespace sortcert {

// The bytes are those of each node. The memory is the least that would do, with a work directory.
struct NodeCost {
  double seconds = 0;
  double memory_bytes = 0;
  double disk_bytes = 0;
  double traffic_bytes = 0;  // sent, and as many received
};

enum class TreeFit { kFits, kMayNotFit, kTooLarge };

struct ClusterCost {
  int nodes = 1;
  int threads = 1;  // of each
  NodeCost prove;
  NodeCost check;
  double least_tree_nodes = 0;
  double most_tree_nodes = 0;

  [[nodiscard]] TreeFit tree_fit() const;
};

constexpr int kMaxClusterNodes = 1 << 16;

// For all those searches in turn, and the check of the dearest. Each node is like this machine, with that many threads.
ClusterCost on_cluster(const Poset& start, const std::vector<Cost>& budgets, int nodes, int threads);

}  // namespace sortcert

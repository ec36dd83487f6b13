// A strategy with every outcome resolved, so that following it needs no isomorphism test.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "solver/explain/classes.hpp"

namespace sortcert::explain {

// The nodes are those of the tree. Every edge leads to a lower level or to the chain, so every walk ends in the budget.
class StrategyGraph {
 public:
  static constexpr std::uint32_t kIdentity = 0;

  struct Edge {
    std::optional<NodeId> next;  // none: the outcome is a chain
    // A place in relabellings(). It carries the outcome to the poset of `next`, or else to the chain 0 < 1 < ...
    // At a chain it is never dual, so its `source` is the sorted order.
    std::uint32_t relabelling = kIdentity;
  };

  // The tree must outlive the graph. Throws Error with kRejected if the strategy leaves an outcome open.
  explicit StrategyGraph(const Tree& strategy);

  [[nodiscard]] const Tree& tree() const { return tree_; }

  // For a node that compares u with v: the edge of u < v, then that of v < u.
  [[nodiscard]] const std::array<Edge, 2>& edges(NodeId id) const { return edges_[id]; }

  // Into node 0 or, if the start is a chain, to the end.
  [[nodiscard]] const Edge& entry() const { return entry_; }

  // Without repeats.
  [[nodiscard]] const std::vector<Relabelling>& relabellings() const { return relabellings_; }

 private:
  const Tree& tree_;
  Edge entry_;
  std::vector<std::array<Edge, 2>> edges_;
  std::vector<Relabelling> relabellings_;
};

// One run of the strategy, in the labels of the start throughout. A copy remembers a position.
class StrategyWalk {
 public:
  explicit StrategyWalk(const StrategyGraph& graph);  // which must outlive the walk

  [[nodiscard]] bool sorted() const { return !node_; }

  // Until it is sorted: is `first` less than `second`?
  [[nodiscard]] std::pair<int, int> question() const;
  void answer(bool less);

  // Once it is sorted: the elements, least first.
  [[nodiscard]] std::vector<int> order() const;

 private:
  void follow(const StrategyGraph::Edge& edge);

  const StrategyGraph* graph_;
  std::optional<NodeId> node_;
  Relabelling to_node_;  // from what is known, in the start's labels
};

}  // namespace sortcert::explain

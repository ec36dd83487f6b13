// Either tree of a certificate, decoded so that any node can be reached.
#pragma once

#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "solver/poset/poset.hpp"

namespace sortcert::explain {

enum class Side { kRefutation, kStrategy };

constexpr const char* name_of(Side side) { return side == Side::kRefutation ? "refutation" : "strategy"; }

using NodeId = std::uint32_t;

// Nodes are numbered in preorder. Node 0 is the start poset; a strategy for a chain has no node at all.
class Tree {
 public:
  // The node's poset is that of its parent plus lower < upper.
  struct Node {
    NodeId parent = 0;
    std::uint16_t depth = 0;
    std::uint8_t lower = 0;
    std::uint8_t upper = 0;
    bool lemma = false;
  };

  // These throw Error with kRejected unless the nodes form one tree of comparisons within the budget.
  Tree(const WidePoset& start, const format::Refutation& refutation);
  Tree(const WidePoset& start, const format::Strategy& strategy);

  [[nodiscard]] Side side() const { return side_; }
  [[nodiscard]] int budget() const { return budget_; }
  [[nodiscard]] const WidePoset& start() const { return start_; }
  [[nodiscard]] NodeId size() const { return static_cast<NodeId>(nodes_.size()); }
  [[nodiscard]] const Node& operator[](NodeId id) const { return nodes_[id]; }
  [[nodiscard]] int level(NodeId id) const { return budget_ - nodes_[id].depth; }
  [[nodiscard]] WidePoset poset(NodeId id) const;

  // The comparison that a node of a strategy names.
  [[nodiscard]] std::pair<int, int> comparison(NodeId id) const { return {asked_[id].u, asked_[id].v}; }

  // All the nodes, from the root's level down, and in preorder within a level.
  [[nodiscard]] std::vector<NodeId> by_level() const;

  // Calls visit(id, poset) on every node in order, at a far lower cost than poset(id) for each.
  template <class Visit>
  void walk(Visit visit) const {
    std::vector<WidePoset> path(budget_ + 1, start_);
    for (NodeId id = 0; id < size(); ++id) {
      const Node& node = nodes_[id];
      if (id != 0) path[node.depth] = path[node.depth - 1].with(node.lower, node.upper);
      visit(id, path[node.depth]);
    }
  }

  [[noreturn]] void reject(NodeId id, const std::string& fault) const;

 private:
  void require_comparison(NodeId id, const WidePoset& poset, const format::Node& node) const;

  Side side_;
  int budget_;
  WidePoset start_;
  std::vector<Node> nodes_;
  std::vector<format::Node> asked_;
};

}  // namespace sortcert::explain

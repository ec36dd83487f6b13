// Either tree of a certificate, decoded so that any node can be reached.
#pragma once

#include <cstdint>
#include <vector>

#include "solver/explain/explain.hpp"
#include "solver/poset/poset.hpp"

namespace sortcert::explain {

constexpr const char* name_of(Side side) { return side == Side::kRefutation ? "refutation" : "strategy"; }

// Nodes are numbered in preorder. Node 0 is the start poset; a strategy for a chain has no node at all.
class Tree {
 public:
  struct Node {
    std::uint32_t parent = 0;
    std::uint8_t depth = 0;
    std::uint8_t lower = 0, upper = 0;  // the node is its parent plus lower < upper
    bool lemma = false;
  };

  // These throw Error with kRejected unless the nodes form one tree of comparisons within the budget.
  Tree(const Poset& start, const format::Refutation& refutation);
  Tree(const Poset& start, const format::Strategy& strategy);

  [[nodiscard]] Side side() const { return side_; }
  [[nodiscard]] int budget() const { return budget_; }
  [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(nodes_.size()); }
  [[nodiscard]] const Node& operator[](std::uint32_t id) const { return nodes_[id]; }
  [[nodiscard]] int level(std::uint32_t id) const { return budget_ - nodes_[id].depth; }
  [[nodiscard]] Poset poset(std::uint32_t id) const;

  // The comparison that a node of a strategy names.
  [[nodiscard]] std::pair<int, int> comparison(std::uint32_t id) const { return {asked_[id].u, asked_[id].v}; }

  // Calls visit(id, poset) on every node in order, at a far lower cost than poset(id) for each.
  template <class Visit>
  void walk(Visit visit) const {
    std::vector<Poset> path(budget_ + 1, start_);
    for (std::uint32_t id = 0; id < size(); ++id) {
      const Node& node = nodes_[id];
      if (id != 0) path[node.depth] = path[node.depth - 1].with(node.lower, node.upper);
      visit(id, path[node.depth]);
    }
  }

  [[noreturn]] void reject(std::uint64_t id, const std::string& fault) const;

 private:
  void reserve(std::size_t nodes);
  void require_comparison(std::uint32_t id, const Poset& poset, int u, int v) const;

  Side side_;
  int budget_;
  Poset start_;
  std::vector<Node> nodes_;
  std::vector<format::Node> asked_;
};

}  // namespace sortcert::explain

#include "solver/explain/tree.hpp"

#include <fmt/format.h>

#include <limits>

#include "solver/explain/text.hpp"

namespace sortcert::explain {

Tree::Tree(const Poset& start, const format::Refutation& refutation)
    : side_(Side::kRefutation), budget_(refutation.budget), start_(start) {
  reserve(refutation.nodes.size() + 1);
  nodes_.emplace_back();
  std::vector<std::uint32_t> ids(budget_ + 1);  // of the path to the latest node, by depth
  std::vector<Poset> posets(budget_ + 1, start);
  for (const format::Node& node : refutation.nodes) {
    const int above = nodes_.back().depth - node.shape / 2;
    if (above < 0) reject(size(), "its parent lies above the root");
    if (above == budget_) reject(size(), "it lies below level 0");
    require_comparison(size(), posets[above], node.u, node.v);
    posets[above + 1] = posets[above].with(node.u, node.v);
    ids[above + 1] = size();
    nodes_.push_back({ids[above], static_cast<std::uint8_t>(above + 1), node.u, node.v, node.shape % 2 == 1});
  }
}

Tree::Tree(const Poset& start, const format::Strategy& strategy)
    : side_(Side::kStrategy), budget_(strategy.budget), start_(start), asked_(strategy.nodes) {
  reserve(asked_.size());
  std::vector<Node> announced;
  if (!start.is_chain()) announced.emplace_back();
  std::vector<Poset> posets(budget_ + 1, start);
  for (const format::Node& asked : asked_) {
    if (announced.empty()) reject(size(), "it follows the end of the tree");
    const Node node = announced.back();
    announced.pop_back();
    if (node.depth == budget_) reject(size(), "it names a comparison at level 0");
    if (asked.shape > 3) reject(size(), fmt::format("its shape {} has no meaning", asked.shape));
    if (node.depth > 0) posets[node.depth] = posets[node.depth - 1].with(node.lower, node.upper);
    require_comparison(size(), posets[node.depth], asked.u, asked.v);
    const auto depth = static_cast<std::uint8_t>(node.depth + 1);
    if ((asked.shape & 2) != 0) announced.push_back({size(), depth, asked.v, asked.u});
    if ((asked.shape & 1) != 0) announced.push_back({size(), depth, asked.u, asked.v});
    nodes_.push_back(node);
  }
  if (!announced.empty()) reject(size(), "it is missing");
}

Poset Tree::poset(std::uint32_t id) const {
  const Node& node = nodes_[id];
  return id == 0 ? start_ : poset(node.parent).with(node.lower, node.upper);
}

void Tree::reject(std::uint64_t id, const std::string& fault) const {
  fail(Status::kRejected, fmt::format("the {} is wrong at node {}: {}", name_of(side_), id, fault));
}

void Tree::reserve(std::size_t nodes) {
  if (nodes > std::numeric_limits<std::uint32_t>::max()) {
    fail(Status::kBadInput, fmt::format("the {} has 2^32 nodes or more, too many to show", name_of(side_)));
  }
  nodes_.reserve(nodes);
}

void Tree::require_comparison(std::uint32_t id, const Poset& poset, int u, int v) const {
  if (u >= poset.size || v >= poset.size || !poset.is_comparison(u, v)) {
    reject(id, fmt::format("{} and {} are not two incomparable elements", u, v));
  }
}

}  // namespace sortcert::explain

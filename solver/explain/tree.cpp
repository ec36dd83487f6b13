// Decodes the preorder of docs/format.md, and names the first node that does not fit it.
#include "solver/explain/tree.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <numeric>

#include "solver/explain/text.hpp"

namespace sortcert::explain {
namespace {

static_assert(format::kMaxNodes < std::numeric_limits<NodeId>::max());

// The bits of a strategy's shapes.
constexpr int kFirstChild = 1;
constexpr int kSecondChild = 2;

}  // namespace

Tree::Tree(const WidePoset& start, const format::Refutation& refutation)
    : side_(Side::kRefutation), budget_(refutation.budget), start_(start) {
  nodes_.reserve(refutation.nodes.size() + 1);
  nodes_.emplace_back();
  std::vector<NodeId> ids(budget_ + 1);  // of the path to the latest node, by depth
  std::vector<WidePoset> posets(budget_ + 1, start);
  for (const format::Node& node : refutation.nodes) {
    const int above = nodes_.back().depth - node.shape / 2;
    if (above < 0) reject(size(), "its parent lies above the root");
    if (above == budget_) reject(size(), "it lies below level 0");
    require_comparison(size(), posets[above], node);
    posets[above + 1] = posets[above].with(node.u, node.v);
    ids[above + 1] = size();
    nodes_.push_back({.parent = ids[above],
                      .depth = static_cast<std::uint16_t>(above + 1),
                      .lower = node.u,
                      .upper = node.v,
                      .lemma = node.shape % 2 == 1});
  }
}

Tree::Tree(const WidePoset& start, const format::Strategy& strategy)
    : side_(Side::kStrategy), budget_(strategy.budget), start_(start), asked_(strategy.nodes) {
  nodes_.reserve(asked_.size());
  std::vector<Node> announced;
  if (!start.is_chain()) announced.emplace_back();
  std::vector<WidePoset> posets(budget_ + 1, start);
  for (const format::Node& asked : asked_) {
    const NodeId id = size();
    if (announced.empty()) reject(id, "it follows the end of the tree");
    const Node node = announced.back();
    announced.pop_back();
    if (node.depth == budget_) reject(id, "it names a comparison at level 0");
    if (asked.shape > (kFirstChild | kSecondChild)) reject(id, fmt::format("its shape {} has no meaning", asked.shape));
    if (node.depth > 0) posets[node.depth] = posets[node.depth - 1].with(node.lower, node.upper);
    require_comparison(id, posets[node.depth], asked);
    const auto depth = static_cast<std::uint16_t>(node.depth + 1);
    if ((asked.shape & kSecondChild) != 0) {
      announced.push_back({.parent = id, .depth = depth, .lower = asked.v, .upper = asked.u});
    }
    if ((asked.shape & kFirstChild) != 0) {
      announced.push_back({.parent = id, .depth = depth, .lower = asked.u, .upper = asked.v});
    }
    nodes_.push_back(node);
  }
  if (!announced.empty()) reject(size(), "it is missing");
}

// The closure of a set of relations does not depend on the order in which they are added.
WidePoset Tree::poset(NodeId id) const {
  WidePoset poset = start_;
  for (; id != 0; id = nodes_[id].parent) {
    const Node& node = nodes_[id];
    if (!poset.less(node.lower, node.upper)) poset = poset.with(node.lower, node.upper);
  }
  return poset;
}

std::vector<NodeId> Tree::by_level() const {
  std::vector<NodeId> ids(size());
  std::iota(ids.begin(), ids.end(), 0);
  std::ranges::stable_sort(ids, {}, [&](NodeId id) { return nodes_[id].depth; });
  return ids;
}

void Tree::reject(NodeId id, const std::string& fault) const {
  fail(Status::kRejected, fmt::format("the {} is wrong at node {}: {}", name_of(side_), id, fault));
}

void Tree::require_comparison(NodeId id, const WidePoset& poset, const format::Node& node) const {
  if (node.u >= poset.size || node.v >= poset.size || !poset.is_comparison(node.u, node.v)) {
    reject(id, fmt::format("{} and {} are not two incomparable elements", node.u, node.v));
  }
}

}  // namespace sortcert::explain

// An outcome goes on at its child, or ends as a chain, or goes on at the lowest node of its class.
#include "solver/explain/strategy_graph.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/container_hash/hash.hpp>
#include <cassert>
#include <unordered_map>

namespace sortcert::explain {

StrategyGraph::StrategyGraph(const Tree& strategy) : tree_(strategy), edges_(strategy.size()) {
  assert(strategy.side() == Side::kStrategy);
  const auto hash = [](const Relabelling& relabelling) { return boost::hash_value(relabelling.source); };
  std::unordered_map<Relabelling, std::uint32_t, decltype(hash)> places;
  const auto place_of = [&](const Relabelling& relabelling) {
    const auto [place, fresh] = places.try_emplace(relabelling, relabellings_.size());
    if (fresh) relabellings_.push_back(relabelling);
    return place->second;
  };
  place_of(Relabelling::identity(strategy.start().size));

  const ClassIndex index(strategy);
  const auto edge_without_child = [&](NodeId id, const WidePoset& poset, int lower, int upper) -> Edge {
    const WidePoset outcome = poset.with(lower, upper);
    if (outcome.is_chain()) return {.next = {}, .relabelling = place_of({.source = linear_extension(outcome)})};
    const auto match = index.find(outcome, 1, strategy.level(id) - 1);
    if (!match) {
      strategy.reject(
          id, fmt::format("the outcome {} < {} is neither a chain nor in the class of a node below level {}", lower,
                          upper, strategy.level(id)));
    }
    return {.next = match->node, .relabelling = place_of(match->relabelling)};
  };

  if (strategy.size() == 0) {
    entry_.relabelling = place_of({.source = linear_extension(strategy.start())});
  } else {
    entry_.next = 0;
  }
  for (NodeId child = 1; child < strategy.size(); ++child) {
    const NodeId parent = strategy[child].parent;
    edges_[parent][strategy[child].lower == strategy.comparison(parent).first ? 0 : 1].next = child;
  }
  strategy.walk([&](NodeId id, const WidePoset& poset) {
    const auto [u, v] = strategy.comparison(id);
    if (!edges_[id][0].next) edges_[id][0] = edge_without_child(id, poset, u, v);
    if (!edges_[id][1].next) edges_[id][1] = edge_without_child(id, poset, v, u);
  });
}

StrategyWalk::StrategyWalk(const StrategyGraph& graph)
    : graph_(&graph), to_node_(graph.relabellings()[StrategyGraph::kIdentity]) {
  follow(graph.entry());
}

std::pair<int, int> StrategyWalk::question() const {
  assert(!sorted());
  const auto [u, v] = graph_->tree().comparison(*node_);
  return {to_node_.source[u], to_node_.source[v]};
}

void StrategyWalk::answer(bool less) {
  assert(!sorted());
  const bool less_at_node = less != to_node_.dual;
  follow(graph_->edges(*node_)[less_at_node ? 0 : 1]);
}

std::vector<int> StrategyWalk::order() const {
  assert(sorted());
  std::vector<int> elements(to_node_.source.begin(), to_node_.source.end());
  if (to_node_.dual) std::ranges::reverse(elements);
  return elements;
}

void StrategyWalk::follow(const StrategyGraph::Edge& edge) {
  node_ = edge.next;
  to_node_ = to_node_.then(graph_->relabellings()[edge.relabelling]);
}

}  // namespace sortcert::explain

// The row is kept in an order that fits all that is known. A move then shifts few items, and most moves recur, so that
// there are far fewer of them than there are relabellings in the labels of the tree.
#include "solver/explain/export/program.hpp"

#include <algorithm>
#include <bit>
#include <map>
#include <string>

#include "solver/explain/strategy_graph.hpp"

namespace sortcert::explain {
namespace {

// From the poset's labels to the places of its row.
Relabelling row_of(const WidePoset& poset) {
  Relabelling row = Relabelling::identity(poset.size);
  std::ranges::stable_sort(row.source, {},
                           [&](int v) { return std::popcount(poset.below[v]) - std::popcount(poset.above[v]); });
  return row;
}

Relabelling inverse(const Relabelling& relabelling) {
  Relabelling back = relabelling;
  for (std::size_t y = 0; y < back.source.size(); ++y) back.source[relabelling.source[y]] = y;
  return back;
}

}  // namespace

Program::Program(const Tree& strategy) : steps(1) {
  const StrategyGraph graph(strategy);
  std::vector<Relabelling> rows(strategy.size());
  strategy.walk([&](NodeId id, const WidePoset& poset) { rows[id] = row_of(poset); });

  std::map<std::pair<std::string, bool>, std::uint32_t> move_numbers;
  const auto number_of = [&](const Relabelling& move) {
    const std::string sources(move.source.begin(), move.source.end());
    const auto [place, fresh] = move_numbers.try_emplace({sources, move.dual}, moves.size());
    if (fresh) moves.push_back(move);
    return place->second;
  };
  const auto move_along = [&](const Relabelling& to_labels, const StrategyGraph::Edge& edge) {
    const Relabelling to_next = to_labels.then(graph.relabellings()[edge.relabelling]);
    return number_of(edge.next ? to_next.then(rows[*edge.next]) : to_next);
  };

  std::vector<NodeId> nodes(1);  // by step, as they are reached
  std::vector<std::uint32_t> step_numbers(strategy.size(), kEnd);
  const auto step_after = [&](const StrategyGraph::Edge& edge) {
    if (!edge.next) return kEnd;
    if (step_numbers[*edge.next] == kEnd) {
      step_numbers[*edge.next] = nodes.size();
      nodes.push_back(*edge.next);
    }
    return step_numbers[*edge.next];
  };

  const Relabelling stay = Relabelling::identity(strategy.start().size);
  number_of(stay);
  first_move = move_along(stay, graph.entry());
  first_step = step_after(graph.entry());
  while (steps.size() < nodes.size()) {
    const NodeId id = nodes[steps.size()];
    const Relabelling to_labels = inverse(rows[id]);
    const auto [u, v] = strategy.comparison(id);
    const auto& [less, greater] = graph.edges(id);
    steps.push_back({.first = to_labels.source[u],
                     .second = to_labels.source[v],
                     .next = {step_after(less), step_after(greater)},
                     .move = {move_along(to_labels, less), move_along(to_labels, greater)}});
  }
}

}  // namespace sortcert::explain

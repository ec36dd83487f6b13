// Chooses the nodes for a page. They can be a million and hold only numbers, so they are printed as they come.
#include "solver/explain/report/page_data.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <iterator>
#include <set>

#include "solver/explain/counts.hpp"

namespace sortcert::explain {
namespace {

constexpr std::string_view kBase64 = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
static_assert(kBase64.size() == WidePoset::kCapacity);

std::vector<NodeId> highest_nodes(const Tree& tree, std::size_t most_nodes) {
  std::vector<NodeId> ids = tree.by_level();
  ids.resize(std::min(ids.size(), most_nodes));
  std::ranges::sort(ids);
  return ids;
}

std::string edge_json(const StrategyGraph& graph, const StrategyGraph::Edge& edge) {
  if (!edge.next) return "[null]";
  if (edge.relabelling == StrategyGraph::kIdentity) return fmt::format("[{}]", *edge.next);
  const Relabelling& relabelling = graph.relabellings()[edge.relabelling];
  std::string source;
  for (const int x : relabelling.source) source += kBase64[x];
  return fmt::format(R"([{},"{}",{:d}])", *edge.next, source, relabelling.dual);
}

// Every node that ends a way is a lemma. There are none if no way fits.
std::vector<NodeId> ways_to_lemmas(const Tree& tree, std::size_t most_nodes) {
  std::vector<NodeId> lemmas;
  for (NodeId id = 0; id < tree.size(); ++id) {
    if (tree[id].lemma) lemmas.push_back(id);
  }
  if (lemmas.empty()) return {};
  std::set<NodeId> chosen = {0};
  const auto add_way = [&](NodeId lemma) {
    std::vector<NodeId> way;
    for (NodeId id = lemma; !chosen.contains(id); id = tree[id].parent) way.push_back(id);
    if (chosen.size() + way.size() <= most_nodes) chosen.insert(way.begin(), way.end());
  };
  add_way(std::ranges::max(lemmas, {}, [&](NodeId id) { return tree.level(id); }));
  if (chosen.size() == 1) return {};
  for (std::size_t stride = std::bit_floor(lemmas.size()); stride > 0 && chosen.size() < most_nodes; stride /= 2) {
    for (std::size_t i = 0; i < lemmas.size(); i += stride) add_way(lemmas[i]);
  }
  return {chosen.begin(), chosen.end()};
}

}  // namespace

PageTree strategy_for_page(const Tree& strategy, std::size_t most_nodes) {
  const StrategyGraph graph(strategy);
  const std::vector<std::string> counts = extensions_at_nodes(graph);
  const std::vector<NodeId> ids = highest_nodes(strategy, most_nodes);
  std::string nodes;
  for (const NodeId id : ids) {
    const auto [u, v] = strategy.comparison(id);
    fmt::format_to(std::back_inserter(nodes), R"({}"{}":[{},{},"{}",{},{}])", id == 0 ? "" : ",\n", id, u, v,
                   counts[id], edge_json(graph, graph.edges(id)[0]), edge_json(graph, graph.edges(id)[1]));
  }
  return {.json = fmt::format(R"({{"budget":{},"nodes":{{{}}}}})", strategy.budget(), nodes), .nodes = ids.size()};
}

PageTree refutation_for_page(const Tree& refutation, std::size_t most_nodes) {
  std::vector<NodeId> ids;
  if (refutation.size() > most_nodes) ids = ways_to_lemmas(refutation, most_nodes);
  if (ids.empty()) ids = highest_nodes(refutation, most_nodes);

  std::vector<NodeId> children(refutation.size());
  std::vector<NodeId> lemmas_below(refutation.size());
  for (NodeId id = refutation.size() - 1; id > 0; --id) {
    ++children[refutation[id].parent];
    lemmas_below[refutation[id].parent] += lemmas_below[id] + (refutation[id].lemma ? 1 : 0);
  }
  std::string nodes;
  std::size_t lemmas = 0;
  for (const NodeId id : ids) {
    const Tree::Node& node = refutation[id];
    const std::string origin =
        id == 0 ? "" : fmt::format(R"("parent":{},"answer":[{},{}],)", node.parent, node.lower, node.upper);
    fmt::format_to(
        std::back_inserter(nodes), R"({}{{"id":{},{}"extensions":"{}","lemma":{},"children":{},"lemmasBelow":{}}})",
        id == 0 ? "" : ",\n", id, origin, extensions_at(refutation, id), node.lemma, children[id], lemmas_below[id]);
    lemmas += node.lemma ? 1 : 0;
  }
  return {.json = fmt::format(R"({{"budget":{},"nodes":[{}]}})", refutation.budget(), nodes),
          .nodes = ids.size(),
          .lemmas = lemmas};
}

}  // namespace sortcert::explain

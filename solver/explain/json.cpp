#include "solver/explain/json.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <nlohmann/json.hpp>
#include <numeric>

#include "solver/explain/counts.hpp"

namespace sortcert::explain {
namespace {

using Json = nlohmann::ordered_json;

std::string digits(Count count) { return fmt::format("{}", count); }

// Only the declared sizes of a wrong certificate can add up to more than 64 bits.
Json total(Count count) {
  if (count > std::numeric_limits<std::uint64_t>::max()) return static_cast<double>(count);
  return static_cast<std::uint64_t>(count);
}

template <class Value>
Json or_null(const std::optional<Value>& value) {
  return value ? Json(*value) : Json();
}

Json level_json(const Level& level, int remaining) {
  Json layer;
  if (level.layer) {
    layer = {{"least_extensions", digits(level.layer->least_extensions)},
             {"least_fill", fill(level.layer->least_extensions, remaining)},
             {"most_edges", level.layer->most_edges},
             {"size", level.layer->size}};
  }
  return {{"remaining", remaining},         {"layer", layer},         {"obligations", level.obligations},
          {"tree_nodes", level.tree_nodes}, {"lemmas", level.lemmas}, {"strategy_nodes", level.strategy_nodes}};
}

Json figures(const DecodedCertificate& certificate, const Summary& summary) {
  Json json = {{"claim", certificate.statement()},
               {"checked", false},
               {"sha256", certificate.file.sha256},
               {"bytes", certificate.file.bytes},
               {"format_version", certificate.file.version},
               {"start",
                {{"elements", certificate.start.size},
                 {"labels", certificate.labels},
                 {"covers", certificate.start.covers()},
                 {"extensions", summary.extensions}}},
               {"refutation", nullptr},
               {"strategy", nullptr}};
  if (certificate.refutation) {
    json["refutation"] = {{"budget", certificate.refutation->budget()},
                          {"start_fill", summary.start_fill},
                          {"band", or_null(summary.band)},
                          {"full_layers", or_null(summary.full_layers)},
                          {"nodes", total(summary.tree_nodes)},
                          {"lemmas", total(summary.lemmas)}};
  }
  if (certificate.strategy) {
    json["strategy"] = {{"budget", certificate.strategy->budget()}, {"nodes", total(summary.strategy_nodes)}};
  }
  json["work"] = {{"layer_posets", total(summary.layer_posets)},
                  {"obligations", total(summary.obligations)},
                  {"widest_two_levels", total(summary.widest)}};
  for (int r = 0; r < std::ssize(summary.levels); ++r) json["levels"].push_back(level_json(summary.levels[r], r));
  return json;
}

// The first `count` nodes, level by level from the root. Each one's parent is among them.
std::vector<std::uint32_t> top_of(const Tree& tree, std::size_t count) {
  std::vector<std::uint32_t> ids(tree.size());
  std::iota(ids.begin(), ids.end(), 0);
  count = std::min(count, ids.size());
  std::ranges::partial_sort(ids, ids.begin() + static_cast<std::ptrdiff_t>(count), {},
                            [&](std::uint32_t id) { return std::pair(tree[id].depth, id); });
  ids.resize(count);
  return ids;
}

Json tree_json(const Tree& tree, int count) {
  std::vector<std::uint32_t> descendants(tree.size()), children(tree.size());
  for (std::uint32_t id = tree.size(); id-- > 1;) {
    descendants[tree[id].parent] += descendants[id] + 1;
    ++children[tree[id].parent];
  }
  std::optional<StrategyGraph> index;
  std::vector<std::string> counts;
  if (tree.side() == Side::kStrategy) counts = extensions_at_nodes(index.emplace(tree));
  Json nodes = Json::array();
  for (const std::uint32_t id : top_of(tree, count)) {
    const WidePoset poset = tree.poset(id);
    Json node = {{"id", id},
                 {"level", tree.level(id)},
                 {"extensions", index ? counts[id] : extensions_at(tree, id)},
                 {"covers", poset.covers()},
                 {"children", children[id]},
                 {"descendants", descendants[id]}};
    if (id != 0) {
      node["parent"] = tree[id].parent;
      node["outcome"] = {tree[id].lower, tree[id].upper};
    }
    if (tree[id].lemma) node["lemma"] = true;
    if (index) {
      const auto [u, v] = tree.comparison(id);
      node["comparison"] = {u, v};
      node["successors"] = {or_null(index->edges(id)[0].next), or_null(index->edges(id)[1].next)};
    }
    nodes.push_back(std::move(node));
  }
  return nodes;
}

}  // namespace

std::string summary_json(const DecodedCertificate& certificate, const Summary& summary) {
  return figures(certificate, summary).dump();
}

std::string page_json(const DecodedCertificate& certificate, const Summary& summary, int nodes) {
  Json json = figures(certificate, summary);
  for (const auto* tree : {&certificate.refutation, &certificate.strategy}) {
    if (*tree) json["trees"][name_of((*tree)->side())] = tree_json(**tree, nodes);
  }
  return json.dump();
}

}  // namespace sortcert::explain

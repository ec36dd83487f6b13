#include "solver/cli/json.hpp"

#include <fmt/format.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "runtime/workers.hpp"
#include "solver/cli/version.hpp"
#include "solver/cli/watch.hpp"

namespace sortcert::cli {
namespace {

using Json = nlohmann::ordered_json;

template <typename Value>
Json if_known(bool known, const Value& value) {
  return known ? Json(value) : Json();
}

// Extensions are a string, since most readers of JSON round numbers past 2^53.
Json start_json(const Start& start, const std::string& extensions) {
  return {{"elements", start.poset.size},
          {"names", start.names},
          {"covers", start.poset.covers()},
          {"extensions", if_known(!extensions.empty(), extensions)},
          {"notes", start.notes}};
}

Json decision_json(const Decision& decision) {
  Json levels = Json::array();
  for (const LevelFigures& level : decision.levels) {
    levels.push_back({{"remaining", levels.size()},
                      {"layer", level.layer},
                      {"forward", level.forward},
                      {"sortable", level.sortable},
                      {"lemmas", level.lemmas},
                      {"tree", level.tree}});
  }
  return {{"comparisons", decision.budget},
          {"sortable", decision.sortable},
          {"method", method_name(decision.method)},
          {"band", if_known(decision.band.has_layers(), decision.band.fill.decimal())},
          {"full_layers", if_known(decision.band.has_layers(), decision.band.full_layers)},
          {"taper", if_known(decision.band.has_layers(), decision.band.taper)},
          {"levels", levels}};
}

Json cost_json(const Cost& cost) {
  Json levels = Json::array();
  for (std::size_t r = 0; r < cost.forward.size(); ++r) {
    levels.push_back(
        {{"remaining", r}, {"layer", std::round(cost.layers[r])}, {"forward", std::round(cost.forward[r])}});
  }
  return {{"comparisons", cost.budget},
          {"band", if_known(cost.band.has_layers(), cost.band.fill.decimal())},
          {"full_layers", if_known(cost.band.has_layers(), cost.band.full_layers)},
          {"taper", if_known(cost.band.has_layers(), cost.band.taper)},
          {"prove_seconds", cost.prove_seconds},
          {"check_seconds", cost.check_seconds},
          {"memory_bytes", std::round(cost.memory_bytes)},
          {"disk_bytes", std::round(cost.disk_bytes)},
          {"certificate_bytes", std::round(cost.certificate_bytes)},
          {"uncertainty", cost.uncertainty},
          {"warnings", cost.warnings},
          {"levels", levels}};
}

Json node_json(const NodeCost& cost) {
  return {{"seconds", cost.seconds},
          {"memory_bytes", std::round(cost.memory_bytes)},
          {"disk_bytes", std::round(cost.disk_bytes)},
          {"traffic_bytes", std::round(cost.traffic_bytes)}};
}

Json cluster_json(const ClusterCost& cluster) {
  const TreeFit fit = cluster.tree_fit();
  return {{"nodes", cluster.nodes},
          {"threads", cluster.threads},
          {"prove", node_json(cluster.prove)},
          {"check", node_json(cluster.check)},
          {"least_tree_nodes", std::round(cluster.least_tree_nodes)},
          {"most_tree_nodes", std::round(cluster.most_tree_nodes)},
          {"tree_fits", if_known(fit != TreeFit::kMayNotFit, fit == TreeFit::kFits)}};
}

// ASCII alone, so that no name can steer a terminal. A path need not be UTF-8.
std::string line_of(const Json& object) { return object.dump(-1, ' ', true, Json::error_handler_t::replace) + "\n"; }

}  // namespace

std::string proof_json(const Start& start, const Proof& proof, const Outcome& outcome) {
  const std::optional<double> serial_share = runtime::serial_share();
  Json attempts = Json::array();
  for (const Decision& decision : proof.decisions) attempts.push_back(decision_json(decision));
  return line_of({{"statement", outcome.statement.text()},
                  {"lower", outcome.statement.lower},
                  {"upper", if_known(outcome.statement.upper.has_value(), outcome.statement.upper.value_or(0))},
                  {"certificate", outcome.file.path},
                  {"bytes", if_known(!outcome.file.sha256.empty(), outcome.file.bytes)},
                  {"sha256", if_known(!outcome.file.sha256.empty(), outcome.file.sha256)},
                  {"seconds", outcome.seconds},
                  {"memory_bytes", outcome.peak_memory},
                  {"serial_share", if_known(serial_share.has_value(), serial_share.value_or(0))},
                  {"resumed", proof.resumed},
                  {"version", version()},
                  {"cut_short", proof.cut_short},
                  {"kept", if_known(!outcome.file.kept.empty(), outcome.file.kept)},
                  {"warnings", proof.warnings},
                  {"start", start_json(start, proof.extensions)},
                  {"attempts", attempts}});
}

std::string estimate_json(const Start& start, const Estimate& estimate) {
  Json budgets = Json::array();
  for (const Cost& cost : estimate.budgets) budgets.push_back(cost_json(cost));
  Json object = cost_json(estimate.whole);
  object.update({{"least_seconds", estimate.least_seconds},
                 {"most_seconds", estimate.most_seconds},
                 {"settled", estimate.settled.text()},
                 {"version", version()},
                 {"start", start_json(start, estimate.extensions)},
                 {"budgets", budgets}});
  if (estimate.cluster) object["cluster"] = cluster_json(*estimate.cluster);
  return line_of(object);
}

}  // namespace sortcert::cli

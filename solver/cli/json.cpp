#include "solver/cli/json.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "solver/cli/version.hpp"
#include "solver/poset/extensions.hpp"

namespace sortcert::cli {
namespace {

using Json = nlohmann::ordered_json;

template <typename Value>
Json if_known(bool known, const Value& value) {
  return known ? Json(value) : Json();
}

// Extensions are a string, since most readers of JSON round numbers past 2^53.
Json start_json(const Start& start) {
  return {{"elements", start.poset.size},
          {"names", start.names},
          {"covers", start.poset.covers()},
          {"extensions", extensions(start.poset).str()},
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
          {"levels", levels}};
}

// ASCII alone, so that no name can steer a terminal. A path need not be UTF-8.
std::string line_of(const Json& object) { return object.dump(-1, ' ', true, Json::error_handler_t::replace) + "\n"; }

}  // namespace

std::string method_name(Method method) {
  constexpr std::array kNames{"counting", "merge insertion", "search"};
  return kNames.at(static_cast<std::size_t>(method));
}

std::string proof_json(const Start& start, const Proof& proof, const Outcome& outcome) {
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
                  {"resumed", proof.resumed},
                  {"version", version()},
                  {"start", start_json(start)},
                  {"attempts", attempts}});
}

std::string estimate_json(const Start& start, const Estimate& estimate) {
  Json levels = Json::array();
  for (std::size_t r = 0; r < std::max(estimate.layers.size(), estimate.forward.size()); ++r) {
    const auto at = [r](const std::vector<double>& counts) { return r < counts.size() ? std::round(counts[r]) : 0; };
    levels.push_back({{"remaining", r}, {"layer", at(estimate.layers)}, {"forward", at(estimate.forward)}});
  }
  return line_of({{"comparisons", estimate.budget},
                  {"band", if_known(estimate.band.has_layers(), estimate.band.fill.decimal())},
                  {"full_layers", if_known(estimate.band.has_layers(), estimate.band.full_layers)},
                  {"prove_seconds", estimate.prove_seconds},
                  {"check_seconds", estimate.check_seconds},
                  {"memory_bytes", std::round(estimate.memory_bytes)},
                  {"disk_bytes", std::round(estimate.disk_bytes)},
                  {"certificate_bytes", std::round(estimate.certificate_bytes)},
                  {"warnings", estimate.warnings},
                  {"version", version()},
                  {"start", start_json(start)},
                  {"levels", levels}});
}

}  // namespace sortcert::cli

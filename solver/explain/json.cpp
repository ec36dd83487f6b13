// The keys are those that docs/explaining.md lists.
#include "solver/explain/json.hpp"

#include <fmt/format.h>

#include <cmath>
#include <limits>
#include <nlohmann/json.hpp>

#include "format/check_cost.hpp"
#include "solver/explain/text.hpp"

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

Json cost_json(const DecodedCertificate& certificate, int threads) {
  const format::CheckCost cost = format::check_cost(certificate.file.certificate, threads);
  return {{"threads", threads},
          {"processor_seconds", cost.seconds},
          {"memory_bytes", std::ceil(cost.memory)},
          {"memory_bytes_with_work_dir", std::ceil(cost.memory_with_work_dir)},
          {"disk_bytes", std::ceil(cost.disk)}};
}

std::string without_markup(const Json& json) { return replaced(json.dump(), {{"<", "\\u003c"}}); }

}  // namespace

std::string summary_json(const DecodedCertificate& certificate, const Summary& summary, int threads) {
  Json json = figures(certificate, summary);
  json["check_estimate"] = cost_json(certificate, threads);
  return json.dump();
}

std::string json_for_page(const std::string& text) { return without_markup(text); }
std::string json_for_page(const std::vector<std::string>& texts) { return without_markup(texts); }

}  // namespace sortcert::explain

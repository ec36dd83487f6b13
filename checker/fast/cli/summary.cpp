#include "checker/fast/cli/summary.hpp"

#include <boost/algorithm/string/replace.hpp>
#include <nlohmann/json.hpp>

#include "checker/fast/identity.hpp"

namespace sortcert::checker {
namespace {

using Json = nlohmann::ordered_json;

Json text_or_null(const std::string& text) { return text.empty() ? Json() : Json(text); }

double in_seconds(std::uint64_t milliseconds) { return static_cast<double>(milliseconds) / 1000; }

Json rows_of(const std::vector<FinishedSet>& sets, SetKind kind) {
  Json rows = Json::array();
  for (const FinishedSet& set : sets) {
    if (set.kind != kind) continue;
    Json row = {{"remaining", set.level}, {"size", set.size}};
    if (kind == SetKind::kObligations) row["lemmas"] = set.lemmas;
    row["seconds"] = in_seconds(set.milliseconds);
    rows.push_back(row);
  }
  return rows;
}

}  // namespace

std::string Summary::json() const {
  const Json object = {{"verdict", text_or_null(verdict)},
                       {"statement", text_or_null(statement)},
                       {"error", text_or_null(error)},
                       {"sha256", text_or_null(sha256)},
                       {"version", identity()},
                       {"start", text_or_null(start)},
                       {"resumed", !resumed_from.empty()},
                       {"seconds", in_seconds(milliseconds)},
                       {"layers", rows_of(sets, SetKind::kLayer)},
                       {"obligations", rows_of(sets, SetKind::kObligations)},
                       {"source", source_digest()},
                       {"resumed_from", resumed_from},
                       {"processor_seconds", in_seconds(processor_milliseconds)},
                       {"serial_share", serial_share ? Json(*serial_share) : Json()}};
  // Scripts search for text such as `"verdict": null`, and only the form with line breaks has those spaces.
  std::string text = object.dump(/*indent=*/0, ' ', /*ensure_ascii=*/true);
  boost::replace_all(text, ",\n", ", ");
  std::erase(text, '\n');
  return text + "\n";
}

}  // namespace sortcert::checker

// The program as data. docs/tools.md lists the keys.
#include <nlohmann/json.hpp>

#include "solver/explain/export/writers.hpp"

namespace sortcert::explain {

std::string as_json(const DecodedCertificate& certificate, const Program& program) {
  using Json = nlohmann::ordered_json;
  Json steps = Json::array();
  for (const Program::Step& step : program.steps) {
    steps.push_back({{"compare", {step.first, step.second}}, {"next", step.next}, {"move", step.move}});
  }
  steps[Program::kEnd] = nullptr;
  Json moves = Json::array();
  for (const Relabelling& move : program.moves) moves.push_back({{"turns", move.dual}, {"from", move.source}});

  Json whole = {{"format", "sortcert-strategy"},
                {"version", 1},
                {"sha256", certificate.file.sha256},
                {"elements", certificate.start.size},
                {"labels", certificate.labels},
                {"covers", certificate.start.covers()},
                {"budget", certificate.tree(Side::kStrategy).budget()},
                {"first_move", program.first_move},
                {"first_step", program.first_step}};
  whole["steps"] = std::move(steps);
  whole["moves"] = std::move(moves);
  return whole.dump() + "\n";
}

}  // namespace sortcert::explain

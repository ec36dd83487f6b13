// A certificate as JSON, for scripts and for the report's page. Counts of extensions are strings of digits, since
// they outgrow a double.
#pragma once

#include <string>

#include "solver/explain/summary.hpp"

namespace sortcert::explain {

std::string summary_json(const DecodedCertificate& certificate, const Summary& summary);

// The summary, with the `nodes` highest nodes of each tree under the key "trees".
std::string page_json(const DecodedCertificate& certificate, const Summary& summary, int nodes);

}  // namespace sortcert::explain

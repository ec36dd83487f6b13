// A certificate's figures as JSON, for scripts. Counts of extensions are strings of digits: they outgrow a double.
#pragma once

#include <string>

#include "solver/explain/summary.hpp"

namespace sortcert::explain {

// The cost of a check is estimated for this many threads.
std::string summary_json(const DecodedCertificate& certificate, const Summary& summary, int threads);

// A string, or a list of them, with no "<" that could end the element of a page that holds it.
std::string json_for_page(const std::string& text);
std::string json_for_page(const std::vector<std::string>& texts);

}  // namespace sortcert::explain

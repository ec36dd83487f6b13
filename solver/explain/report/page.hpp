// The report as one HTML page that loads nothing.
#pragma once

#include <optional>
#include <string>

#include "solver/explain/summary.hpp"

namespace sortcert::explain {

constexpr std::string_view kPageSignature = "<!DOCTYPE html>\n<!-- A sortcert report -->";

// `file_name` is the certificate's, for the command that checks it and for the figures that the reader saves.
// `most_nodes` is as in ReportOptions.
std::string page_of(const DecodedCertificate& certificate, const Summary& summary, const std::string& file_name,
                    std::optional<int> most_nodes);

}  // namespace sortcert::explain

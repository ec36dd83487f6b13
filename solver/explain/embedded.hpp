// The files of the report's page, by their paths from the top of the source tree.
#pragma once

#include "runtime/embedded.hpp"

namespace sortcert::explain {

const runtime::EmbeddedFiles& embedded_files();

inline std::string_view embedded(std::string_view path) { return embedded_files().at(path); }

}  // namespace sortcert::explain

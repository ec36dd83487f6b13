// The files of the report's page, by their paths from the top of the source tree.
#pragma once

#include "runtime/embedded.hpp"

namespace sortcert::explain {

const runtime::EmbeddedFiles& embedded_files();

}  // namespace sortcert::explain

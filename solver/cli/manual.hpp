// The man page and the completion script, which the build makes from the help: see cmake/manual.cmake.
#pragma once

#include "runtime/embedded.hpp"

namespace sortcert::cli {

// By their paths under share/.
const runtime::EmbeddedFiles& manual_files();

}  // namespace sortcert::cli

// What --version says.
#pragma once

#include <string>

namespace sortcert::cli {

std::string version();

// The text of --version. CLI11's version is passed in, so that one file alone includes that library.
std::string version_text(const std::string& cli11);

}  // namespace sortcert::cli

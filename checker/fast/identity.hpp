// Which program this is.
#pragma once

#include <string>

namespace sortcert::checker {

// Of all the project's source that the checker is built from. docs/fast-checker.md has the command that recomputes it.
std::string source_digest();

// The first line of the log, without its "c ".
std::string identity();

}  // namespace sortcert::checker

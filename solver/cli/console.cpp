#include "solver/cli/console.hpp"

#include "runtime/files.hpp"
#include "runtime/text.hpp"

namespace sortcert::cli {

void Console::print(const std::string& text) const {
  if (stream_ != nullptr) runtime::print(stream_, text);
}

void Console::comment(const std::string& line) const {
  if (!quiet_) print("c " + runtime::printable(line) + "\n");
}

void complain(const std::string& message) { runtime::complain("sortcert", message); }

}  // namespace sortcert::cli

// The forerunner of sortcert, from which the build makes the manual. Whatever its arguments, it prints the whole help.
#include "runtime/files.hpp"
#include "solver/cli/command_line.hpp"
#include "solver/cli/manual.hpp"

const sortcert::runtime::EmbeddedFiles& sortcert::cli::manual_files() {
  static const runtime::EmbeddedFiles none;
  return none;
}

int main() { sortcert::runtime::print(stdout, sortcert::cli::whole_help()); }

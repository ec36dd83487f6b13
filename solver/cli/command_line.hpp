// From the words of a call to the command that they ask for; and the help.
#pragma once

#include <memory>
#include <string>

#include "solver/cli/command.hpp"

namespace sortcert::cli {

struct Call {
  std::unique_ptr<Command> command;  // with its arguments in place; null if the call only asks for `text`
  std::string text;                  // help or versions
};

// Throws Error with kUsage.
Call parse_command_line(int argc, const char* const* argv);

// The help of the program and of every command, in the form that help2man and cmake/completion.awk read.
std::string whole_help();

}  // namespace sortcert::cli

// A command of sortcert. Each has a file in commands/, and a line in commands.cpp.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "runtime/ranks.hpp"
#include "solver/cli/arguments.hpp"

namespace sortcert::cli {

class Command {
 public:
  struct Description {
    std::string name;
    std::string summary;
    std::vector<std::string> examples;
    bool on_every_rank = false;  // otherwise the leading rank runs it alone
  };

  Command() = default;
  Command(const Command&) = delete;
  Command& operator=(const Command&) = delete;
  virtual ~Command() = default;

  [[nodiscard]] virtual Description describe() const = 0;
  virtual void declare(Arguments& arguments) = 0;

  // Is called once the declared arguments have their values. A failure is an exception.
  virtual void run(runtime::Ranks& ranks) = 0;
};

// In the order of the help.
std::vector<std::unique_ptr<Command>> all_commands();

}  // namespace sortcert::cli

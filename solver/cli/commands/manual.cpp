// sortcert manual and sortcert completion: print what the build has made from the help.
#include "solver/cli/manual.hpp"

#include <utility>

#include "runtime/files.hpp"
#include "solver/cli/command.hpp"

namespace sortcert::cli {
namespace {

class PrintCommand final : public Command {
 public:
  PrintCommand(Description description, std::string path)
      : description_(std::move(description)), path_(std::move(path)) {}

  [[nodiscard]] Description describe() const override { return description_; }

  void declare(Arguments& /*arguments*/) override {}

  void run(runtime::Ranks& /*ranks*/) override {
    if (!manual_files().contains(path_)) throw Error(Status::kBadInput, "this program was built without help2man");
    runtime::print(stdout, manual_files().at(path_));
  }

 private:
  Description description_;
  std::string path_;
};

}  // namespace

std::unique_ptr<Command> manual_command() {
  const Command::Description description{
      .name = "manual", .summary = "Print the man page", .examples = {"sortcert manual | man -l -"}};
  return std::make_unique<PrintCommand>(description, "man/man1/sortcert.1");
}

std::unique_ptr<Command> completion_command() {
  const Command::Description description{.name = "completion",
                                         .summary = "Print a completion script for bash",
                                         .examples = {"source <(sortcert completion)"}};
  return std::make_unique<PrintCommand>(description, "bash-completion/completions/sortcert");
}

}  // namespace sortcert::cli

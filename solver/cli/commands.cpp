// The list of commands.
#include "solver/cli/command.hpp"

namespace sortcert::cli {

std::unique_ptr<Command> prove_command();
std::unique_ptr<Command> estimate_command();
std::unique_ptr<Command> combine_command();
std::unique_ptr<Command> inspect_command();
std::unique_ptr<Command> report_command();
std::unique_ptr<Command> play_command();
std::unique_ptr<Command> export_command();
std::unique_ptr<Command> archive_command();
std::unique_ptr<Command> manual_command();
std::unique_ptr<Command> completion_command();

std::vector<std::unique_ptr<Command>> all_commands() {
  std::vector<std::unique_ptr<Command>> commands;
  for (const auto make : {
           prove_command,
           estimate_command,
           combine_command,
           inspect_command,
           report_command,
           play_command,
           export_command,
           archive_command,
           manual_command,
           completion_command,
       }) {
    commands.push_back(make());
  }
  return commands;
}

}  // namespace sortcert::cli

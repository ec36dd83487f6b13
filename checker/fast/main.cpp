// sortcheck: a check in one process.
#include "checker/fast/cli/command.hpp"

int main(int argc, char** argv) {
  sortcert::runtime::Ranks alone;
  return sortcert::checker::run_command(argc, argv, alone);
}

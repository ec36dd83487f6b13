// sortcheck-mpi: the same check, shared among the ranks of an MPI job.
#include "checker/fast/cli/command.hpp"
#include "runtime/mpi/world.hpp"

int main(int argc, char** argv) {
  sortcert::runtime::World world(argc, argv, "sortcheck");
  return sortcert::checker::run_command(argc, argv, world);
}

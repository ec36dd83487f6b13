// sortcert-mpi: every rank runs sortcert's own command line.
#include "runtime/mpi/world.hpp"
#include "solver/cli/run.hpp"

int main(int argc, char** argv) {
  sortcert::runtime::World world(argc, argv, "sortcert");
  return sortcert::cli::run(argc, argv, world);
}

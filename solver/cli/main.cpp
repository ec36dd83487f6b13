// The entry point of sortcert.
#include "solver/cli/run.hpp"

int main(int argc, char** argv) {
  sortcert::runtime::Ranks alone;
  return sortcert::cli::run(argc, argv, alone);
}

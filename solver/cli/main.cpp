#include "solver/cli/run.hpp"

int main(int argc, char** argv) { return sortcert::cli::run(argc, argv); }

// The whole of sortcheck, and of each rank of sortcheck-mpi.
#pragma once

#include "runtime/ranks.hpp"

namespace sortcert::checker {

// Returns the exit status. After SIGINT, SIGTERM, SIGHUP or SIGUSR1 the process dies of that signal instead.
int run_command(int argc, const char* const* argv, runtime::Ranks& ranks);

}  // namespace sortcert::checker

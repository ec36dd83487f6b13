// The sortcert program, as a function.
#pragma once

#include "runtime/ranks.hpp"

namespace sortcert::cli {

// Every rank calls this with the same arguments. Returns the exit status, or dies of the signal that stopped the run.
int run(int argc, const char* const* argv, runtime::Ranks& ranks);

}  // namespace sortcert::cli

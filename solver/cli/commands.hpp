// The two commands that search. Both throw format::Error or Stopped.
#pragma once

#include "solver/cli/request.hpp"
#include "solver/cli/run.hpp"

namespace sortcert::cli {

void run_prove(const Request& request, const Role& role);
void run_estimate(const Request& request, const Role& role);

}  // namespace sortcert::cli

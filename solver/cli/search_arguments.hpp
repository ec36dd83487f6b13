// The arguments that prove and estimate share.
#pragma once

#include <optional>
#include <string>

#include "solver/cli/arguments.hpp"
#include "solver/cli/start.hpp"
#include "solver/driver/options.hpp"

namespace sortcert::cli {

struct SearchArguments {
  void declare(Arguments& arguments);

  StartArguments start;
  Options options;
  std::optional<double> time_limit;  // in seconds
  bool json = false;
  bool quiet = false;
};

// --threads and --memory.
void declare_resources(Arguments& arguments, RunOptions& options);

}  // namespace sortcert::cli

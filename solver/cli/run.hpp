// The sortcert program, as a function.
#pragma once

#include <functional>
#include <string>

#include "solver/options.hpp"

namespace sortcert::cli {

// This process's part in a distributed run. Every process calls run() with the same arguments.
struct Role {
  Cluster* cluster = nullptr;
  bool leads = true;  // only the leader prints and writes the certificate
  // Gets each failure, on the process that met it, in place of standard error: the others may be waiting.
  std::function<void(int status, const std::string& message)> fail;
};

// Returns the exit status. After SIGINT or SIGTERM it does not return: the process dies of that signal.
int run(int argc, const char* const* argv, const Role& role = {});

}  // namespace sortcert::cli

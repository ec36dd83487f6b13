// The sortcert program, as a function.
#pragma once

#include <functional>
#include <string>

#include "solver/options.hpp"

namespace sortcert::cli {

// This process's part in a distributed run. Every process calls run() with the same arguments.
struct Role {
  Cluster* cluster = nullptr;
  bool leads = true;  // only the leader reads the start, prints, and writes the certificate
  // This process's share of its machine, unless --threads and --memory say otherwise. 0: all of it.
  int threads = 0;
  std::uint64_t memory = 0;
  // Is told how this process has ended, in place of standard error: the others may be waiting. Returns the run's
  // status.
  std::function<int(int status, const std::string& message)> end;
};

// Returns the exit status. After SIGINT or SIGTERM it does not return: the process dies of that signal.
int run(int argc, const char* const* argv, const Role& role = {});

}  // namespace sortcert::cli

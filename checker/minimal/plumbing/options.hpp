// The command line, as docs/checkers.md describes it.
#pragma once

#include <optional>
#include <string>

#include "../statement.hpp"
#include "threads.hpp"

// The statement of --expect: least <= subject <= most.
struct Expected {
  std::string subject;                       // S(n) or S(P), unless there are chains.
  std::optional<std::array<int, 2>> chains;  // The a and b of M(a,b).
  int least = 0;
  std::optional<int> most;

  bool follows_from(const Poset& start, const Bounds& bounds) const;
};

struct Options {
  std::string file;
  std::optional<Expected> expected;
  std::string only;      // "upper", "lower" or empty.
  std::string work_dir;  // Or empty.
  Threads threads;
  std::string answer;  // For --help and --version: what to print, in place of a check.
};

Options read_options(int argc, char** argv);

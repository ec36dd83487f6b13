#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace sortcert::checker {

struct Arguments {
  std::string file, work_dir;
  std::optional<std::string> expect;
  int threads = 1;
  std::uint64_t memory = 0, save_every = 120;
  bool json = false, quiet = false;
  std::string help;  // what --help or --version asks to print, in place of a check
};

// Throws format::Error with kUsage.
Arguments parse_arguments(int argc, const char* const* argv, const std::string& version);

}  // namespace sortcert::checker

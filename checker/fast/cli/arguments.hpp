// The command line of sortcheck.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "checker/fast/cli/expectation.hpp"
#include "checker/fast/options.hpp"
#include "runtime/ranks.hpp"

namespace sortcert::checker {

constexpr const char* kProgram = "sortcheck";

struct Arguments {
  // `words` follow the program's name. Returns the text to print if they ask for help or the version, and otherwise
  // nothing. Throws Error with kUsage; `json` is then set if it was understood.
  std::optional<std::string> parse(std::vector<std::string> words, const runtime::Ranks& ranks);

  std::string path;
  std::optional<Expectation> expected;
  std::optional<Bound> only;
  Options options;
  bool json = false;
  bool quiet = false;
};

}  // namespace sortcert::checker

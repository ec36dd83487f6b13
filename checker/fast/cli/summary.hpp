// What --json prints.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "checker/fast/options.hpp"

namespace sortcert::checker {

// An empty text is not known, or does not apply.
struct Summary {
  std::string verdict;
  std::string statement;
  std::string error;
  std::string sha256;
  std::string start;
  std::vector<std::string> resumed_from;  // source digests
  std::uint64_t milliseconds = 0;
  std::uint64_t processor_milliseconds = 0;
  std::optional<double> serial_share;  // of rank 0
  std::vector<FinishedSet> sets;

  // One object, on one line.
  [[nodiscard]] std::string json() const;
};

}  // namespace sortcert::checker

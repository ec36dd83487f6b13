// What prove() would cost, from a sample of the search.
#pragma once

#include <string>
#include <vector>

#include "solver/driver/options.hpp"

namespace sortcert {

// The counts are the same on every machine; the times are this machine's.
struct Estimate {
  int budget = 0;
  Band band;                   // the one given, or the one that prove() would choose
  std::vector<double> layers;  // posets by level
  std::vector<double> forward;
  double prove_seconds = 0;
  double check_seconds = 0;
  double memory_bytes = 0;
  double disk_bytes = 0;
  double certificate_bytes = 0;
  std::vector<std::string> warnings;
};

// For options.comparisons, or else for the counting bound.
Estimate estimate(const Poset& start, const Options& options);

}  // namespace sortcert

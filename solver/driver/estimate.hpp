// What prove() would cost with the same options.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "solver/driver/cluster.hpp"
#include "solver/driver/options.hpp"

namespace sortcert {

struct Estimate {
  std::string extensions;     // of the start, as in a Proof
  format::Statement settled;  // by the methods that take seconds, which are run and not priced
  std::vector<Cost> budgets;  // those that they leave to the exact search, in its order

  // If all of those are refuted. Its budget, band and levels are those of the first.
  Cost whole;
  // The time to prove, with the first budget alone at its best, and with all of them at their worst.
  double least_seconds = 0;
  double most_seconds = 0;

  std::optional<ClusterCost> cluster;  // if nodes were given, and a long search is needed
};

// Leaves the work directory alone, and heeds no deadline. With `nodes`, the memory and disk of this machine draw no
// warning.
Estimate estimate(const WidePoset& start, const Options& options, std::optional<int> nodes = std::nullopt);
inline Estimate estimate(const Poset& start, const Options& options) {
  return estimate(WidePoset::from(start), options);
}

}  // namespace sortcert

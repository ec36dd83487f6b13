// From a forecast of classes to time, memory, disk and certificate size.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "solver/plan/forecast.hpp"

namespace sortcert {

// Of the exact search of one budget, if it ends in a refutation. The counts are the same on every machine; the times
// are this machine's.
struct Cost {
  int budget = 0;
  Band band;
  std::vector<double> layers;  // posets by level
  std::vector<double> forward;
  double threads = 1;  // on all ranks
  double prove_seconds = 0;
  double check_seconds = 0;
  double held_bytes = 0;          // on all ranks: the filters, the memo and the tree, which cannot spill
  double stored_bytes = 0;        // on all ranks: the most that a work directory takes
  double memory_bytes = 0;        // of a rank, within the budget if that is possible
  double least_memory_bytes = 0;  // the part of that which cannot spill
  double disk_bytes = 0;
  double certificate_bytes = 0;
  double uncertainty = 1;  // the factor by which the figures may well be off, either way
  std::vector<std::string> warnings;

  // A memory budget that leaves room for the error of the prediction.
  [[nodiscard]] std::uint64_t advised_memory() const;
};

// What a run that needs no search takes.
Cost least_cost(int budget);

Cost price(const SearchContext& context, const Poset& start, int budget, const Forecast& plan);

}  // namespace sortcert

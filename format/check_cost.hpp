// What a check by sortcheck is likely to cost, from the sizes that a certificate declares. No verdict depends on it.
#pragma once

#include <vector>

#include "format/certificate.hpp"

namespace sortcert::format {

// All are estimates, and are too high by as much as the declared obligations are.
struct CheckCost {
  double seconds = 0;  // of processor time, summed over the threads; within a factor of about 2 on a recent core

  // In bytes. The first two are budgets that suffice for --memory, on each rank.
  double memory = 0;
  double memory_with_work_dir = 0;
  double disk = 0;  // in the work directory, of all ranks

  // The parts of `seconds` that it takes to derive B_r and O_r, by level.
  std::vector<double> layer_seconds;
  std::vector<double> obligation_seconds;
};

CheckCost check_cost(const Certificate& certificate, int threads, int ranks = 1);

// The memory that is spent before any set is derived: on the program, its threads and the certificate.
std::uint64_t check_overhead(const Certificate& certificate, int threads, int ranks);

}  // namespace sortcert::format

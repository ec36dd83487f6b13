// The sweep, on a weighted sample of each level.
#pragma once

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <vector>

#include "solver/plan/band.hpp"
#include "solver/search/monitor.hpp"
#include "solver/search/team.hpp"

namespace sortcert {

inline double total(const std::vector<double>& levels) { return std::accumulate(levels.begin(), levels.end(), 0.0); }

// The work of expanding a poset, in units of listing and counting one down-set of a narrow poset.
double expansion_work(int elements, double down_sets);

struct Sample {
  std::vector<double> classes;  // by level
  std::vector<double> work;
  // By level, on one thread, here and now. Work leaves out the keys of symmetric posets, which slow the top levels.
  std::vector<double> seconds;

  [[nodiscard]] double seconds_per_work() const { return total(seconds) / std::max(total(work), 1.0); }
};

// Expands about `most` posets a level, and is exact for as long as the levels are no larger, except that it takes
// every poset in scope to be excluded.
Sample sample_sweep(Team& team, Monitor& monitor, const Poset& start, int budget, const Band& band, std::size_t most);

}  // namespace sortcert

// Predicts the size of a search from a sample of it, and chooses the band. The same on every machine.
#pragma once

#include <vector>

#include "solver/plan/band.hpp"
#include "solver/search/job.hpp"

namespace sortcert {

struct Forecast {
  Band band;
  std::vector<double> layers, forward;           // classes by level
  std::vector<double> layer_work, forward_work;  // of expanding them, in units of a small forward poset

  [[nodiscard]] double work() const;
};

// Keeps to what the job's options say of search, band and full layers.
Forecast forecast(Job& job, const Poset& start, int budget);

}  // namespace sortcert

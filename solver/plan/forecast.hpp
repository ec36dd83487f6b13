// Predicts the size of a search and chooses its band, alike on every machine.
#pragma once

#include <vector>

#include "solver/plan/band.hpp"
#include "solver/plan/sample.hpp"
#include "solver/search/job.hpp"

namespace sortcert {

struct Forecast {
  Band band;
  std::vector<double> layers, layer_work;  // by level
  Sample sweep;

  [[nodiscard]] double work() const { return total(layer_work) + total(sweep.work); }
};

// Keeps to what the job's options say of search, band and full layers. Otherwise it takes the band with the least work,
// for the checker as for the solver: a layer's class costs both some 3 times what a poset of the sweep does.
Forecast forecast(Job& job, const Poset& start, int budget);

}  // namespace sortcert

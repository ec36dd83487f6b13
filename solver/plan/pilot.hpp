// Predicts the layers of any band from the exact layers of a very narrow one.
#pragma once

#include <vector>

#include "solver/plan/band.hpp"
#include "solver/search/job.hpp"

namespace sortcert {

class Pilot {
 public:
  Pilot(const Job& job, const Poset& start, int budget);

  // Classes by level.
  [[nodiscard]] std::vector<double> layers(const Band& band) const;

 private:
  std::vector<double> sizes_;
};

}  // namespace sortcert

// Predicts the layers of any band from the exact layers of a very narrow one.
#pragma once

#include <vector>

#include "solver/plan/band.hpp"
#include "solver/search/context.hpp"

namespace sortcert {

class Pilot {
 public:
  Pilot(SearchContext& context, const Poset& start, int budget);

  // Classes by level.
  [[nodiscard]] std::vector<double> layers(const Band& band) const;

 private:
  std::vector<double> sizes_;
};

}  // namespace sortcert

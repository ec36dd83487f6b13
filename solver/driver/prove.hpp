// From a start to its certificate.
#pragma once

#include <optional>
#include <vector>

#include "format/certificate.hpp"
#include "solver/driver/bound.hpp"
#include "solver/driver/options.hpp"

namespace sortcert {

struct Proof {
  format::Certificate certificate;  // without names
  std::vector<Decision> decisions{};
  bool resumed = false;
};

// Throws Error (kUsage for bad options, kBadInput for a refused work directory, kResources) or Stopped.
Proof prove(const Poset& start, const Options& options);

// The answer, if counting or merge insertion gives it.
std::optional<Bound> without_search(const Poset& start, int budget);

}  // namespace sortcert

// The best bounds on one start, with their proofs.
#pragma once

#include <string>
#include <vector>

#include "format/certificate.hpp"
#include "solver/driver/bound.hpp"

namespace sortcert {

struct Proof {
  format::Certificate certificate;  // without names
  std::vector<Decision> decisions;  // by rising budget
  std::string extensions;           // of the start, in decimal; empty if they were not counted
  std::vector<std::string> warnings;
  bool resumed = false;
  bool cut_short = false;  // the run ended before it had done what was asked

  [[nodiscard]] bool empty() const { return decisions.empty(); }
  [[nodiscard]] bool refutes(int budget) const {
    return certificate.refutation && certificate.refutation->budget >= budget;
  }
  [[nodiscard]] bool sorts_in(int budget) const {
    return certificate.strategy && certificate.strategy->budget <= budget;
  }
  [[nodiscard]] bool decides(int budget) const { return refutes(budget) || sorts_in(budget); }

  // Takes the bound unless a better one is there, and says whether it did.
  bool add(Bound bound);
};

}  // namespace sortcert

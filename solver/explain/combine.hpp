// The best bounds of several certificates, as one.
#pragma once

#include <string>
#include <vector>

#include "format/certificate.hpp"

namespace sortcert::explain {

struct Combined {
  format::Certificate certificate;
  std::string refutation_from;  // the path that gave each proof; empty if there is none
  std::string strategy_from;
};

// The refutation of the highest budget and the strategy of the lowest; on a tie, the earlier one. The starts may differ
// in their labels. The result has the labels and names of the first file that has names, or else of the first.
//
// There is at least one path. Throws Error: kBadInput for an unreadable file or another start, kRejected for a
// misshapen tree or bounds that contradict each other. It does not check the proofs.
Combined combine(const std::vector<std::string>& paths);

}  // namespace sortcert::explain

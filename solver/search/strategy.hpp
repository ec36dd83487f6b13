// The Prover's winning comparisons, as a strategy in the labels of the start poset.
#pragma once

#include "format/certificate.hpp"
#include "solver/search/prover.hpp"

namespace sortcert {

// The Prover must have found `start` sortable in `budget`.
std::vector<format::Node> strategy_nodes(Team& team, Monitor& monitor, const Prover& prover, const Poset& start,
                                         int budget);

}  // namespace sortcert

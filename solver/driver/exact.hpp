// The two exact searches. For both, the start must have more than one extension and at most 2^budget.
#pragma once

#include <optional>

#include "solver/driver/bound.hpp"
#include "solver/plan/forecast.hpp"
#include "solver/search/choices.hpp"
#include "solver/search/context.hpp"

namespace sortcert {

// The Prover alone, which gives up at `most_nodes`. When it is scouting it can only find a strategy.
std::optional<Bound> search_depth_first(SearchContext& context, const Poset& start, int budget, Breadth breadth,
                                        std::uint64_t most_nodes);

// The layers, the sweep and the repair, from where the store has got to.
Bound search_by_levels(SearchContext& context, const Poset& start, int budget, const Forecast& plan);

}  // namespace sortcert

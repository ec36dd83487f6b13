// What the driver keeps in a work directory. A bound stays there, so that neither a later budget nor a failed write can
// lose it.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "solver/driver/bound.hpp"
#include "solver/driver/options.hpp"
#include "solver/search/context.hpp"

namespace sortcert {

// The line that names a run in its work directory: all that decides the bytes of its bounds.
std::string job_line(const WidePoset& start, const Options& options);

// All ranks call these together.
void save_bound(SearchContext& context, const Bound& bound);
std::optional<Bound> load_bound(SearchContext& context, int budget);

// The plan of the exact search that is under way, or else a new one. save_plan() comes as that search begins.
Forecast current_plan(SearchContext& context, const PlanOptions& options, const Poset& start, int budget);
void save_plan(Store& store, const Band& band);

// The searches that may end without an answer, and the most work with which each has done so.
enum class Trial { kDepthFirst, kScouting, kGuided };
SavedNumber& failed_effort(Store& store, int budget, Trial trial);

// On the leading rank. The state is empty where there is none.
void save_guided_state(Store& store, int budget, std::string_view state);
std::string load_guided_state(Store& store, int budget);

}  // namespace sortcert

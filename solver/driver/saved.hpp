// What the driver keeps in a work directory. A bound stays there, so that neither a later budget nor a failed write can
// lose it.
#pragma once

#include <optional>
#include <string>

#include "solver/driver/bound.hpp"
#include "solver/driver/options.hpp"
#include "solver/search/context.hpp"

namespace sortcert {

// The line that names a run in its work directory: all that decides the bytes of its bounds.
std::string job_line(const Poset& start, const Options& options);

// All ranks call these together.
void save_bound(SearchContext& context, const Bound& bound);
std::optional<Bound> load_bound(SearchContext& context, int budget);

}  // namespace sortcert

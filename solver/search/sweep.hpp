// The forward sweep: every poset that default answers reach from the start, level by level.
#pragma once

#include <cstdint>
#include <vector>

#include "solver/search/layers.hpp"

namespace sortcert {

// Leaves an edge log for each level in the store, and returns the number of classes at each.
// Goes on from where the store has got to.
std::vector<std::uint64_t> sweep(Passes& passes, Layers& layers, Key start, int budget);

}  // namespace sortcert

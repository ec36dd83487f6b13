// The backward search, and what the forward search keeps of it.
#pragma once

#include <functional>
#include <vector>

#include "solver/search/passes.hpp"
#include "solver/store/filter.hpp"

namespace sortcert {

// The forward search asks only a filter of each layer. A false "present" makes it refute by itself a poset that the
// checker will find excluded, which does no harm.
struct Layers {
  std::vector<format::Layer> claims;  // for every level of the budget, or none
  std::vector<Filter> filters;

  // From how many extensions on a poset of the search is in scope. None of them passes the bound on edges.
  [[nodiscard]] Count least(int level) const { return claims.empty() ? ~Count{0} : claims[level].least_extensions; }
};

using LayerVisitor = std::function<void(int level, const std::vector<Block>& classes)>;

// Derives the layers for `claims`, or goes on from where the store has got to, and fills in their sizes.
// `visit` sees each layer that is derived.
Layers derive_layers(Passes& passes, std::vector<format::Layer> claims, const LayerVisitor& visit = {});

}  // namespace sortcert

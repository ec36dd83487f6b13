// The backward search, and what the forward search keeps of it.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "solver/search/passes.hpp"
#include "solver/store/filter.hpp"

namespace sortcert {

// The forward search asks only a filter of each layer. A false "present" makes it refute by itself a poset that the
// checker will find excluded, which does no harm. The filters lie in the store, and are held only while they are asked.
class Layers {
 public:
  std::vector<format::Layer> claims;  // for every level of the budget, or none

  // From how many extensions on a poset of the search is in scope. None of them passes the bound on edges.
  [[nodiscard]] Count least(int level) const { return claims.empty() ? ~Count{0} : claims[level].least_extensions; }

  // Holds the filters of these finished levels, and lets the others go.
  void hold(Passes& passes, int lowest, int highest);
  void release();
  // By level. One that is not held is empty.
  [[nodiscard]] std::span<Filter> filters() { return filters_; }

 private:
  std::vector<Filter> filters_ = std::vector<Filter>(format::kMaxRefutationBudget + 1);
};

using LayerVisitor = std::function<void(int level, const std::vector<Block>& classes)>;

// Derives the layers for `claims`, or goes on from where the store has got to, and fills in their sizes.
// `visit` sees each layer that is derived.
Layers derive_layers(Passes& passes, std::vector<format::Layer> claims, const LayerVisitor& visit = {});

}  // namespace sortcert

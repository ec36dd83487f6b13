// The layers of a certificate, derived again in memory, for tools that ask about one poset at a time.
#pragma once

#include <memory>
#include <vector>

#include "solver/poset/poset.hpp"
#include "solver/search/run_options.hpp"

namespace sortcert {

class Exclusion {
 public:
  // Costs as much as the backward search did. Throws Error if a layer's size is not the one claimed.
  Exclusion(int elements, const std::vector<format::Layer>& claims, const RunOptions& options);

  [[nodiscard]] bool excluded(const Poset& poset, int level) const;

 private:
  struct Layers;
  std::shared_ptr<const Layers> layers_;
};

}  // namespace sortcert

// The winning comparisons of the classes that a strategy passes through, collected from the Prover's homes.
#pragma once

#include <utility>

#include "solver/search/prover.hpp"

namespace sortcert {

// It is as large as the strategy, and every rank has all of it.
class WinningComparisons {
 public:
  // The Prover has found the start sortable. All ranks call it together.
  WinningComparisons(const Homes& homes, Monitor& monitor, const Prover& prover, Key start);

  // The two outcomes, for the start or for any such outcome but the chain.
  [[nodiscard]] std::pair<Key, Key> of(Key key) const;

 private:
  KeyTable classes_;
  std::vector<std::array<std::uint32_t, 2>> outcomes_;
};

}  // namespace sortcert

// What the checker makes of a strategy.
#pragma once

#include <optional>
#include <string>

#include "tests/support/checked.hpp"

namespace sortcert::test {

// The upper bound that the checker verifies, or -1 if there is no strategy. It throws if the strategy is wrong.
inline int verified_bound(const WidePoset& start, const std::optional<format::Strategy>& strategy) {
  if (!strategy) return -1;
  format::Certificate certificate;
  certificate.start.below = start.masks();
  certificate.strategy = strategy;
  const std::string statement = checked(certificate);
  return std::stoi(statement.substr(statement.rfind(' ')));
}

inline WidePoset grid(int rows, int columns) {
  WidePoset poset = WidePoset::antichain(rows * columns);
  for (int x = 0; x < poset.size; ++x) {
    if (x % columns != 0) poset = poset.with(x - 1, x);
    if (x >= columns) poset = poset.with(x - columns, x);
  }
  return poset;
}

}  // namespace sortcert::test

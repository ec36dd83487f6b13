// Strategies from the known algorithms, for any start: merge insertion, binary insertion and the merging of chains,
// with series parts sorted alone.
#pragma once

#include <optional>

#include "solver/strategy/method.hpp"

namespace sortcert::strategy {

// The method of least cost for some elements of a poset.
Method textbook_method(const WidePoset& poset, Set set);

// A budget that one of the algorithms is sure to meet. For an antichain it is F(n), the cost of merge insertion.
int textbook_cost(const WidePoset& start);

// Relations that an algorithm does not use still tell classes apart, so on a wide start its strategy can be vast.
constexpr std::uint64_t kQuickNodes = 1 << 17;

// A strategy within the budget, if one of the algorithms meets that within the limits. It may do so below
// textbook_cost. The strategy's own budget is its true worst case, and may be raised.
std::optional<format::Strategy> textbook_strategy(const WidePoset& start, int budget,
                                                  const Limits& limits = {.nodes = kQuickNodes});

}  // namespace sortcert::strategy

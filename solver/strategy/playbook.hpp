// Turns the proved claims for a poset into a sorting method.
//
// The claims speak of parts, but a strategy needs a node for each class of whole posets: for each set of parts, and
// each place that they have in the chain. So the moves are chosen afresh here, among all that are known to win, to
// favour outcomes that have been met already.
#pragma once

#include <optional>

#include "solver/strategy/claims.hpp"
#include "solver/strategy/method.hpp"

namespace sortcert::strategy {

// The claims must prove the poset sortable in that budget. Nothing if the method would exceed the limits.
std::optional<Method> play_by_book(const WidePoset& poset, int budget, const Claims& claims, const Limits& limits);

}  // namespace sortcert::strategy

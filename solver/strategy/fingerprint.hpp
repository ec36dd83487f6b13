// A quick stand-in for a poset's class, some ten times faster than its representative.
#pragma once

#include <cstdint>

#include "solver/poset/poset.hpp"

namespace sortcert::strategy {

// A hash of one member of the class. Posets of two classes share it with a chance of 2^-64, and a checker would then
// reject the strategy. Posets of one class share it unless colour refinement cannot tell apart two elements that no
// automorphism exchanges, which only costs nodes.
std::uint64_t fingerprint(const WidePoset& poset);

}  // namespace sortcert::strategy

// The random parts on which the shipped guide is trained.
#pragma once

#include "solver/strategy/arithmetic.hpp"
#include "solver/strategy/position.hpp"

namespace sortcert::strategy {

// A countable part. Each doubling of the effort so far allows it one more extra.
Position draw_exercise(Random& random, std::uint64_t effort);

}  // namespace sortcert::strategy

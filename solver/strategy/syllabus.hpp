// The random parts on which the shipped guide is trained.
#pragma once

#include "solver/strategy/arithmetic.hpp"
#include "solver/strategy/position.hpp"

namespace sortcert::strategy {

// A countable part. The more of the training is done, from 0 to 1, the more extras it may have.
Position draw_exercise(Random& random, float done);

}  // namespace sortcert::strategy

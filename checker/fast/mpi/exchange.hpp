// The checker's exchange across ranks. It moves and stores keys; all that they mean is in checker/.
#pragma once

#include "checker/fast/exchange.hpp"
#include "runtime/mpi/world.hpp"

namespace sortcert::mpi {

using runtime::Ending;
using runtime::World;

// All ranks make one together, and then call check() with it. The options' threads and memory are this rank's.
std::unique_ptr<checker::Exchange> shared_exchange(World& world, const format::File& file,
                                                   const checker::Options& options);

// The status and message that a failure of check() stands for.
Ending ending_of(const std::exception_ptr& failure);

}  // namespace sortcert::mpi

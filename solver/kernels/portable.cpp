// The generic kernels, compiled with portable.hpp.
#include "solver/kernels/generic/engine.hpp"

std::unique_ptr<sortcert::Kernels> sortcert::make_portable_kernels(int elements, const Guard& guard) {
  return portable::make(elements, guard);
}

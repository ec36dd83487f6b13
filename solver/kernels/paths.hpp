// The kernels of each path. Only kernels.cpp calls these, once it knows that the processor can run them.
#pragma once

#include "solver/kernels/kernels.hpp"

namespace sortcert {

std::unique_ptr<Kernels> make_portable_kernels(int elements, const Guard& guard);
std::unique_ptr<Kernels> make_avx2_kernels(int elements, const Guard& guard);
std::unique_ptr<Kernels> make_avx512_kernels(int elements, const Guard& guard);

}  // namespace sortcert

// The generic kernels, compiled with avx2.hpp.
#ifdef __x86_64__
#define SORTCERT_PATH_AVX2
#include "solver/kernels/generic/engine.hpp"

std::unique_ptr<sortcert::Kernels> sortcert::make_avx2_kernels(int elements, const Guard& guard) {
  return avx2::make(elements, guard);
}
#endif

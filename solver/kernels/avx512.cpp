// The generic kernels, compiled with avx512.hpp.
#ifdef __x86_64__
#define SORTCERT_PATH_AVX512
#include "solver/kernels/generic/engine.hpp"

std::unique_ptr<sortcert::Kernels> sortcert::make_avx512_kernels(int elements, const Guard& guard) {
  return avx512::make(elements, guard);
}
#endif

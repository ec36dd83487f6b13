// What each path's source file starts from. The path then includes generic/engine.hpp inside its own namespace and
// target pragma. Everything shared is included here, ahead of that pragma, so that none of it is built with
// instructions that the processor may lack.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstring>
#include <string>
#include <type_traits>
#include <utility>

#include "format/error.hpp"
#include "solver/kernels/kernels.hpp"

#define SORTCERT_PRAGMA(text) _Pragma(#text)
#ifdef __clang__
#define SORTCERT_BEGIN_TARGET(features) \
  SORTCERT_PRAGMA(clang attribute push(__attribute__((target(features))), apply_to = function))
#define SORTCERT_END_TARGET SORTCERT_PRAGMA(clang attribute pop)
#else
#define SORTCERT_BEGIN_TARGET(features) SORTCERT_PRAGMA(GCC push_options) SORTCERT_PRAGMA(GCC target features)
#define SORTCERT_END_TARGET SORTCERT_PRAGMA(GCC pop_options)
#endif

namespace sortcert {

template <class T, std::size_t kBytes>
struct VectorOf {
  using Type __attribute__((vector_size(kBytes))) = T;
};

std::unique_ptr<Kernels> make_portable_kernels(int elements);
std::unique_ptr<Kernels> make_avx2_kernels(int elements);
std::unique_ptr<Kernels> make_avx512_kernels(int elements);

}  // namespace sortcert

// The headers of this folder are compiled once for each path. A source file chooses its path by defining
// SORTCERT_PATH_AVX2 or SORTCERT_PATH_AVX512 first; otherwise it is the portable one.
//
// Between SORTCERT_BEGIN_PATH and SORTCERT_END_PATH, code lies in the path's namespace and may use its instructions.
// No #include may stand there: the linker could give other paths a shared function that their processor cannot run.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstring>
#include <optional>
#include <string>
#include <type_traits>
#include <utility>

#include "format/error.hpp"
#include "solver/kernels/growth.hpp"
#include "solver/kernels/paths.hpp"

#define SORTCERT_PRAGMA(text) _Pragma(#text)
#ifdef __clang__
#define SORTCERT_BEGIN_TARGET(features) \
  SORTCERT_PRAGMA(clang attribute push(__attribute__((target(features))), apply_to = function))
#define SORTCERT_END_TARGET SORTCERT_PRAGMA(clang attribute pop)
#else
#define SORTCERT_BEGIN_TARGET(features) SORTCERT_PRAGMA(GCC push_options) SORTCERT_PRAGMA(GCC target features)
#define SORTCERT_END_TARGET SORTCERT_PRAGMA(GCC pop_options)
#endif

// The pragmas come last, since g++ 16 drops whatever follows them in a macro.
#if defined(SORTCERT_PATH_AVX512)
#define SORTCERT_BEGIN_PATH    \
  namespace sortcert::avx512 { \
  SORTCERT_BEGIN_TARGET("avx2,bmi,bmi2,lzcnt,popcnt,avx512f,avx512bw,avx512dq,avx512vl,avx512vbmi2")
#define SORTCERT_END_PATH \
  }                       \
  SORTCERT_END_TARGET
#define SORTCERT_VECTOR_BYTES 64
#elif defined(SORTCERT_PATH_AVX2)
#define SORTCERT_BEGIN_PATH  \
  namespace sortcert::avx2 { \
  SORTCERT_BEGIN_TARGET("avx2,bmi,bmi2,lzcnt,popcnt")
#define SORTCERT_END_PATH \
  }                       \
  SORTCERT_END_TARGET
#define SORTCERT_VECTOR_BYTES 32
#else
#define SORTCERT_BEGIN_PATH namespace sortcert::portable {
#define SORTCERT_END_PATH }
#define SORTCERT_VECTOR_BYTES 16
#endif

namespace sortcert {

template <class T, std::size_t kBytes>
struct VectorOf {
  using Type __attribute__((vector_size(kBytes))) = T;
};

}  // namespace sortcert

// The vector operations of the path that is being compiled: the plain ones, and its own.
#pragma once

#if defined(SORTCERT_PATH_AVX512)
#include "solver/kernels/avx512.hpp"
#elif defined(SORTCERT_PATH_AVX2)
#include "solver/kernels/avx2.hpp"
#else
#include "solver/kernels/portable.hpp"
#endif

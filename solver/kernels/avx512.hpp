// The vector operations for AVX-512 with VBMI2 (Ice Lake, Zen 4 and later).
#pragma once

#include <immintrin.h>

#include "solver/kernels/generic/plain_vectors.hpp"

SORTCERT_BEGIN_PATH

template <class Mask>
struct Packer {
  using Vector = Vec<Mask>;
  static constexpr bool kShort = sizeof(Mask) == 2;

  static std::uint32_t equal(Vector left, Vector right) {
    if constexpr (kShort) return _mm512_cmpeq_epi16_mask(__m512i(left), __m512i(right));
    return _mm512_cmpeq_epi32_mask(__m512i(left), __m512i(right));
  }
  static Vector compress(Vector values, std::uint32_t lanes) {
    // Merging, since the zeroing form has a false dependency on Zen.
    if constexpr (kShort) return Vector(_mm512_mask_compress_epi16(__m512i(values), lanes, __m512i(values)));
    return Vector(_mm512_mask_compress_epi32(__m512i(values), lanes, __m512i(values)));
  }
  static Vector expand(Vector old, std::uint32_t lanes, Vector values) {
    asm("" : "+v"(values));  // the form that expands from memory is much slower on Zen
    if constexpr (kShort) return Vector(_mm512_mask_expand_epi16(__m512i(old), lanes, __m512i(values)));
    return Vector(_mm512_mask_expand_epi32(__m512i(old), lanes, __m512i(values)));
  }
};

inline Vec<std::uint32_t> keep(Vec<std::uint32_t> values, std::uint32_t lanes) {
  return Vec<std::uint32_t>(_mm512_maskz_mov_epi32(lanes, __m512i(values)));
}
inline Vec<double> keep(Vec<double> values, std::uint32_t lanes) { return _mm512_maskz_mov_pd(lanes, values); }
inline Vec<std::uint16_t> keep(Vec<std::uint16_t> values, std::uint32_t lanes) {
  return Vec<std::uint16_t>(_mm512_maskz_mov_epi16(lanes, __m512i(values)));
}
inline Vec<std::uint64_t> keep(Vec<std::uint64_t> values, std::uint32_t lanes) {
  return Vec<std::uint64_t>(_mm512_maskz_mov_epi64(lanes, __m512i(values)));
}
inline Vec<std::uint16_t, 32> keep(Vec<std::uint16_t, 32> values, std::uint32_t lanes) {
  return Vec<std::uint16_t, 32>(_mm256_maskz_mov_epi16(lanes, __m256i(values)));
}
inline std::uint32_t at_most(Vec<double> left, Vec<double> right) {
  return _mm512_cmp_pd_mask(left, right, _CMP_LE_OQ);
}
inline std::uint32_t at_most(Vec<std::uint32_t> left, Vec<std::uint32_t> right) {
  return _mm512_cmple_epu32_mask(__m512i(left), __m512i(right));
}
inline std::uint32_t at_most(Vec<std::uint32_t, 32> left, Vec<std::uint32_t, 32> right) {
  return _mm256_cmple_epu32_mask(__m256i(left), __m256i(right));
}
inline std::uint32_t nonzero(Vec<std::uint16_t, 32> values) {
  return _mm256_test_epi16_mask(__m256i(values), __m256i(values));
}
inline std::uint32_t nonzero(Vec<std::uint16_t> values) {
  return _mm512_test_epi16_mask(__m512i(values), __m512i(values));
}
inline std::uint32_t nonzero(Vec<std::uint32_t> values) {
  return _mm512_test_epi32_mask(__m512i(values), __m512i(values));
}

SORTCERT_END_PATH

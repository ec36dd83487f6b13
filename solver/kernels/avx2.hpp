// The vector operations for AVX2 with BMI2 (Haswell, Zen and later).
#pragma once

#include <immintrin.h>

#include "solver/kernels/generic/plain_vectors.hpp"

namespace sortcert::avx2 {

// For each choice among 8 lanes, the shuffle that packs those lanes or the one that spreads them out again.
// A lane that the spreading leaves alone has its top bit set.
template <class Mask>
constexpr std::array<std::array<Mask, 8>, 256> shuffles(bool spread) {
  std::array<std::array<Mask, 8>, 256> table{};
  for (unsigned lanes = 0; lanes < 256; ++lanes) {
    table[lanes].fill(static_cast<Mask>(-1));
    int packed = 0;
    for (const int lane : Members(lanes)) {
      const int source = spread ? packed : lane;
      table[lanes][spread ? lane : packed] = sizeof(Mask) == 2 ? 0x100 + 0x202 * source : source;
      ++packed;
    }
  }
  return table;
}
template <class Mask, bool kSpread>
alignas(32) constexpr auto kShuffles = shuffles<Mask>(kSpread);

// For each choice among a vector's lanes, all the bits of those lanes.
template <class Lane>
alignas(32) constexpr auto kChosen = [] {
  constexpr int kCount = 32 / sizeof(Lane);
  std::array<std::array<Lane, kCount>, 1 << kCount> table{};
  for (unsigned lanes = 0; lanes < table.size(); ++lanes) {
    for (const int lane : Members(lanes)) table[lanes][lane] = ~Lane{0};
  }
  return table;
}();

}  // namespace sortcert::avx2

SORTCERT_BEGIN_PATH

template <class Mask>
struct Packer;

template <>
struct Packer<std::uint16_t> {
  using Vector = Vec<std::uint16_t, 16>;

  static std::uint32_t equal(Vector left, Vector right) {
    return _mm_movemask_epi8(_mm_packs_epi16(__m128i(left == right), _mm_setzero_si128()));
  }
  static Vector compress(Vector values, std::uint32_t lanes) {
    return Vector(_mm_shuffle_epi8(__m128i(values), load<__m128i>(&kShuffles<std::uint16_t, false>[lanes])));
  }
  static Vector expand(Vector old, std::uint32_t lanes, Vector values) {
    const auto order = load<__m128i>(&kShuffles<std::uint16_t, true>[lanes]);
    return Vector(_mm_blendv_epi8(_mm_shuffle_epi8(__m128i(values), order), __m128i(old), order));
  }
};

template <>
struct Packer<std::uint32_t> {
  using Vector = Vec<std::uint32_t>;

  static std::uint32_t equal(Vector left, Vector right) { return _mm256_movemask_ps(__m256(left == right)); }
  static Vector compress(Vector values, std::uint32_t lanes) {
    return Vector(_mm256_permutevar8x32_epi32(__m256i(values), load<__m256i>(&kShuffles<std::uint32_t, false>[lanes])));
  }
  static Vector expand(Vector old, std::uint32_t lanes, Vector values) {
    const auto order = load<__m256i>(&kShuffles<std::uint32_t, true>[lanes]);
    return Vector(_mm256_blendv_epi8(_mm256_permutevar8x32_epi32(__m256i(values), order), __m256i(old), order));
  }
};

inline Vec<std::uint32_t> keep(Vec<std::uint32_t> values, std::uint32_t lanes) {
  return values & load<Vec<std::uint32_t>>(&kChosen<std::uint32_t>[lanes & 255]);
}
inline Vec<std::uint64_t> keep(Vec<std::uint64_t> values, std::uint32_t lanes) {
  return values & load<Vec<std::uint64_t>>(&kChosen<std::uint64_t>[lanes & 15]);
}
inline Vec<double> keep(Vec<double> values, std::uint32_t lanes) {
  return Vec<double>(keep(Vec<std::uint64_t>(values), lanes));
}
inline std::uint32_t at_most(Vec<double> left, Vec<double> right) { return _mm256_movemask_pd(__m256d(left <= right)); }
inline std::uint32_t at_most(Vec<std::uint32_t> left, Vec<std::uint32_t> right) {
  return _mm256_movemask_ps(__m256(left <= right));
}
inline std::uint32_t nonzero(Vec<std::uint16_t> values) {
  const auto lanes = __m256i(values != 0);
  return _mm_movemask_epi8(_mm_packs_epi16(_mm256_castsi256_si128(lanes), _mm256_extracti128_si256(lanes, 1)));
}
inline std::uint32_t nonzero(Vec<std::uint32_t> values) { return _mm256_movemask_ps(__m256(values != 0)); }

SORTCERT_END_PATH

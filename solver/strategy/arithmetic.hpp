// Arithmetic that rounds alike on every processor, so that the guided search takes the same path everywhere.
//
// It rests on the basic operations of IEEE 754 alone, in a fixed order. The target is compiled without contraction,
// and calls no libm function whose rounding may vary.
#pragma once

#include <algorithm>
#include <bit>
#include <cassert>
#include <cstdint>
#include <cstring>

#include "solver/poset/bits.hpp"

namespace sortcert::strategy {

// The comparisons that binary search needs among that many places.
constexpr int search_cost(int places) {
  assert(places >= 1);
  return static_cast<int>(std::bit_width(static_cast<unsigned>(places - 1)));
}

constexpr int kFractionBits = 23;  // of a float
constexpr int kExponentBias = 127;

// log2(x) to five digits, and exact for a power of two. x is positive and normal.
inline float binary_log(float x) {
  const auto bits = std::bit_cast<std::uint32_t>(x);
  const int exponent = static_cast<int>(bits >> kFractionBits) - kExponentBias;
  const auto mantissa = std::bit_cast<float>((bits & first_bits(kFractionBits)) | kExponentBias << kFractionBits);
  const float t = (mantissa - 1) / (mantissa + 1);
  const float square = t * t;
  return static_cast<float>(exponent) + t * (2.88539F + square * (0.96180F + square * (0.57708F + square * 0.45F)));
}

// 1 / (1 + e^-x), to about a percent where it matters.
inline float logistic(float x) {
  constexpr int kSquarings = 10;
  float power = 1 - std::clamp(x, -30.0F, 30.0F) / (1 << kSquarings);
  for (int i = 0; i < kSquarings; ++i) power *= power;
  return 1 / (1 + power);
}

// SplitMix64. The distributions of the standard library differ between implementations.
class Random {
 public:
  explicit Random(std::uint64_t seed) : state_(scramble(seed)) {}

  std::uint64_t next() {
    state_ += 0x9e3779b97f4a7c15;
    return scramble(state_);
  }
  // Both ends included.
  int between(int least, int most) {
    assert(least <= most);
    return least + static_cast<int>(next() % static_cast<std::uint64_t>(most - least + 1));
  }
  float uniform(float least, float most) {
    return least + (most - least) * static_cast<float>(next() >> (64 - kFractionBits)) / (1 << kFractionBits);
  }
  bool chance(float probability) { return uniform(0, 1) < probability; }

 private:
  std::uint64_t state_;
};

// Eight floats, each lane computed on its own. They live in registers only: memory holds plain floats.
constexpr int kLanes = 8;
using Lanes = float __attribute__((vector_size(kLanes * sizeof(float))));

[[gnu::always_inline]] inline Lanes load(const float* from) {
  Lanes lanes;
  std::memcpy(&lanes, from, sizeof lanes);
  return lanes;
}

[[gnu::always_inline]] inline void store(float* to, const Lanes& lanes) { std::memcpy(to, &lanes, sizeof lanes); }

[[gnu::always_inline]] inline void add_to(float* to, const Lanes& lanes) { store(to, load(to) + lanes); }

[[gnu::always_inline]] inline float lane_sum(const Lanes& lanes) {
  const Lanes fours = lanes + __builtin_shufflevector(lanes, lanes, 4, 5, 6, 7, 0, 1, 2, 3);
  const Lanes twos = fours + __builtin_shufflevector(fours, fours, 2, 3, 0, 1, 6, 7, 4, 5);
  return twos[0] + twos[1];
}

// Which instructions compute the lanes. The results are the same, bit for bit.
enum class Instructions { kBest, kPortable };

#ifdef __x86_64__
template <class Body>
[[gnu::target("avx2"), gnu::flatten]] void with_avx2(const Body& body) {
  body();
}
#endif

// Runs `body`, which is compiled once for each set of instructions, with all that it inlines.
template <class Body>
void vectorized([[maybe_unused]] Instructions instructions, const Body& body) {
#ifdef __x86_64__
  if (instructions == Instructions::kBest && __builtin_cpu_supports("avx2")) return with_avx2(body);
#endif
  body();
}

}  // namespace sortcert::strategy

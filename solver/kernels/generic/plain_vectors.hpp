// Vectors of kVectorBytes, and the plain form of each operation that a path may overload with a faster one.
//
// A path also defines Packer<Mask>, on a Vector of its choice, with a lane set as a bit mask:
//   equal(a, b)                 the lanes that are equal
//   compress(values, lanes)     those lanes, moved to the front
//   expand(old, lanes, values)  `old` with the first values moved into those lanes
#pragma once

#include "solver/kernels/generic/target.hpp"

SORTCERT_BEGIN_PATH

constexpr std::size_t kVectorBytes = SORTCERT_VECTOR_BYTES;

template <class T, std::size_t kBytes = kVectorBytes>
using Vec = typename VectorOf<T, sizeof(T) == 16 ? 16 : kBytes>::Type;

template <class V>
using Lane = std::remove_cvref_t<decltype(std::declval<V>()[0])>;

template <class V>
constexpr int kLanes = sizeof(V) / sizeof(Lane<V>);

template <class V>
V load(const void* from) {
  V vector;
  std::memcpy(&vector, from, sizeof vector);
  return vector;
}

template <class V>
void store(void* to, V vector) {
  std::memcpy(to, &vector, sizeof vector);
}

template <class V, class T>
V splat(T value) {
  return static_cast<Lane<V>>(value) - V{};  // unlike a sum, this keeps the sign of a zero, and so costs nothing
}

// Lane i holds i.
template <class V>
V iota() {
  V vector{};
  for (int i = 0; i < kLanes<V>; ++i) vector[i] = i;
  return vector;
}

// Lane i holds 2^i.
template <class V>
V lane_bits() {
  V vector{};
  for (int i = 0; i < kLanes<V>; ++i) vector[i] = Lane<V>{1} << i;
  return vector;
}

// The given lanes of `values`, and zero in the rest.
template <class V>
V keep(V values, std::uint32_t lanes) {
  if constexpr (std::is_floating_point_v<Lane<V>>) {
    return V(keep(Vec<std::uint64_t, sizeof(V)>(values), lanes));
  } else if constexpr (kLanes<V> == 1) {
    return values & (Lane<V>{0} - (lanes & 1U));
  } else {
    return values & V((splat<V>(lanes) & lane_bits<V>()) != 0);
  }
}

template <class V>
V popcount(V x) {
  using T = Lane<V>;
  x -= x >> 1 & static_cast<T>(0x55555555);
  x = (x & static_cast<T>(0x33333333)) + (x >> 2 & static_cast<T>(0x33333333));
  return ((x + (x >> 4)) & static_cast<T>(0x0f0f0f0f)) * static_cast<T>(0x01010101) >> (8 * sizeof(T) - 8);
}

template <class V>
std::uint32_t at_most(V left, V right) {
  std::uint32_t lanes = 0;
  for (int i = 0; i < kLanes<V>; ++i) lanes |= static_cast<std::uint32_t>(left[i] <= right[i]) << i;
  return lanes;
}

template <class V>
std::uint32_t nonzero(V values) {
  return at_most(values, V{}) ^ first_bits(kLanes<V>);
}

SORTCERT_END_PATH

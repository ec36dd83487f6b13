// Short rows of numbers.
#pragma once

#include "solver/kernels/generic/vectors.hpp"

SORTCERT_BEGIN_PATH

// kCount numbers in as few vectors as will hold them.
// Never return one by value: under a target pragma, g++ 12 clears the upper half of the register that carries it.
template <class T, int kCount>
struct Row {
  using Vector = Vec<T, std::min(kVectorBytes, sizeof(T) * kCount)>;
  static constexpr int kStep = kLanes<Vector>;
  static constexpr int kParts = kCount / kStep;

  // The alignment is spelled out since the standard library, built without this path's target, would choose less.
  alignas(sizeof(Vector)) Vector parts[kParts];

  T operator[](int i) const { return load<T>(reinterpret_cast<const char*>(parts) + sizeof(T) * i); }
  void set(int i, T value) { store(reinterpret_cast<char*>(parts) + sizeof(T) * i, value); }

  // Adds `term` at the given places.
  void add(std::uint32_t places, T term) {
    for (int p = 0; p < kParts; ++p) parts[p] += keep(splat<Vector>(term), places >> p * kStep);
  }
  // The places whose number shares a bit with `bits`.
  [[nodiscard]] std::uint32_t meeting(std::uint32_t bits) const {
    std::uint32_t places = 0;
    for (int p = 0; p < kParts; ++p) places |= nonzero(parts[p] & static_cast<T>(bits)) << p * kStep;
    return places;
  }
  // The places whose number is in low .. high.
  [[nodiscard]] std::uint32_t within(T low, T high) const {
    std::uint32_t places = 0;
    for (int p = 0; p < kParts; ++p) {
      places |= (at_most(splat<Vector>(low), parts[p]) & at_most(parts[p], splat<Vector>(high))) << p * kStep;
    }
    return places;
  }
};

// For choices that a branch could not predict.
constexpr int pick(bool first, int one, int other) { return other ^ ((one ^ other) & -static_cast<int>(first)); }

// A mask has a bit for each element, so it is 16 bits wide up to 16 elements and 32 bits beyond.
template <class Mask>
constexpr int kWidth = 8 * sizeof(Mask);

// A poset, as the set below each element.
template <class Mask>
using Sets = Row<Mask, kWidth<Mask>>;

SORTCERT_END_PATH

// Sets of elements as bit masks.
#pragma once

#include <bit>
#include <concepts>
#include <cstdint>
#include <type_traits>

#include "format/certificate.hpp"

namespace sortcert {

// The set that holds x alone, which must fit the mask.
template <class Mask = std::uint32_t>
constexpr Mask bit(int x) {
  return Mask{1} << x;
}

// The set 0 .. count - 1, which must fit the mask.
template <class Mask = std::uint32_t>
constexpr Mask first_bits(int count) {
  using Wider = std::conditional_t<sizeof(Mask) < sizeof(std::uint64_t), std::uint64_t, format::Count>;
  return static_cast<Mask>((Wider{1} << count) - 1);
}

// The members of a set in rising order, for a range-based for.
template <class Mask>
class Members {
 public:
  constexpr explicit Members(Mask set) : rest_(set) {}
  [[nodiscard]] constexpr Members begin() const { return *this; }
  [[nodiscard]] static constexpr Members end() { return Members(0); }
  constexpr int operator*() const { return std::countr_zero(rest_); }
  constexpr void operator++() { rest_ &= rest_ - 1; }
  constexpr bool operator==(const Members&) const = default;

 private:
  Mask rest_;
};
template <std::integral Set>
Members(Set) -> Members<std::conditional_t<sizeof(Set) <= sizeof(std::uint32_t), std::uint32_t, std::uint64_t>>;

// A bijection in which every input bit moves every output bit (the finalizer of SplitMix64).
constexpr std::uint64_t scramble(std::uint64_t x) {
  x = (x ^ x >> 30) * 0xbf58476d1ce4e5b9;
  x = (x ^ x >> 27) * 0x94d049bb133111eb;
  return x ^ x >> 31;
}

}  // namespace sortcert

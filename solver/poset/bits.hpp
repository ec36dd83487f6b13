// Sets of elements as bit masks.
#pragma once

#include <bit>
#include <cstdint>

namespace sortcert {

// The set that holds x alone; 0 <= x < 32.
constexpr std::uint32_t bit(int x) { return std::uint32_t{1} << x; }

// The set 0 .. count - 1; 0 <= count <= 32.
constexpr std::uint32_t first_bits(int count) { return static_cast<std::uint32_t>((std::uint64_t{1} << count) - 1); }

// The members of a set in rising order, for a range-based for.
class Members {
 public:
  constexpr explicit Members(std::uint32_t set) : rest_(set) {}
  [[nodiscard]] constexpr Members begin() const { return *this; }
  [[nodiscard]] static constexpr Members end() { return Members(0); }
  constexpr int operator*() const { return std::countr_zero(rest_); }
  constexpr void operator++() { rest_ &= rest_ - 1; }
  constexpr bool operator==(const Members&) const = default;

 private:
  std::uint32_t rest_;
};

// A bijection in which every input bit moves every output bit (the finalizer of SplitMix64).
constexpr std::uint64_t scramble(std::uint64_t x) {
  x = (x ^ x >> 30) * 0xbf58476d1ce4e5b9;
  x = (x ^ x >> 27) * 0x94d049bb133111eb;
  return x ^ x >> 31;
}

}  // namespace sortcert

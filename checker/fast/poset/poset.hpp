// A poset of up to 32 elements as bit masks, for refutations.
#pragma once

#include <array>
#include <bit>
#include <cassert>
#include <cstdint>
#include <string>

#include "checker/fast/poset/elements.hpp"
#include "checker/fast/poset/wide_poset.hpp"
#include "format/certificate.hpp"

namespace sortcert::checker {

using format::Count;

constexpr int kMaxElements = format::kMaxRefutationElements;
using Mask = std::uint32_t;                           // a set of elements
using Row = std::array<std::uint32_t, kMaxElements>;  // a set or a number for each element

// The set of v alone.
constexpr Mask bit(int v) {
  assert(v >= 0 && v < kMaxElements);
  return Mask{1} << v;
}

// The set of 0 .. n - 1.
constexpr Mask first_elements(int n) {
  assert(n >= 0 && n <= kMaxElements);
  return static_cast<Mask>((std::uint64_t{1} << n) - 1);
}

constexpr bool contains(Mask set, int v) { return (set & bit(v)) != 0; }

// `value` or 0, without a branch.
constexpr Mask only_if(bool condition, Mask value) { return value & -static_cast<Mask>(condition); }

// Transitively closed, with u in below[v] exactly if v is in above[u]. Slots from n on are empty.
// A poset is in natural order if u < v only where u has the lower number.
struct Poset {
  alignas(64) Row below{};
  alignas(64) Row above{};
  int n = 0;

  static Poset from_below(int n, const Row& below);
  static Poset from_wide(const WidePoset& wide);
  static Poset chain(int n);

  [[nodiscard]] Mask elements() const { return first_elements(n); }
  [[nodiscard]] Mask at_most(int v) const { return below[v] | bit(v); }
  [[nodiscard]] Mask at_least(int v) const { return above[v] | bit(v); }
  [[nodiscard]] Mask comparable(int v) const { return below[v] | above[v]; }

  [[nodiscard]] Mask maximal() const {
    Mask below_some = 0;
    for (const Mask set : below) below_some |= set;
    return elements() & ~below_some;
  }

  // For each v, the elements that it covers.
  [[nodiscard]] Row lower_covers() const;

  [[nodiscard]] unsigned edges() const;
  [[nodiscard]] int pairs() const;

  [[nodiscard]] bool is_chain() const { return 2 * pairs() == n * (n - 1); }
  [[nodiscard]] bool is_comparison(int u, int v) const { return u != v && !contains(comparable(v), u); }

  // Twins have the same elements below and above, so swapping them is an automorphism.
  [[nodiscard]] bool are_twins(int u, int v) const { return ((below[u] ^ below[v]) | (above[u] ^ above[v])) == 0; }
  [[nodiscard]] bool follows_twin(int v) const { return v > 0 && are_twins(v - 1, v); }

  [[nodiscard]] Poset dual() const { return {.below = above, .above = below, .n = n}; }

  [[nodiscard]] Poset with(int u, int v) const;           // P + u<v
  [[nodiscard]] Poset without_cover(int u, int v) const;  // the poset that the other covers generate

  // The covers, as in "{0<2 1<2}".
  [[nodiscard]] std::string text() const;
};

}  // namespace sortcert::checker

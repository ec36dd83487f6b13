// A poset of up to 32 elements as bit masks, for refutations.
//
// Loops over all kMaxElements slots have no branches, so that the compiler can vectorize them.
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

// Calls visit(v) for each slot of the first half if that has all n elements, and otherwise for all: a fixed number of
// whole vectors.
template <int kSlots = kMaxElements / 2>
[[gnu::always_inline]] inline void for_slots(int n, auto visit) {
  if constexpr (kSlots < kMaxElements) {
    if (n > kSlots) return for_slots<kMaxElements>(n, visit);
  }
#pragma GCC unroll 2  // no further, or there is no loop left to vectorize
  for (int v = 0; v < kSlots; ++v) visit(v);
}

// Calls visit(u, v) for each element u, and each of those slots v.
template <int kSlots = kMaxElements / 2>
[[gnu::always_inline]] inline void for_all_pairs(int n, auto visit) {
  if constexpr (kSlots < kMaxElements) {
    if (n > kSlots) return for_all_pairs<kMaxElements>(n, visit);
  }
  for (int u = 0; u < n; ++u) {
#pragma GCC unroll 2
    for (int v = 0; v < kSlots; ++v) visit(u, v);
  }
}

inline int count_bits(const Row& sets, int n) {
  int count = 0;
  for_slots(n, [&](int v) { count += std::popcount(sets[v]); });
  return count;
}

// Transitively closed, with u in below[v] exactly if v is in above[u]. Slots from n on are empty.
// A poset is in natural order if u < v only where u has the lower number.
struct Poset {
  alignas(64) Row below{};
  alignas(64) Row above{};
  int n = 0;

  static Poset from_below(int n, const Row& below) {
    assert(n >= 1 && n <= kMaxElements);
    Row above{};
    for_all_pairs(n, [&](int u, int v) { above[v] |= (below[u] >> v & 1) << u; });
    return {.below = below, .above = above, .n = n};
  }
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
  [[nodiscard]] Row lower_covers() const {
    Row covers = below;
    for_all_pairs(n, [&](int u, int v) { covers[v] &= ~only_if(contains(below[v], u), below[u]); });
    return covers;
  }

  [[nodiscard]] unsigned edges() const { return count_bits(lower_covers(), n); }
  [[nodiscard]] int pairs() const { return count_bits(below, n); }

  [[nodiscard]] bool is_chain() const { return 2 * pairs() == n * (n - 1); }
  [[nodiscard]] bool is_comparison(int u, int v) const { return u != v && !contains(comparable(v), u); }

  // Twins have the same elements below and above, so swapping them is an automorphism.
  [[nodiscard]] bool are_twins(int u, int v) const { return ((below[u] ^ below[v]) | (above[u] ^ above[v])) == 0; }
  [[nodiscard]] bool follows_twin(int v) const { return v > 0 && are_twins(v - 1, v); }

  [[nodiscard]] Poset dual() const { return {.below = above, .above = below, .n = n}; }

  // P + u<v
  [[nodiscard]] Poset with(int u, int v) const {
    assert(!contains(at_most(u), v));
    return relating(at_most(u), at_least(v));
  }

  // These two add and remove x < y, for all x in `low` and y in `high`. The result need not be transitive.
  [[nodiscard]] Poset relating(Mask low, Mask high) const {
    Poset p = *this;
    for (int w = 0; w < kMaxElements; ++w) p.below[w] |= only_if(contains(high, w), low);
    for (int w = 0; w < kMaxElements; ++w) p.above[w] |= only_if(contains(low, w), high);
    return p;
  }
  [[nodiscard]] Poset unrelating(Mask low, Mask high) const {
    Poset p = *this;
    for (int w = 0; w < kMaxElements; ++w) p.below[w] &= ~only_if(contains(high, w), low);
    for (int w = 0; w < kMaxElements; ++w) p.above[w] &= ~only_if(contains(low, w), high);
    return p;
  }

  // The covers, as in "{0<2 1<2}".
  [[nodiscard]] std::string text() const;
};

}  // namespace sortcert::checker

// A poset as bit masks. Loops over all kMaxElements slots have no branches, so that the compiler can vectorize them.
#pragma once

#include <array>
#include <bit>
#include <numeric>
#include <span>

#include "checker/fast/elements.hpp"
#include "format/certificate.hpp"

namespace sortcert::checker {

using format::Count;
constexpr int kMaxElements = format::kMaxRefutationElements;
using Mask = std::uint32_t;  // a set of elements
using Row = std::array<std::uint32_t, kMaxElements>;

constexpr Mask bit(int v) { return Mask{1} << v; }
constexpr Mask first_elements(int n) { return static_cast<Mask>((std::uint64_t{1} << n) - 1); }
constexpr Mask only_if(bool condition, Mask value) { return value & -static_cast<Mask>(condition); }

// Calls visit(u, v) for each element u and each slot v of the first 16 or all 32: one or two whole vectors.
template <int kSlots = 16>
[[gnu::always_inline]] inline void for_all_pairs(int n, auto visit) {
  if constexpr (kSlots < kMaxElements) {
    if (n > kSlots) return for_all_pairs<kMaxElements>(n, visit);
  }
  for (int u = 0; u < n; ++u) {
#pragma GCC unroll 2  // no further, or there is no loop left to vectorize
    for (int v = 0; v < kSlots; ++v) visit(u, v);
  }
}

inline int count_bits(const Row& row) {
  return std::accumulate(row.begin(), row.end(), 0, [](int count, Mask mask) { return count + std::popcount(mask); });
}

// Transitively closed, with u in below[v] exactly if v is in above[u]. Slots from n on are empty.
struct Poset {
  alignas(64) Row below{}, above{};
  int n = 0;

  static Poset from_below(int n, const Row& below) {
    Row above{};
    for_all_pairs(n, [&](int u, int v) { above[v] |= (below[u] >> v & 1) << u; });
    return {below, above, n};
  }

  // The relation in which x < y holds, or does not, for all x in `low` and y in `high`. It need not be transitive.
  Poset setting(Mask low, Mask high, bool holds) const {
    Poset p = *this;
    const auto set = [=](Mask& row, Mask some) { row = holds ? row | some : row & ~some; };
    for (int w = 0; w < kMaxElements; ++w) set(p.below[w], only_if((high & bit(w)) != 0, low));
    for (int w = 0; w < kMaxElements; ++w) set(p.above[w], only_if((low & bit(w)) != 0, high));
    return p;
  }
  Poset with(int u, int v) const { return setting(below[u] | bit(u), above[v] | bit(v), true); }  // P + u<v

  Row lower_covers() const {
    Row covers = below;
    for_all_pairs(n, [&](int u, int v) { covers[v] &= ~only_if((below[v] & bit(u)) != 0, below[u]); });
    return covers;
  }

  Mask maximal() const { return first_elements(n) & ~std::accumulate(below.begin(), below.end(), 0U, std::bit_or()); }
  Poset dual() const { return {above, below, n}; }
  Mask related(int v) const { return below[v] | above[v]; }
  bool is_comparison(int u, int v) const { return u != v && (related(v) & bit(u)) == 0; }
  bool twins(int u, int v) const { return ((below[u] ^ below[v]) | (above[u] ^ above[v])) == 0; }
  unsigned edges() const { return count_bits(lower_covers()); }
  int pairs() const { return count_bits(below); }
  bool is_chain() const { return pairs() == n * (n - 1) / 2; }

  // The covers, as in "{0<2 1<2}".
  std::string text() const {
    std::string list;
    for (int v = 0; v < n; ++v) {
      for (const int u : Elements{lower_covers()[v]}) list += ' ' + std::to_string(u) + '<' + std::to_string(v);
    }
    return '{' + list.erase(0, 1) + '}';
  }
};

}  // namespace sortcert::checker

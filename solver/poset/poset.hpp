// A labelled poset, and what the code off the hot path asks about one.
#pragma once

#include <array>
#include <compare>
#include <cstdint>
#include <utility>
#include <vector>

#include "format/certificate.hpp"

namespace sortcert {

using format::Count;
using format::kMaxElements;

// A strict order on 0 .. size - 1, transitively closed. Entries past `size` are zero.
struct Poset {
  int size = 0;
  std::array<std::uint32_t, kMaxElements> below{};  // bit u of below[v]: u < v
  std::array<std::uint32_t, kMaxElements> above{};  // bit v of above[u]: u < v

  // These three throw format::Error unless there are 1 to kMaxElements elements.
  static Poset antichain(int size);
  static Poset two_chains(int first, int second);
  static Poset from_below(const std::vector<std::uint32_t>& masks);  // also unless the masks are a closed order

  [[nodiscard]] bool less(int u, int v) const { return (below[v] >> u & 1U) != 0; }
  [[nodiscard]] bool is_comparison(int u, int v) const { return u != v && !less(u, v) && !less(v, u); }
  [[nodiscard]] Poset with(int u, int v) const;  // the outcome u < v of a comparison
  [[nodiscard]] Poset dual() const { return {size, above, below}; }
  [[nodiscard]] int pairs() const;                                // comparable pairs
  [[nodiscard]] std::vector<std::pair<int, int>> covers() const;  // Hasse edges (u, v) with u < v
  [[nodiscard]] bool is_chain() const { return 2 * pairs() == size * (size - 1); }
  [[nodiscard]] std::vector<std::uint32_t> masks() const { return {below.begin(), below.begin() + size}; }

  auto operator<=>(const Poset&) const = default;
};

// e(P). Throws format::Error with kResources if a connected part has too many down-sets to count.
Count extensions(const Poset& poset);

// The least r with e(P) <= 2^r.
int counting_bound(const Poset& poset);

// One member of the poset's class, the same for all that are isomorphic to it or to its dual.
Poset representative(const Poset& poset);

}  // namespace sortcert

// A labelled poset, and what the code off the hot path asks about one.
#pragma once

#include <array>
#include <compare>
#include <cstdint>
#include <utility>
#include <vector>

#include "format/certificate.hpp"
#include "solver/poset/guard.hpp"

namespace sortcert {

using format::Count;

// A strict order on 0 .. size - 1, transitively closed. Entries past `size` are zero.
template <class MaskType>
struct BasicPoset {
  using Mask = MaskType;
  static constexpr int kCapacity = 8 * sizeof(Mask);

  int size = 0;
  std::array<Mask, kCapacity> below{};  // bit u of below[v]: u < v
  std::array<Mask, kCapacity> above{};  // bit v of above[u]: u < v

  // These throw Error unless there are 1 to kCapacity elements.
  static BasicPoset antichain(int size);
  static BasicPoset two_chains(int first, int second);
  static BasicPoset from_below(const std::vector<std::uint64_t>& masks);  // also unless the masks are a closed order
  template <class OtherMask>
  static BasicPoset from(const BasicPoset<OtherMask>& other) {
    return from_below(other.masks());
  }

  [[nodiscard]] bool less(int u, int v) const { return (below[v] >> u & 1U) != 0; }
  [[nodiscard]] bool is_comparison(int u, int v) const { return u != v && !less(u, v) && !less(v, u); }
  [[nodiscard]] BasicPoset with(int u, int v) const;  // the outcome u < v of a comparison
  [[nodiscard]] BasicPoset dual() const { return {.size = size, .below = above, .above = below}; }
  [[nodiscard]] int pairs() const;                                // comparable pairs
  [[nodiscard]] std::vector<std::pair<int, int>> covers() const;  // Hasse edges (u, v) with u < v
  [[nodiscard]] bool is_chain() const { return 2 * pairs() == size * (size - 1); }
  [[nodiscard]] std::vector<std::uint64_t> masks() const { return {below.begin(), below.begin() + size}; }

  auto operator<=>(const BasicPoset&) const = default;
};

using Poset = BasicPoset<std::uint32_t>;      // of the exact search
using WidePoset = BasicPoset<std::uint64_t>;  // of a start or a strategy

constexpr int kMaxElements = Poset::kCapacity;
static_assert(Poset::kCapacity == format::kMaxRefutationElements);
static_assert(WidePoset::kCapacity == format::kMaxStrategyElements);

// e(P). Throws Error with kResources if a connected part has too many down-sets to count.
// extensions.hpp has the same for a WidePoset.
Count extensions(const Poset& poset, const Guard& guard = {});

// The least r with e(P) <= 2^r.
int counting_bound(const Poset& poset);
int counting_bound(const WidePoset& poset);

// One member of the poset's class, the same for all that are isomorphic to it or to its dual.
template <class Mask>
BasicPoset<Mask> representative(const BasicPoset<Mask>& poset);

}  // namespace sortcert

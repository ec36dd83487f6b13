// Sets and lists of the elements of a WidePoset, and the ways in which a poset falls apart.
#pragma once

#include <boost/container/static_vector.hpp>
#include <cstdint>
#include <vector>

#include "solver/poset/bits.hpp"
#include "solver/poset/poset.hpp"

namespace sortcert::strategy {

constexpr int kMaxSize = WidePoset::kCapacity;

using Set = std::uint64_t;
using Elements = boost::container::static_vector<std::uint8_t, kMaxSize>;

constexpr Set only(int x) { return bit<Set>(x); }

inline Set everything(const WidePoset& poset) { return first_bits<Set>(poset.size); }

// std::popcount is a call into a library unless the build names a processor.
constexpr int ones(Set set) {
  set -= set >> 1 & 0x5555555555555555;
  set = (set & 0x3333333333333333) + (set >> 2 & 0x3333333333333333);
  return static_cast<int>(((set + (set >> 4)) & 0x0f0f0f0f0f0f0f0f) * 0x0101010101010101 >> 56);
}

inline Set comparable(const WidePoset& poset, int x) { return poset.below[x] | poset.above[x]; }

Elements elements_of(Set set);
Set set_of(const Elements& elements);

// The members of a set along a linear extension.
Elements rising(const WidePoset& poset, Set set);

bool is_chain(const WidePoset& poset, Set set);
Set longest_chain(const WidePoset& poset, Set within);

// Those that are comparable with no other.
Set loose_elements(const WidePoset& poset, Set within);

// The finest parts of which each lies wholly below the next.
std::vector<Set> series_parts(const WidePoset& poset, Set within);

// The finest parts with no relation between them.
std::vector<Set> parallel_parts(const WidePoset& poset, Set within);

// The order among these elements, in which element i stands for elements[i].
WidePoset induced(const WidePoset& poset, const Elements& elements);

// A chain on the first elements, then one tooth below each of its highest `teeth`, then elements with no relations.
// Merge insertion passes through such posets.
WidePoset comb(int chain, int teeth, int loose);

}  // namespace sortcert::strategy

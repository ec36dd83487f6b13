// Exact names for classes: two posets have the same key if and only if they are isomorphic or dual.
//
// Work directories hold keys, so a change to any poset's key needs a new form of their state (store/state.cpp).
#pragma once

#include <span>

#include "checker/fast/poset/poset.hpp"

namespace sortcert::checker {

using Word = std::uint64_t;
constexpr int kWordBits = 64;

// A key spells out one poset of the class, in natural order:
//
//   bit 0                    is set, so that no key begins with a zero word
//   bit 1 + v(v-1)/2 + u     says u < v
//
// Only its first key_width(n) words are stored. The others are zero.
constexpr std::size_t key_width(int n) { return n * (n - 1) / 2 / kWordBits + 1; }
using Key = std::array<Word, key_width(kMaxElements)>;
using Keys = std::span<const Word>;  // one stored key, or several end to end

Key key_of(const Poset& p);
Poset poset_of(const Word* key, int n);

// The same throughout a class, and much quicker than a key. Classes may share one: that costs time, never exactness.
Word invariant_of(const Poset& p);

}  // namespace sortcert::checker

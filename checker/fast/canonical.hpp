// Exact names for classes: two posets have the same key if and only if they are isomorphic or dual.
#pragma once

#include "checker/fast/poset.hpp"

namespace sortcert::checker {

// A key spells out one poset of the class, in natural order: u < v only if u has the lower number. Bit 0 is set, so no
// key is zero; bit 1 + v(v-1)/2 + u says u < v. Only the first key_width(n) words are stored.
using Word = std::uint64_t;
constexpr std::size_t key_width(int n) { return n * (n - 1) / 2 / 64 + 1; }
using Key = std::array<Word, key_width(kMaxElements)>;
using Keys = std::span<const Word>;  // one stored key, or several end to end
Poset poset_of(const Word* key, int n);
Key key_of(const Poset& p);

// The same throughout a class, and much quicker than a key. Classes may share one: that costs time, never exactness.
Word invariant_of(const Poset& p);

}  // namespace sortcert::checker

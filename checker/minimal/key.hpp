// Classes. Two posets are in one class if one is isomorphic to the other or to its dual.
#pragma once

#include <string>
#include <string_view>

#include "poset.hpp"

// Posets on n elements have the same key exactly if they are in one class. The key is one member of
// the class, naturally labelled and written out in full: a bit for each pair of elements.
std::string key_of(const Poset& p);
Poset poset_of_key(int n, std::string_view key);
std::size_t key_bytes(int n);

// A number that isomorphic posets share, and others seldom do. It never stands for identity.
std::uint64_t invariant(const Poset& p);
std::uint64_t invariant_of_dual(const Poset& p);
std::uint64_t scramble(std::uint64_t number);

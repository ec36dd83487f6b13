// Posets on the elements 0 .. n-1, with the words that the proof system uses for them.
#pragma once

#undef NDEBUG  // Assertions are on in every build.
#include <array>
#include <bit>
#include <cassert>
#include <cstdint>

constexpr int kMostElements = 64;

// A set of elements: bit v says whether it holds v.
using Mask = std::uint64_t;

// Where a set stands in a list of sets, counting from 0.
using Position = std::uint32_t;

inline Mask only(int v) {
  assert(0 <= v && v < kMostElements);
  return Mask{1} << v;
}

inline Mask before(int v) { return only(v) - 1; }  // The set {0, ..., v-1}.
inline bool holds(Mask set, int v) { return (set & only(v)) != 0; }
inline bool includes(Mask set, Mask part) { return (part & ~set) == 0; }
inline int size_of(Mask set) { return std::popcount(set); }

inline int least_label(Mask set) {
  assert(set != 0);
  return std::countr_zero(set);
}

// `for (int v : Each{set})` runs through a set in increasing order.
struct Each {
  Mask rest;
  Each begin() const { return *this; }
  Each end() const { return Each{0}; }
  bool operator!=(Each other) const { return rest != other.rest; }
  int operator*() const { return least_label(rest); }
  void operator++() { rest &= rest - 1; }
};

struct Poset {
  int n = 0;
  std::array<Mask, kMostElements> below{};  // below[v] holds each u with u < v.
  std::array<Mask, kMostElements> above{};  // above[u] holds each v with u < v.

  bool operator==(const Poset&) const = default;
  Mask all() const { return before(n - 1) | only(n - 1); }
  Mask at_most(int v) const { return below[v] | only(v); }
  Mask at_least(int v) const { return above[v] | only(v); }
  bool less(int u, int v) const { return holds(below[v], u); }
  bool is_comparison(int u, int v) const { return u != v && !less(u, v) && !less(v, u); }
  bool is_cover(int u, int v) const { return less(u, v) && (above[u] & below[v]) == 0; }
  bool is_chain() const { return pairs() == n * (n - 1) / 2; }
  Poset dual() const { return {.n = n, .below = above, .above = below}; }

  int pairs() const {
    int sum = 0;
    for (int v = 0; v < n; ++v) sum += size_of(below[v]);
    return sum;
  }

  Mask covering(int u) const;  // Each v for which u < v is a cover.

  int edges() const {
    int sum = 0;
    for (int u = 0; u < n; ++u) sum += size_of(covering(u));
    return sum;
  }

  // The outcome P + u<v.
  Poset plus(int u, int v) const {
    assert(is_comparison(u, v));
    Poset outcome = *this;
    for (int y : Each{at_least(v)}) outcome.below[y] |= at_most(u);
    for (int x : Each{at_most(u)}) outcome.above[x] |= at_least(v);
    return outcome;
  }

  // P less the cover u < v.
  Poset minus(int u, int v) const {
    assert(is_cover(u, v));
    Poset rest = *this;
    rest.below[v] &= ~only(u);
    rest.above[u] &= ~only(v);
    return rest;
  }

  // Whether the labels rise along the order, so that 0, 1, ..., n-1 is a linear extension.
  bool is_natural() const {
    for (int v = 0; v < n; ++v) {
      if (!includes(before(v), below[v])) return false;
    }
    return true;
  }
};

// `for (int x : Minimal{p, set})` runs through the minimal elements of a set, if P is naturally
// labelled. It takes the least label, strikes out that element and all above it, and repeats.
struct Minimal {
  const Poset& p;
  Mask rest;
  Minimal begin() const { return *this; }
  Minimal end() const { return Minimal{p, 0}; }
  bool operator!=(Minimal other) const { return rest != other.rest; }
  int operator*() const { return least_label(rest); }
  void operator++() { rest &= ~p.at_least(least_label(rest)); }
};

// This is right for any labelling: a v that is not minimal only adds what is there anyway.
inline Mask Poset::covering(int u) const {
  Mask further_up = 0;
  for (int v : Minimal{*this, above[u]}) further_up |= above[v];
  return above[u] & ~further_up;
}

// The poset on n elements with these sets below them.
inline Poset poset_from(int n, const std::array<Mask, kMostElements>& below) {
  assert(1 <= n && n <= kMostElements);
  Poset p{.n = n, .below = below};
  for (int v = 0; v < n; ++v) {
    for (int u : Each{below[v]}) p.above[u] |= only(v);
  }
  return p;
}

// The chain 0 < ... < a-1 beside the chain a < ... < a+b-1.
inline Poset two_chains(int a, int b) {
  std::array<Mask, kMostElements> below{};
  for (int v = 0; v < a; ++v) below.at(v) = before(v);
  for (int v = a; v < a + b; ++v) below.at(v) = before(v) & ~before(a);
  return poset_from(a + b, below);
}

// A poset as bit masks. Loops over all kMaxElements slots have no branches, so that the compiler can vectorize them.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <string>

#include "format/certificate.hpp"

namespace sortcert::checker {

using format::Count;
using format::kMaxElements;
using Mask = std::uint32_t;  // a set of elements
using Row = std::array<std::uint32_t, kMaxElements>;

constexpr Mask bit(int v) { return Mask{1} << v; }
constexpr Mask first_elements(int n) { return static_cast<Mask>((std::uint64_t{1} << n) - 1); }
constexpr Mask only_if(bool condition, Mask value) { return value & -static_cast<Mask>(condition); }

// for (int v : Elements{mask}) visits the mask's elements in rising order.
struct Elements {
  Mask rest;
  Elements begin() const { return *this; }
  static Elements end() { return {0}; }
  int operator*() const { return std::countr_zero(rest); }
  void operator++() { rest &= rest - 1; }
  bool operator==(const Elements&) const = default;
};

// Transitively closed, with u in below[v] exactly if v is in above[u]. Slots from n on are empty.
struct Poset {
  alignas(64) Row below{}, above{};
  int n = 0;

  static Poset from_below(int n, const Row& below);
  static Poset chain(int n);
  Poset dual() const { return {above, below, n}; }
  Poset with(int u, int v) const;  // P + u<v, for a comparison u, v

  Mask related(int v) const { return below[v] | above[v]; }
  bool is_comparison(int u, int v) const { return u != v && (related(v) & bit(u)) == 0; }
  bool twins(int u, int v) const { return below[u] == below[v] && above[u] == above[v]; }
  Row lower_covers() const;
  unsigned edges() const;
  int pairs() const;
  bool is_chain() const { return pairs() == n * (n - 1) / 2; }
  std::string text() const;  // the cover pairs, as in "{0<2 1<2}"
};

}  // namespace sortcert::checker

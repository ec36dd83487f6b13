// Connected parts of a poset. Each multiplies the down-sets of the rest, so small ones are set aside and counted alone.
//
// Think of an extension as a uniform point of the unit cube that keeps the order. The parts are then independent, and
// the chance that an element set aside lies above a height 1 - s is a polynomial in s. So a comparison with an element
// of the rest needs only the moments of that element's s.
#pragma once

#include "solver/kernels/generic/lattice.hpp"

SORTCERT_BEGIN_PATH

// Binomial coefficients up to 32 over 16, which fit 32 bits.
constexpr auto kChoose = [] {
  std::array<std::array<std::uint32_t, kMaxElements + 1>, kMaxElements + 1> table{};
  for (int n = 0; n <= kMaxElements; ++n) {
    table[n][0] = 1;
    for (int k = 1; k <= n; ++k) table[n][k] = table[n - 1][k - 1] + table[n - 1][k];
  }
  return table;
}();

// The connected part of the first element of `some`.
template <class Mask>
std::uint32_t first_part(const Order<Mask>& order, std::uint32_t some) {
  std::uint32_t part = some & -some;
  for (std::uint32_t known = 0; part != known;) {
    known = part;
    part |= order.below.meeting(part) | order.above.meeting(part);
  }
  return part;
}

class SmallParts {
 public:
  static constexpr int kMost = 8;

  // The largest parts that fit, or none if they would be single elements, which cost nothing where they are.
  template <class Mask>
  static std::uint32_t choose(const Order<Mask>& order, int elements) {
    std::uint32_t parts[kMaxElements];
    int count = 0;
    for (std::uint32_t rest = first_bits(elements); rest != 0; ++count) {
      parts[count] = first_part(order, rest);
      rest ^= parts[count];
    }
    std::uint32_t chosen = 0;
    for (int size = kMost; size > 1; --size) {
      for (const std::uint32_t part : std::span(parts, count)) {
        if (std::popcount(part) == size && std::popcount(chosen) + size <= kMost) chosen |= part;
      }
    }
    return chosen;
  }

  // Counts the order that `below` gives to `members`, through all their subsets.
  template <class Mask>
  void count(const Sets<Mask>& below, std::uint32_t members) {
    size_ = 0;
    for (const int x : Members(members)) label_[size_++] = x;
    std::uint32_t needs[kMost]{};
    for (int y = 0; y < size_; ++y) {
      for (int x = 0; x < size_; ++x) needs[y] |= (below[label_[y]] >> label_[x] & 1U) << x;
    }
    const std::uint32_t whole = first_bits(size_);
    std::uint32_t heads[1 << kMost]{1};
    std::uint32_t tails[1 << kMost]{};
    for (std::uint32_t set = 0; set < whole; ++set) {
      for (const int y : Members(heads[set] != 0 ? whole ^ set : 0)) {
        if ((needs[y] & ~set) == 0) heads[set | bit(y)] += heads[set];
      }
    }
    extensions_ = heads[whole];
    tails[whole] = 1;
    before_ = {};
    later_ = {};
    for (std::uint32_t set = whole; set-- > 0;) {
      for (const int y : Members(heads[set] != 0 ? whole ^ set : 0)) {
        const std::uint32_t through = heads[set] * tails[set | bit(y)];
        tails[set] += tails[set | bit(y)];
        later_[y][size_ - 1 - std::popcount(set)] += through;
        for (const int x : Members(set)) before_[x][y] += through;
      }
    }
  }

  // At j: the coefficient of s^j in the number of extensions times the chance that y lies above 1 - s. That is so if
  // some number `above` of independent points do, and y has fewer elements than that after it.
  [[nodiscard]] std::array<double, kMost + 1> polynomial(int y) const {
    std::array<double, kMost + 1> terms{};
    double among = 0;
    for (int above = 1; above <= size_; ++above) {
      among += later_[y][above - 1];
      double term = among * kChoose[size_][above];
      for (int j = above; j <= size_; ++j) {  // expands (1 - s)^(size - above)
        terms[j] += term;
        term = -term * (size_ - j) / (j - above + 1);
      }
    }
    return terms;
  }

  [[nodiscard]] int size() const { return size_; }
  [[nodiscard]] int label(int x) const { return label_[x]; }  // in the whole poset
  [[nodiscard]] std::uint32_t extensions() const { return extensions_; }
  [[nodiscard]] std::uint32_t before(int x, int y) const { return before_[x][y]; }  // the extensions with x before y

 private:
  int size_ = 0, label_[kMost]{};
  std::uint32_t extensions_ = 0;
  std::array<std::array<std::uint32_t, kMost>, kMost> before_{}, later_{};  // later_[y][i]: i elements follow y
};

SORTCERT_END_PATH

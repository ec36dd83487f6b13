// Covers a poset with chains.
#pragma once

#include "solver/kernels/generic/lattice.hpp"

SORTCERT_BEGIN_PATH

// Greedily, each chain from its top down. Fills in the `members` of each, and returns their number. `visit` sees each
// element, its chain, and all bits if that ends with it. There is one loop, as the end of a chain cannot be predicted.
template <class Mask, class Visit>
int cover(const Sets<Mask>& below, std::uint32_t elements, std::uint32_t* members, Visit visit) {
  int count = 0;
  std::uint32_t choices = elements;
  std::uint32_t before_chain = elements;
  for (std::uint32_t rest = elements; rest != 0;) {
    const int x = static_cast<int>(std::bit_width(choices)) - 1;
    rest ^= bit(x);
    members[count] = before_chain ^ rest;
    const std::uint32_t lower = below[x] & rest;
    const std::uint64_t ends = -static_cast<std::uint64_t>(lower == 0);
    visit(x, count, ends);
    choices = lower | (rest & ends);
    before_chain ^= (before_chain ^ rest) & ends;
    count += static_cast<int>(ends & 1U);
  }
  return count;
}

// The cover of a narrow poset.
struct Chains {
  static constexpr int kMost = 8;

  std::uint32_t members[kMost];  // the longest chain first, and empty ones last
  std::uint64_t shape;           // their lengths, a byte each from the lowest up

  // Returns false if the cover has more than kMost.
  template <class Mask>
  bool find(const Sets<Mask>& below, int elements) {
    std::uint32_t found[kMaxElements]{};
    const int count =
        cover(below, first_bits(elements), found, [](int /*x*/, int /*chain*/, std::uint64_t /*ends*/) {});
    Row<std::uint32_t, kMost> ranks{};
    for (int c = 0; c < kMost; ++c) ranks.set(c, std::popcount(found[c]) * kMost + c);
    shape = 0;
    for (int c = 0; c < kMost; ++c) {
      const int place = std::popcount(ranks.within(ranks[c] + 1, ~0U));
      members[place] = found[c];
      shape |= std::uint64_t{ranks[c] / kMost} << 8 * place;
    }
    return count <= kMost;
  }

  static int length(std::uint64_t shape, int chain) { return static_cast<int>(shape >> 8 * chain & 0xff); }

  // The ways to take the first few elements of each chain.
  static std::int64_t cells(std::uint64_t shape) {
    std::int64_t product = 1;
    for (int c = 0; c < kMost; ++c) product *= length(shape, c) + 1;
    return product;
  }

  // The least shape that holds both.
  static std::uint64_t join(std::uint64_t one, std::uint64_t other) {
    using Bytes = Vec<std::uint8_t, sizeof one>;
    const auto first = load<Bytes>(&one);
    const auto second = load<Bytes>(&other);
    const Bytes longer = first > second ? first : second;
    return load<std::uint64_t>(&longer);
  }
};

SORTCERT_END_PATH

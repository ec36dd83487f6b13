// A key is found in three steps, none of which depends on the labels.
//
// 1. Each element gets a colour that isomorphisms and duality keep.
// 2. An invariant that duality negates picks the poset or its dual. If it is 0, the lesser of their two keys is taken.
// 3. The elements are sorted by colour, and nauty orders those of one colour. Mostly there are none, and then every
//    order by colour gives the same labelled poset.
#include "checker/fast/poset/canonical.hpp"

#include <algorithm>

#include "checker/fast/poset/nauty.hpp"

namespace sortcert::checker {
namespace {

using Order = std::array<int, kMaxElements>;  // the elements, in their new places

constexpr int kRoundsForInvariant = 1;
constexpr int kRoundsForKey = 2;

constexpr std::uint32_t scramble(std::uint32_t x) {
  constexpr std::uint32_t kGoldenRatio = 0x9e3779b1;
  const std::uint32_t product = x * kGoldenRatio;
  return product ^ product >> 15;
}

// Colours that relabelling and duality keep. Each round mixes in those of the comparable elements.
Row colours_of(const Poset& p, int rounds) {
  constexpr int kOffset = 1024;  // so that the product tells which two sizes went into it
  Row colour;
  colour.fill(scramble(kOffset * kOffset));  // that of an empty slot
  for_slots(p.n, [&](int v) {
    colour[v] = scramble((std::popcount(p.below[v]) + kOffset) * (std::popcount(p.above[v]) + kOffset));
  });
  Row sum{};
  for (int round = 0; round < rounds; ++round) {
    for_all_pairs(p.n, [&](int u, int v) { sum[v] += only_if(contains(p.comparable(v), u), colour[u]); });
    for (int v = 0; v < kMaxElements; ++v) colour[v] = scramble(scramble(sum[v] + 3 * colour[v]));
  }
  return colour;
}

// Duality negates this. It is positive for the side with more maximal elements, which is the quicker to count.
int lean_of(const Poset& p, const Row& colour) {
  constexpr int kColourShift = 16;
  constexpr int kMaximalWeight = 1 << 25;  // more than the sum below can be
  int lean = (std::popcount(p.maximal()) - std::popcount(p.dual().maximal())) * kMaximalWeight;
  for_slots(p.n, [&](int v) {
    const int height = std::popcount(p.below[v]) - std::popcount(p.above[v]);
    lean += height * static_cast<int>(colour[v] >> kColourShift);
  });
  return lean;
}

// The colours to sort by, which tell a poset from its dual:
//
//   bits 27-31   31 less the number of elements above, so that u < v implies that u has the lesser colour
//   bits 22-26   31 less the number of elements below
//   bits  5-21   the top of the given colour, plus the number of twins with a lower number
//   bits  0-4    zero: room for the element's own number, while ranks are counted
//
// Swapping twins changes nothing, so it does not matter which of them is numbered first. Putting those with more above
// first also keeps a Lattice small until its last elements.
[[gnu::always_inline]] inline Row sorting_colours(const Poset& p, const Row& given) {
  constexpr int kNumberBits = 5;
  constexpr int kGivenBits = 17;
  constexpr int kDroppedBits = 32 - kGivenBits;
  constexpr int kMostRelated = kMaxElements - 1;
  static_assert(kMaxElements == 1 << kNumberBits && 3 * kNumberBits + kGivenBits == 32);

  Row earlier_twins{};
  for_all_pairs(p.n, [&](int u, int v) { earlier_twins[v] += only_if(p.are_twins(u, v), u < v ? 1 : 0); });
  Row colour{};
  for_slots(p.n, [&](int v) {
    const std::uint32_t not_above = kMostRelated - std::popcount(p.above[v]);
    const std::uint32_t not_below = kMostRelated - std::popcount(p.below[v]);
    const std::uint32_t mixed = (given[v] + (earlier_twins[v] << kDroppedBits)) >> kDroppedBits;
    colour[v] = ((not_above << kNumberBits | not_below) << kGivenBits | mixed) << kNumberBits;
  });
  return colour;
}

// Since u < v implies that u has the lesser colour, the colours and the graph of comparable pairs determine the poset.
[[gnu::always_inline]] inline Order order_by(const Row& colour, const Poset& p) {
  Row rank{};
  for_all_pairs(p.n, [&](int u, int v) { rank[v] += (colour[u] | u) < (colour[v] | v) ? 1 : 0; });
  Order order{};
  for (int v = 0; v < p.n; ++v) order[rank[v]] = v;

  const std::span<int> elements = std::span(order).first(p.n);
  if (std::ranges::adjacent_find(elements, {}, [&](int v) { return colour[v]; }) != elements.end()) {
    std::array<std::uint64_t, kMaxElements> comparable;
    for (int v = 0; v < kMaxElements; ++v) comparable[v] = p.comparable(v);
    break_ties(comparable, colour, elements);
  }
  return order;
}

[[gnu::always_inline]] inline Key spell_out(const Poset& p, const Order& order) {
  Row places_below{};
  for_all_pairs(p.n,
                [&](int place, int v) { places_below[v] |= only_if(contains(p.below[v], order[place]), bit(place)); });

  Key key{};
  Count pending = 1;  // the bits from the start of the word that holds bit `at`
  unsigned at = 1;
  for (unsigned place = 1; place < static_cast<unsigned>(p.n); ++place) {
    pending |= Count{places_below[order[place]]} << at % kWordBits;
    if (at % kWordBits + place >= kWordBits) {
      key[at / kWordBits] = static_cast<Word>(pending);
      pending >>= kWordBits;
    }
    at += place;
  }
  key[key_width(p.n) - 1] |= static_cast<Word>(pending);
  return key;
}

// The same for isomorphic posets, given colours that isomorphisms keep.
Key oriented_key(const Poset& p, const Row& colour) { return spell_out(p, order_by(sorting_colours(p, colour), p)); }

}  // namespace

Key key_of(const Poset& p) {
  const Row colour = colours_of(p, kRoundsForKey);
  const int lean = lean_of(p, colour);
  if (lean > 0) return oriented_key(p, colour);
  if (lean < 0) return oriented_key(p.dual(), colour);
  return std::min(oriented_key(p, colour), oriented_key(p.dual(), colour));
}

Poset poset_of(const Word* key, int n) {
  Row below{};
  int at = 1;
  for (int v = 1; v < n; ++v) {
    const int word = at / kWordBits;
    const int shift = at % kWordBits;
    const Word from_next_word = shift + v > kWordBits ? key[word + 1] << (kWordBits - shift) : 0;
    below[v] = (key[word] >> shift | from_next_word) & first_elements(v);
    at += v;
  }
  return Poset::from_below(n, below);
}

Word invariant_of(const Poset& p) {
  constexpr Word kGoldenRatio = 0x9e3779b97f4a7c15;
  Word sum = 0;
  for (const std::uint32_t colour : colours_of(p, kRoundsForInvariant)) sum += colour;
  return sum * kGoldenRatio;
}

}  // namespace sortcert::checker

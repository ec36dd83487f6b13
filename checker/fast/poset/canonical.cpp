// A key is found in three steps, none of which depends on the labels.
//
// 1. Each element gets a colour that isomorphisms and duality keep.
// 2. An invariant that duality negates picks the poset or its dual. If it is 0, the lesser of their two keys is taken.
// 3. The elements are sorted by colour, and nauty orders those of one colour. Mostly there are none, and then every
//    order by colour gives the same labelled poset.
#include "checker/fast/poset/canonical.hpp"

#include <algorithm>

#include "checker/fast/poset/block.hpp"
#include "checker/fast/poset/nauty.hpp"

namespace sortcert::checker {
namespace {

constexpr int kRoundsForInvariant = 1;
constexpr int kRoundsForKey = 2;

Block scramble(Block x) {
  constexpr std::uint32_t kGoldenRatio = 0x9e3779b1;
  const Block product = x * kGoldenRatio;
  return product ^ product >> 15;
}

// For each element, the numbers of elements below and above it, and the set of both.
struct Neighbours {
  Neighbours(auto loops, const Poset& p)
      : below(loops.map([&](Slots v) { return sizes_of(v.of(p.below)); })),
        above(loops.map([&](Slots v) { return sizes_of(v.of(p.above)); })),
        comparable(loops.map([&](Slots v) { return v.of(p.below) | v.of(p.above); })) {}

  Row below;
  Row above;
  Row comparable;
};

// Colours that relabelling and duality keep. Each round mixes in those of the comparable elements.
template <int kRounds>
Row colours_of(auto loops, const Neighbours& neighbours) {
  constexpr int kOffset = 1024;  // so that the product tells which two sizes went into it
  Row colour = loops.map(
      [&](Slots v) { return scramble((v.of(neighbours.below) + kOffset) * (v.of(neighbours.above) + kOffset)); });
  Row sum{};
  for (int round = 0; round < kRounds; ++round) {
    const Row more =
        loops.sum_over_elements([&](int u, Slots v) { return v.where_in(neighbours.comparable[u]) & colour[u]; });
    sum = loops.map([&](Slots v) { return v.of(sum) + v.of(more); });
    colour = loops.map([&](Slots v) { return scramble(scramble(v.of(sum) + 3 * v.of(colour))); });
  }
  return colour;
}

// Duality negates this. It is positive for the side with more maximal elements, which is the quicker to count.
int lean_of(auto loops, const Neighbours& neighbours, const Row& colour) {
  constexpr int kColourShift = 16;
  constexpr int kMaximalWeight = 1 << 25;  // more than the heights can add up to
  return static_cast<int>(loops.total([&](Slots v) {
    const Block below = v.of(neighbours.below);
    const Block above = v.of(neighbours.above);
    const Block maximal_less_minimal = Slots::where(below == 0) - Slots::where(above == 0);
    return maximal_less_minimal * kMaximalWeight + (below - above) * (v.of(colour) >> kColourShift);
  }));
}

// A poset or its dual, without a copy.
struct Side {
  const Row& above;
  const Row& size_below;
  const Row& size_above;
  const Row& comparable;
};

// The colours to sort by, which tell a poset from its dual:
//
//   bits 22-26   31 less the number of elements above, so that u < v implies that u has the lesser colour
//   bits 17-21   31 less the number of elements below
//   bits  0-16   the top of the given colour, plus the number of twins with a lower number
//
// Swapping twins changes nothing, so it does not matter which of them is numbered first. Putting those with more above
// first also keeps a Lattice small until its last elements.
Row sorting_colours(auto loops, const Side& p, const Row& given) {
  constexpr int kSizeBits = 5;
  constexpr int kGivenBits = 17;
  constexpr int kDroppedBits = 32 - kGivenBits;
  constexpr int kMostRelated = kMaxElements - 1;
  static_assert(kMaxElements == 1 << kSizeBits);

  // Elements with the same comparable ones are twins: nothing can lie between the two, as they are incomparable.
  const Row earlier_twins = loops.sum_over_elements(
      [&](int u, Slots v) { return -Slots::where((v.of(p.comparable) == p.comparable[u]) & (v.numbers() > u)); });
  return loops.map([&](Slots v) {
    const Block not_above = kMostRelated - v.of(p.size_above);
    const Block not_below = kMostRelated - v.of(p.size_below);
    const Block mixed = (v.of(given) + (v.of(earlier_twins) << kDroppedBits)) >> kDroppedBits;
    return (not_above << kSizeBits | not_below) << kGivenBits | mixed;
  });
}

// Gives distinct places to the elements that have one colour, and so one place.
[[gnu::noinline]] void separate(int n, const Row& comparable, const Row& colour, Row& place) {
  std::array<int, kMaxElements> order{};
  std::array<int, kMaxElements> taken{};
  for (int v = 0; v < n; ++v) {
    order[place[v] + taken[place[v]]] = v;
    ++taken[place[v]];
  }
  std::array<std::uint64_t, kMaxElements> neighbours;
  std::ranges::copy(comparable, neighbours.begin());
  break_ties(neighbours, colour, std::span(order).first(n));
  for (int at = 0; at < n; ++at) place[order[at]] = at;
}

// Each element's place in the order of the colours. Since u < v implies that u has the lesser colour, the colours and
// the graph of comparable pairs determine the poset.
Row places_by(auto loops, const Row& colour, const Side& p) {
  const int n = loops.n;
  Row place = loops.sum_over_elements([&](int u, Slots v) {
    return -Slots::where(std::bit_cast<SignedBlock>(v.of(colour)) > static_cast<int>(colour[u]));
  });
  const int pairs_told_apart = loops.total([&](Slots v) { return v.of(place) & Slots::where(v.numbers() < n); });
  if (pairs_told_apart != n * (n - 1) / 2) separate(n, p.comparable, colour, place);
  return place;
}

template <int kSlots>
Key spell_out(RowLoops<kSlots> loops, const Side& p, const Row& place) {
  const Row place_bit = loops.map([&](Slots v) { return 1 << v.of(place) % kMaxElements; });
  const Row places_below =
      loops.union_over_elements([&](int u, Slots v) { return v.where_in(p.above[u]) & place_bit[u]; });
  Row below{};
  for (int v = 0; v < loops.n; ++v) below[place[v]] = places_below[v];

  Key key{1};
#pragma GCC unroll 32  // so that each shift is a constant
  for (int v = 1; v < kSlots; ++v) {
    const int at = 1 + v * (v - 1) / 2;
    const int shift = at % kWordBits;
    key[at / kWordBits] |= Word{below[v]} << shift;
    if (shift + v > kWordBits) key[at / kWordBits + 1] |= Word{below[v]} >> (kWordBits - shift);
  }
  return key;
}

// The same for isomorphic posets, given colours that isomorphisms keep.
Key oriented_key(auto loops, const Side& p, const Row& colour) {
  return spell_out(loops, p, places_by(loops, sorting_colours(loops, p, colour), p));
}

}  // namespace

Key key_of(const Poset& p) {
  return with_loops(p.n, [&](auto loops) {
    const Neighbours neighbours(loops, p);
    const Row colour = colours_of<kRoundsForKey>(loops, neighbours);
    const int lean = lean_of(loops, neighbours, colour);
    const auto key_of_side = [&](bool dual) {
      return oriented_key(loops,
                          {.above = dual ? p.below : p.above,
                           .size_below = dual ? neighbours.above : neighbours.below,
                           .size_above = dual ? neighbours.below : neighbours.above,
                           .comparable = neighbours.comparable},
                          colour);
    };
    const Key key = key_of_side(lean < 0);
    return lean != 0 ? key : std::min(key, key_of_side(true));
  });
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
  return with_loops(p.n, [&](auto loops) {
    const Row colour = colours_of<kRoundsForInvariant>(loops, Neighbours(loops, p));
    const Word sum = loops.total([&](Slots v) { return v.of(colour); });
    const Word sum_of_squares = loops.total([&](Slots v) { return v.of(colour) * v.of(colour); });
    return sum << kWordBits / 2 | sum_of_squares;
  });
}

}  // namespace sortcert::checker

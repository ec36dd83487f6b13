#include "checker/fast/canonical.hpp"

#include <algorithm>

#include "checker/fast/nauty.hpp"

namespace sortcert::checker {

// The same key for isomorphic posets, given colours that isomorphisms keep.
static Key oriented_key(const Poset& p, const Row& given) {
  Row colour, earlier_twins{}, rank{}, below{};
  // Swapping twins changes nothing, so it does not matter which of them is numbered first.
  for_all_pairs(p.n, [&](int u, int v) { earlier_twins[v] += only_if(p.twins(u, v), u < v ? 1 : 0); });
  for (int v = 0; v < kMaxElements; ++v) {
    // Those with more above come first: that order is natural, and keeps a Lattice small until its last elements.
    const Mask sizes = (31 - std::popcount(p.above[v])) * 32 + 31 - std::popcount(p.below[v]);
    colour[v] = sizes << 22 | (given[v] + (earlier_twins[v] << 15)) >> 15 << 5;  // 5 bits are left for v
  }
  for_all_pairs(p.n, [&](int u, int v) { rank[v] += (colour[u] | u) < (colour[v] | v) ? 1 : 0; });
  std::array<int, kMaxElements> order{};
  for (int v = 0; v < p.n; ++v) order[rank[v]] = v;
  const auto tied = [&](int u, int v) { return colour[u] == colour[v]; };
  if (std::adjacent_find(order.begin(), order.begin() + p.n, tied) != order.begin() + p.n) {
    std::array<std::uint64_t, kMaxElements> comparable{};
    for (int v = 0; v < p.n; ++v) comparable[v] = p.related(v);
    break_ties(comparable, colour, std::span(order).first(p.n));
  }

  for_all_pairs(p.n, [&](int i, int v) { below[v] |= only_if((p.below[v] & bit(order[i])) != 0, bit(i)); });
  Key key{};
  Count pending = 1;  // the bits from the start of word at / 64
  for (unsigned i = 1, at = 1; i < static_cast<unsigned>(p.n); at += i++) {
    pending |= Count{below[order[i]]} << at % 64;
    if (at % 64 + i >= 64) key[at / 64] = static_cast<Word>(pending), pending >>= 64;
  }
  key[key_width(p.n) - 1] |= static_cast<Word>(pending);
  return key;
}

Poset poset_of(const Word* key, int n) {
  Row below{};
  for (int v = 1, at = 1; v < n; at += v++) {
    const Word rest = at % 64 + v > 64 ? key[at / 64 + 1] << (64 - at % 64) : 0;
    below[v] = (key[at / 64] >> at % 64 | rest) & first_elements(v);
  }
  return Poset::from_below(n, below);
}

constexpr std::uint32_t scramble(std::uint32_t x) { return x * 0x9e3779b1U ^ x * 0x9e3779b1U >> 15; }

// Colours that relabelling and duality keep. Each round mixes in those of an element's relatives.
static Row colours(const Poset& p, int rounds) {
  Row colour;
  for (int v = 0; v < kMaxElements; ++v) {
    colour[v] = scramble((std::popcount(p.below[v]) + 1024) * (std::popcount(p.above[v]) + 1024));
  }
  for (Row sum{}; rounds-- > 0;) {
    for_all_pairs(p.n, [&](int u, int v) { sum[v] += only_if((p.related(v) & bit(u)) != 0, colour[u]); });
    for (int v = 0; v < kMaxElements; ++v) colour[v] = scramble(scramble(sum[v] + 3 * colour[v]));
  }
  return colour;
}

Word invariant_of(const Poset& p) {
  const Row colour = colours(p, 1);
  return std::accumulate(colour.begin(), colour.end(), Word{0}) * 0x9e3779b97f4a7c15U;
}

Key key_of(const Poset& p) {
  const Row colour = colours(p, 2);
  // Duality negates `lean`, so it picks the same side from a poset and from its dual. That is the side with more
  // maximal elements, which is the quicker to count. The sum after it is below 2^25 in size.
  int lean = (std::popcount(p.maximal()) - std::popcount(p.dual().maximal())) * (1 << 25);
  const auto height = [&](int v) { return std::popcount(p.below[v]) - std::popcount(p.above[v]); };
  for (int v = 0; v < kMaxElements; ++v) lean += height(v) * static_cast<int>(colour[v] >> 16);
  if (lean == 0) return std::min(oriented_key(p, colour), oriented_key(p.dual(), colour));
  return oriented_key(lean > 0 ? p : p.dual(), colour);
}

}  // namespace sortcert::checker

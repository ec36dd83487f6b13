// Keys. A poset is turned into a coloured graph, and written out in that graph's canonical order.
#include "key.hpp"

#include "labelling.hpp"
#include "twins.hpp"

namespace {

// The graph joins incomparable elements. An element's colour says how many lie below it, then how
// many above, then how many of its twins come earlier. Of two comparable elements the lesser has
// fewer below it, and so the lesser colour. So the coloured graph determines the poset.
//
// Short cut: colouring twins apart saves nauty a search. Isomorphic posets still have isomorphic
// coloured graphs: an isomorphism, followed by a suitable trade, keeps each family in its order.
// Without it, S(13) takes 1.1 times as long.
ColouredGraph graph_of(const Poset& p) {
  const Twins twins(p);
  ColouredGraph coloured{.n = p.n};
  for (int v = 0; v < p.n; ++v) {
    coloured.neighbours[v] = p.all() & ~p.at_most(v) & ~p.at_least(v);
    const int degrees = size_of(p.below[v]) * kMostElements + size_of(p.above[v]);
    coloured.colour[v] = degrees * kMostElements + size_of(twins.earlier(v));
  }
  return coloured;
}

// For each two places i < j of the canonical order, a bit says whether the ith element lies below
// the jth. It cannot lie above, since the colours never fall. So the bits are the whole of P, with
// natural labels, and only isomorphic posets can share them. Isomorphic posets do share them, as
// matching their orders is an isomorphism of the coloured graphs, and therefore of the posets.
std::string canonical_form(const Poset& p) {
  const std::array<int, kMostElements> order = canonical_order(graph_of(p));
  std::string key;
  unsigned char byte = 0;  // It takes eight bits, the lowest first, and then joins the key.
  std::size_t bits = 0;
  for (int j = 0; j < p.n; ++j) {
    for (int i = 0; i < j; ++i) {
      byte |= p.less(order[i], order[j]) << bits % 8;
      ++bits;
      if (bits % 8 != 0) continue;
      key.push_back(byte);
      byte = 0;
    }
  }
  if (bits % 8 != 0) key.push_back(byte);
  return key;
}

// Sums a number for each element, which depends only on how many lie below and above it.
std::uint64_t sum_over_elements(int n, const Mask* below, const Mask* above) {
  std::uint64_t sum = 0;
  for (int v = 0; v < n; ++v) {
    sum += scramble(size_of(below[v]) * kMostElements + size_of(above[v]));
  }
  return sum;
}

}  // namespace

std::size_t key_bytes(int n) { return (n * (n - 1) / 2 + 7) / 8; }

// Short cut: where the invariant tells a poset from its dual, it chooses which of them to write.
// Without it, S(13) takes 1.2 times as long.
std::string key_of(const Poset& p) {
  const std::uint64_t upright = invariant(p);
  const std::uint64_t upside_down = invariant_of_dual(p);
  if (upright < upside_down) return canonical_form(p);
  if (upside_down < upright) return canonical_form(p.dual());
  return std::min(canonical_form(p), canonical_form(p.dual()));
}

Poset poset_of_key(int n, std::string_view key) {
  assert(key.size() == key_bytes(n));
  std::array<Mask, kMostElements> below{};
  std::size_t bits = 0;
  for (int j = 0; j < n; ++j) {
    for (int i = 0; i < j; ++i) {
      const unsigned char byte = key[bits / 8];
      below[j] |= Mask{holds(byte, bits % 8)} << i;
      ++bits;
    }
  }
  return poset_from(n, below);
}

// Any function would be sound here. This one spreads its values well; it wraps around by design.
std::uint64_t scramble(std::uint64_t number) {
  const std::uint64_t product = number * kGoldenRatio;
  return (product ^ product >> 32) * kGoldenRatio;
}

std::uint64_t invariant(const Poset& p) {
  return sum_over_elements(p.n, p.below.data(), p.above.data());
}

std::uint64_t invariant_of_dual(const Poset& p) {
  return sum_over_elements(p.n, p.above.data(), p.below.data());
}

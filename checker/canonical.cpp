#include "checker/canonical.hpp"

#include <algorithm>
#include <numeric>
#include <stdexcept>

#define WORDSIZE 32
#define MAXN WORDSIZE
#include <nauty.h>

namespace sortcert::checker {

static_assert(HAVE_TLS && kMaxElements <= MAXN, "nauty must be thread-safe, and have room for every element");
std::string nauty_version() { return "nauty " NAUTYVERSION; }

// Orders the elements that share a colour. `order` comes sorted by colour, and u < v implies that u has the lesser
// colour, so the colours and the undirected graph of comparable pairs determine the poset.
static void break_ties(const Poset& p, const Row& colour, std::array<int, kMaxElements>& order) {
  [[maybe_unused]] static const bool linked_well = (nauty_check(WORDSIZE, 1, MAXN, NAUTYVERSIONID), true);
  std::array<graph, MAXN> in{}, out{};
  std::array<int, MAXN> cell_goes_on{}, orbits{};
  for (int v = 0; v < p.n; ++v) {
    for (const int u : Elements{p.related(v)}) in[v] |= bit(WORDSIZE - 1 - u);  // nauty counts bits from the top
    cell_goes_on[v] = v + 1 < p.n && colour[order[v]] == colour[order[v + 1]] ? 1 : 0;
  }
  DEFAULTOPTIONS_GRAPH(options);
  options.getcanon = TRUE;
  options.defaultptn = FALSE;
  statsblk stats;
  densenauty(in.data(), order.data(), cell_goes_on.data(), orbits.data(), &options, &stats, 1, p.n, out.data());
  if (stats.errstatus != 0) throw std::runtime_error("nauty failed with status " + std::to_string(stats.errstatus));
}

// The same key for isomorphic posets, given colours that isomorphisms keep.
static Key oriented_key(const Poset& p, const Row& down, const Row& up) {
  Row colour, earlier_twins{}, rank{}, below{};
  // Swapping twins changes nothing, so it does not matter which of them is numbered first.
  for_all_pairs(p.n, [&](int u, int v) { earlier_twins[v] += only_if(p.twins(u, v), u < v ? 1 : 0); });
  for (int v = 0; v < kMaxElements; ++v) {
    // Those with more above come first: that order is natural, and keeps a Lattice small until its last elements.
    const Mask sizes = (31 - std::popcount(p.above[v])) * 32 + 31 - std::popcount(p.below[v]);
    colour[v] = sizes << 22 | (3 * down[v] + up[v] + (earlier_twins[v] << 15)) >> 15 << 5;  // 5 bits are left for v
  }
  for_all_pairs(p.n, [&](int u, int v) { rank[v] += (colour[u] | u) < (colour[v] | v) ? 1 : 0; });
  std::array<int, kMaxElements> order{};
  for (int v = 0; v < p.n; ++v) order[rank[v]] = v;
  bool tied = false;
  for (int i = 1; i < p.n; ++i) tied |= colour[order[i - 1]] == colour[order[i]];
  if (tied) break_ties(p, colour, order);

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

Coloured::Coloured(const Poset& p) : poset(p) {
  Row both;  // a colour that duality keeps
  for (int v = 0; v < kMaxElements; ++v) {
    both[v] = scramble(scramble(std::popcount(p.below[v]) + 1) + scramble(std::popcount(p.above[v]) + 1));
  }
  for (int round = 0; round < 2; ++round) {
    Row sum_below{}, sum_above{};
    for_all_pairs(p.n, [&](int u, int v) {
      sum_below[v] += only_if((p.below[v] & bit(u)) != 0, both[u]);
      sum_above[v] += only_if((p.above[v] & bit(u)) != 0, both[u]);
    });
    for (int v = 0; v < kMaxElements; ++v) {
      down[v] = scramble(sum_below[v] + 3 * both[v]);
      up[v] = scramble(sum_above[v] + 3 * both[v]);
      both[v] = scramble(down[v] + up[v]);
    }
  }
  invariant = std::accumulate(both.begin(), both.end(), Word{0}) * 0x9e3779b97f4a7c15U;
}

Key Coloured::key() const {
  // Duality swaps the two sums, so they pick the same side from a poset and from its dual.
  const Mask low = std::accumulate(down.begin(), down.end(), 0U), high = std::accumulate(up.begin(), up.end(), 0U);
  if (low > high) return oriented_key(poset, down, up);
  const Key of_dual = oriented_key(poset.dual(), up, down);
  return low < high ? of_dual : std::min(of_dual, oriented_key(poset, down, up));
}

}  // namespace sortcert::checker

#include "checker/canonical.hpp"

#include <algorithm>
#include <stdexcept>

#define WORDSIZE 32
#define MAXN WORDSIZE
#include <nauty.h>

static_assert(HAVE_TLS, "nauty must be built thread-safe");
static_assert(sortcert::format::kMaxElements <= MAXN);

namespace sortcert::checker {
namespace {

constexpr std::uint32_t scramble(std::uint32_t x) {
  x *= 0x9e3779b1U;
  return x ^ x >> 15;
}

// Orders the elements that share a colour. `order` comes sorted by colour, and u < v implies that u has the lesser
// colour, so the undirected graph of comparable pairs and the colours determine the poset.
void break_ties(const Poset& p, const Row& colour, std::array<int, kMaxElements>& order) {
  [[maybe_unused]] static const bool linked_well = (nauty_check(WORDSIZE, 1, MAXN, NAUTYVERSIONID), true);
  std::array<graph, MAXN> comparable{};
  std::array<graph, MAXN> relabelled{};
  std::array<int, MAXN> cell_goes_on{};
  std::array<int, MAXN> orbits{};
  for (int v = 0; v < p.n; ++v) {
    for (const int u : Elements{p.related(v)}) comparable[v] |= bit(WORDSIZE - 1 - u);  // nauty counts from the top
    cell_goes_on[v] = v + 1 < p.n && colour[order[v]] == colour[order[v + 1]] ? 1 : 0;
  }
  DEFAULTOPTIONS_GRAPH(options);
  options.getcanon = TRUE;
  options.defaultptn = FALSE;
  statsblk stats;
  densenauty(comparable.data(), order.data(), cell_goes_on.data(), orbits.data(), &options, &stats, 1, p.n,
             relabelled.data());
  if (stats.errstatus != 0) throw std::runtime_error("nauty failed with status " + std::to_string(stats.errstatus));
}

// The same key for isomorphic posets, given colours that isomorphisms keep.
Key oriented_key(const Poset& p, const Row& down, const Row& up) {
  Row colour;  // from the top: 5 bits of down-set size, which make the order natural; 22 bits of colour; 5 zeros
  for (int v = 0; v < kMaxElements; ++v) {
    colour[v] = static_cast<Mask>(std::popcount(p.below[v])) << 27 | (3 * down[v] + up[v]) >> 10 << 5;
  }
  Row rank{};
  for (int u = 0; u < p.n; ++u) {
    for (int v = 0; v < kMaxElements; ++v) rank[v] += (colour[u] | u) < (colour[v] | v) ? 1 : 0;
  }
  std::array<int, kMaxElements> order{};
  for (int v = 0; v < p.n; ++v) order[rank[v]] = v;

  // Swapping twins changes nothing, so if only twins share colours then every order by colour spells the same key.
  bool tied = false;
  for (int i = 1; i < p.n; ++i) tied |= colour[order[i - 1]] == colour[order[i]] && !p.twins(order[i - 1], order[i]);
  if (tied) break_ties(p, colour, order);

  Row below{};
  for (int i = 0; i < p.n; ++i) {
    for (int v = 0; v < kMaxElements; ++v) below[v] |= only_if((p.below[v] & bit(order[i])) != 0, bit(i));
  }
  Key key{1};
  for (int i = 1, at = 1; i < p.n; at += i++) {
    const Word row = below[order[i]];
    key[at / 64] |= row << at % 64;
    if (at % 64 + i > 64) key[at / 64 + 1] = row >> (64 - at % 64);
  }
  return key;
}

}  // namespace

Poset poset_of(Keys key, int n) {
  Row below{};
  for (int v = 1, at = 1; v < n; at += v++) {
    Word row = key[at / 64] >> at % 64;
    if (at % 64 + v > 64) row |= key[at / 64 + 1] << (64 - at % 64);
    below[v] = row & first_elements(v);
  }
  return Poset::from_below(n, below);
}

Coloured::Coloured(const Poset& poset) : poset_(poset) {
  Row both;  // a colour that duality keeps
  for (int v = 0; v < kMaxElements; ++v) {
    both[v] = scramble(scramble(std::popcount(poset.below[v]) + 1) + scramble(std::popcount(poset.above[v]) + 1));
  }
  for (int round = 0; round < 2; ++round) {
    Row down{};
    Row up{};
    for (int u = 0; u < poset.n; ++u) {
      for (int v = 0; v < kMaxElements; ++v) {
        down[v] += only_if((poset.below[v] & bit(u)) != 0, both[u]);
        up[v] += only_if((poset.above[v] & bit(u)) != 0, both[u]);
      }
    }
    for (int v = 0; v < kMaxElements; ++v) {
      down_[v] = scramble(down[v] + 3 * both[v]);
      up_[v] = scramble(up[v] + 3 * both[v]);
      both[v] = scramble(down_[v] + up_[v]);
    }
  }
  std::uint64_t sum = 0;
  for (const std::uint32_t colour : both) sum += colour;
  invariant_ = sum * 0x9e3779b97f4a7c15U;
}

Key Coloured::key() const {
  // Duality swaps the two sums, so the larger one picks the same side from a poset and from its dual.
  std::uint32_t down = 0;
  std::uint32_t up = 0;
  for (int v = 0; v < kMaxElements; ++v) {
    down += down_[v];
    up += up_[v];
  }
  if (down > up) return oriented_key(poset_, down_, up_);
  const Key of_dual = oriented_key(poset_.dual(), up_, down_);
  return down < up ? of_dual : std::min(of_dual, oriented_key(poset_, down_, up_));
}

std::string nauty_version() { return NAUTYVERSION; }

}  // namespace sortcert::checker

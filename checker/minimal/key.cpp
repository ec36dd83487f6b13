// Keys, by nauty's canonical labelling of graphs. No other file uses nauty.
#include "key.hpp"

#include <algorithm>
#include <future>
#include <numeric>

#include "count.hpp"

#define WORDSIZE 64
#define MAXN WORDSIZE
#include <nauty/nauty.h>

namespace {

constexpr int kWordsInRow = 1;  // nauty's m

// Sums a number for each element, which depends only on how many lie below and above it.
std::uint64_t sum_over_elements(int n, const Mask* below, const Mask* above) {
  std::uint64_t sum = 0;
  for (int v = 0; v < n; ++v) {
    sum += scramble(size_of(below[v]) * kMostElements + size_of(above[v]));
  }
  return sum;
}

// The same bytes for posets that are isomorphic, and only for those.
//
// nauty gets the graph that joins comparable elements, with each element coloured by how many lie
// below and above it. Of two comparable elements the lesser has fewer below it, so the coloured
// graph determines the poset. nauty keeps the colours in their order, so its labelling is natural.
//
// In nauty's rows vertex 0 is the highest bit. So element v is vertex n-1-v, before and after.
std::string canonical_form(const Poset& p) {
  const int n = p.n;
  const int unused_bits = WORDSIZE - n;
  std::array<graph, MAXN> rows;
  std::array<int, MAXN> colour;
  for (int v = 0; v < n; ++v) {
    rows[n - 1 - v] = (p.below[v] | p.above[v]) << unused_bits;
    colour[n - 1 - v] = size_of(p.below[v]) * kMostElements + size_of(p.above[v]);
  }
  std::array<int, MAXN> vertices;        // nauty's lab: the vertices, colour by colour.
  std::array<int, MAXN> colour_goes_on;  // nauty's ptn: zero at the last vertex of each colour.
  const auto by_colour = [&](int a, int b) { return colour[a] > colour[b]; };
  std::iota(vertices.begin(), vertices.begin() + n, 0);
  std::sort(vertices.begin(), vertices.begin() + n, by_colour);
  for (int i = 0; i < n; ++i) {
    colour_goes_on[i] = i + 1 < n && colour[vertices[i]] == colour[vertices[i + 1]];
  }

  DEFAULTOPTIONS_GRAPH(options);
  options.getcanon = TRUE;
  options.defaultptn = FALSE;
  statsblk stats;
  std::array<int, MAXN> orbits;
  std::array<graph, MAXN> canonical;
  densenauty(rows.data(), vertices.data(), colour_goes_on.data(), orbits.data(), &options, &stats,
             kWordsInRow, n, canonical.data());
  assert(stats.errstatus == 0);
  assert(std::is_sorted(vertices.begin(), vertices.begin() + n, by_colour));

  std::string key(key_bytes(n), '\0');
  int place = 0;
  for (int v = 0; v < n; ++v) {
    const Mask comparable = canonical[n - 1 - v] >> unused_bits;
    for (int u = 0; u < v; ++u) {
      key[place / 8] |= holds(comparable, u) << place % 8;
      ++place;
    }
  }
  return key;
}

// Where nauty keeps its working permutation for the calling thread. It shows that place when it
// reports an automorphism, here of two vertices without an edge.
const int* nauty_workspace() {
  thread_local const int* workspace = nullptr;
  DEFAULTOPTIONS_GRAPH(options);
  options.userautomproc = [](int, int* permutation, int*, int, int, int) {
    workspace = permutation;
  };
  statsblk stats;
  std::array<graph, 2> rows{};
  std::array<int, 2> lab;
  std::array<int, 2> ptn;
  std::array<int, 2> orbits;
  densenauty(rows.data(), lab.data(), ptn.data(), orbits.data(), &options, &stats, kWordsInRow, 2,
             nullptr);
  return workspace;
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
  int place = 0;
  for (int v = 0; v < n; ++v) {
    for (int u = 0; u < v; ++u) {
      const unsigned char byte = key[place / 8];
      below[v] |= Mask{holds(byte, place % 8)} << u;
      ++place;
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

std::string nauty_version() {
  nauty_check(WORDSIZE, kWordsInRow, MAXN, NAUTYVERSIONID);  // Exits if the library is another.
  return NAUTYVERSION;
}

// The header cannot tell how the library was built. One that is safe gives each thread its own
// workspace; any other has a single one.
bool nauty_is_thread_safe() {
  const int* const here = nauty_workspace();
  return here != std::async(std::launch::async, nauty_workspace).get();
}

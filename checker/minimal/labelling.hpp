// nauty's canonical labelling of a coloured graph. This file knows nothing of posets.
#pragma once

#include <algorithm>
#include <numeric>

#include "poset.hpp"

#define WORDSIZE 64  // Selects the nauty for up to 64 vertices, with one word to a row.
#define MAXN WORDSIZE
#include <nauty/nauty.h>

constexpr int kWordsInRow = 1;  // nauty's m

// An undirected graph without loops, on the vertices 0 .. n-1.
struct ColouredGraph {
  int n = 0;
  std::array<Mask, kMostElements> neighbours{};
  std::array<int, kMostElements> colour{};
};

// The vertices in an order in which the colours never fall. If two graphs are isomorphic by a map
// that keeps colours, then matching their two orders, place by place, is such a map.
inline std::array<int, kMostElements> canonical_order(const ColouredGraph& coloured) {
  // In a row of nauty's, vertex 0 is the highest bit. So our vertex v is its vertex n-1-v.
  const int n = coloured.n;
  std::array<graph, MAXN> rows;
  std::array<int, MAXN> colour;
  for (int v = 0; v < n; ++v) {
    rows[n - 1 - v] = coloured.neighbours[v] << (WORDSIZE - n);
    colour[n - 1 - v] = coloured.colour[v];
  }

  // nauty takes the colours as a list `lab` of the vertices, colour by colour, with a zero in `ptn`
  // at the last vertex of each. It then reorders the list within each colour.
  const auto by_colour = [&](int a, int b) { return colour[a] < colour[b]; };
  std::array<int, MAXN> lab;
  std::array<int, MAXN> ptn;
  std::iota(lab.begin(), lab.begin() + n, 0);
  std::sort(lab.begin(), lab.begin() + n, by_colour);
  for (int i = 0; i < n; ++i) ptn[i] = i + 1 < n && colour[lab[i]] == colour[lab[i + 1]];

  DEFAULTOPTIONS_GRAPH(options);
  options.getcanon = TRUE;
  options.defaultptn = FALSE;
  statsblk stats;
  std::array<int, MAXN> orbits;  // nauty writes these two as well, but they are not needed.
  std::array<graph, MAXN> relabelled;
  densenauty(rows.data(), lab.data(), ptn.data(), orbits.data(), &options, &stats, kWordsInRow, n,
             relabelled.data());
  assert(stats.errstatus == 0);
  assert(std::is_sorted(lab.begin(), lab.begin() + n, by_colour));

  std::array<int, kMostElements> order{};
  for (int i = 0; i < n; ++i) order[i] = n - 1 - lab[i];
  return order;
}

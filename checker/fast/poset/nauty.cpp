// nauty.h claims names such as `set` and `graph`, so no other file includes it.
#include "checker/fast/poset/nauty.hpp"

#include <array>
#include <cassert>
#include <mutex>
#include <stdexcept>

#define WORDSIZE 64
#define MAXN WORDSIZE
#include <nauty.h>

namespace sortcert::checker {

static_assert(HAVE_TLS, "nauty must be thread-safe");

void break_ties(std::span<const std::uint64_t> neighbours, std::span<const std::uint32_t> colours,
                std::span<int> order) {
  const int n = static_cast<int>(order.size());
  assert(n <= MAXN && neighbours.size() >= order.size() && colours.size() >= order.size());
  constexpr int kWordsPerRow = 1;
  static std::once_flag library_checked;
  std::call_once(library_checked, [] { nauty_check(WORDSIZE, kWordsPerRow, MAXN, NAUTYVERSIONID); });

  // nauty counts bits from the top, so it is given the vertices with their numbers reversed.
  const auto reverse_numbers = [&] {
    for (int& v : order) v = n - 1 - v;
  };
  std::array<graph, MAXN> given;
  std::array<int, MAXN> cell_goes_on;
  for (int v = 0; v < n; ++v) {
    given[n - 1 - v] = neighbours[v] << (WORDSIZE - n);
    cell_goes_on[v] = v + 1 < n && colours[order[v]] == colours[order[v + 1]] ? 1 : 0;
  }
  reverse_numbers();

  DEFAULTOPTIONS_GRAPH(options);
  options.getcanon = TRUE;
  options.defaultptn = FALSE;
  statsblk stats;
  std::array<int, MAXN> orbits;
  std::array<graph, MAXN> canonical;
  densenauty(given.data(), order.data(), cell_goes_on.data(), orbits.data(), &options, &stats, kWordsPerRow, n,
             canonical.data());
  if (stats.errstatus != 0) throw std::runtime_error("nauty failed with status " + std::to_string(stats.errstatus));
  reverse_numbers();
}

std::string nauty_version() {
  const std::string with_word_size = NAUTYVERSION;
  return "nauty " + with_word_size.substr(0, with_word_size.find(' '));
}

}  // namespace sortcert::checker

// The oracle: a canonical labelling of a poset's class. It is not trusted: theories/Keys.v tests every answer. A fault
// here can only make a check fail.

#include <nauty.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cassert>
#include <cstdint>
#include <numeric>

namespace {

constexpr int kMostElements = 64;
constexpr int kWordBits = 63;  // OCaml's integers
constexpr int kMostWords = kMostElements * (kMostElements - 1) / 2 / kWordBits;
using Masks = std::array<std::uint64_t, kMostElements>;
using Colours = std::array<std::uint64_t, kMostElements>;

// driver/oracle.ml knows this layout.
struct Labelling {
  std::uint64_t flipped;
  std::uint64_t word_count;
  std::array<std::uint64_t, kMostWords> words;
  std::array<std::uint8_t, kMostElements> order;  // the old name of each element
};

struct LabelCall {
  std::uint64_t size;
  Masks below;
  Labelling answer;
};

// A poset or its dual.
struct View {
  int size;
  const Masks& below;
  const Masks& above;
};

std::uint64_t single(int x) { return std::uint64_t{1} << x; }

std::uint64_t scatter(std::uint64_t x) {
  x *= 0x9e3779b97f4a7c15;
  x ^= x >> 32;
  x *= 0xd6e8feb86659fd93;
  return x ^ (x >> 32);
}

template <class Visit>
void for_each_element(std::uint64_t set, const Visit& visit) {
  for (; set != 0; set &= set - 1) {
    visit(std::countr_zero(set));
  }
}

std::uint64_t degree_colour(const View& poset, int x) {
  return scatter(1 + std::popcount(poset.below[x]) + kMostElements * std::popcount(poset.above[x]));
}

std::uint64_t degree_signature(const View& poset) {
  std::uint64_t sum = 0;
  for (int x = 0; x < poset.size; ++x) {
    sum += degree_colour(poset, x);
  }
  return sum;
}

// A colour's top bits count what is below the element, so the order of the colours is a linear extension.
void colour(const View& poset, Colours& result) {
  constexpr int kCountBits = 6;
  Colours first;
  for (int x = 0; x < poset.size; ++x) {
    first[x] = degree_colour(poset, x);
  }
  for (int x = 0; x < poset.size; ++x) {
    std::uint64_t down = 0;
    std::uint64_t up = 0;
    for_each_element(poset.below[x], [&](int y) { down += first[y]; });
    for_each_element(poset.above[x], [&](int y) { up += first[y]; });
    const std::uint64_t rank = std::popcount(poset.below[x]);
    result[x] = rank << (64 - kCountBits) | scatter(first[x] + scatter(down + scatter(up))) >> kCountBits;
  }
}

// Orders the cells of equal colour by nauty's canonical form of the undirected Hasse diagram.
void break_ties(const View& poset, const Colours& colours, int* order) {
  std::array<graph, kMostElements> diagram{};
  std::array<graph, kMostElements> canonical;
  std::array<int, kMostElements> cell_goes_on;
  std::array<int, kMostElements> orbits;
  for (int y = 0; y < poset.size; ++y) {
    for_each_element(poset.below[y], [&](int x) {
      if ((poset.above[x] & poset.below[y]) == 0) {
        diagram[x] |= BITT[y];
        diagram[y] |= BITT[x];
      }
    });
    cell_goes_on[y] = y + 1 < poset.size && colours[order[y]] == colours[order[y + 1]];
  }
  DEFAULTOPTIONS_GRAPH(options);
  options.getcanon = TRUE;
  options.defaultptn = FALSE;
  statsblk statistics;
  densenauty(diagram.data(), order, cell_goes_on.data(), orbits.data(), &options, &statistics, 1, poset.size,
             canonical.data());
}

// Mask y has y bits, and the masks lie end to end: see unpack in theories/Keys.v. Tables.v holds two words best.
void pack(const View& poset, Labelling& result) {
  std::array<std::uint8_t, kMostElements> new_name;
  for (int y = 0; y < poset.size; ++y) {
    new_name[result.order[y]] = static_cast<std::uint8_t>(y);
  }
  int position = 0;
  for (int y = 0; y < poset.size; ++y) {
    std::uint64_t mask = 0;
    for_each_element(poset.below[result.order[y]], [&](int x) { mask |= single(new_name[x]); });
    const int word = position / kWordBits;
    const int used = position % kWordBits;
    result.words[word] |= (mask << used) & (single(kWordBits) - 1);
    if (used + y > kWordBits) {
      result.words[word + 1] |= mask >> (kWordBits - used);
    }
    position += y;
  }
  result.word_count = std::max(2, (position + kWordBits - 1) / kWordBits);
}

Labelling label(const View& poset, bool flipped) {
  Colours colours;
  colour(poset, colours);
  std::array<int, kMostElements> order;
  const auto end = order.begin() + poset.size;
  std::iota(order.begin(), end, 0);
  std::sort(order.begin(), end, [&](int x, int y) { return colours[x] < colours[y]; });
  // Twins give the same form in any order.
  const auto matters = [&](int x, int y) {
    return colours[x] == colours[y] && (poset.below[x] != poset.below[y] || poset.above[x] != poset.above[y]);
  };
  if (std::adjacent_find(order.begin(), end, matters) != end) {
    break_ties(poset, colours, order.data());
  }
  Labelling result{.flipped = flipped, .word_count = 0, .words = {}, .order = {}};
  std::copy(order.begin(), end, result.order.begin());
  pack(poset, result);
  return result;
}

}  // namespace

// Reads a strict partial order from the exchange, and writes its labelling there.
extern "C" std::intptr_t sortcheck_label(LabelCall* call) {
  const int size = static_cast<int>(call->size);
  assert(size >= 1 && size <= kMostElements);
  Masks above{};
  for (int y = 0; y < size; ++y) {
    for_each_element(call->below[y], [&](int x) { above[x] |= single(y); });
  }
  const View poset{.size = size, .below = call->below, .above = above};
  const View dual{.size = size, .below = above, .above = call->below};
  const std::uint64_t upright = degree_signature(poset);
  const std::uint64_t inverted = degree_signature(dual);
  call->answer = upright <= inverted ? label(poset, false) : label(dual, true);
  if (upright == inverted) {
    const Labelling other = label(dual, true);
    if (other.words < call->answer.words) {
      call->answer = other;
    }
  }
  return 0;
}

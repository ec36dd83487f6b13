#include "checker/fast/poset/wide_poset.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cassert>
#include <numeric>
#include <utility>

#include "checker/fast/poset/elements.hpp"
#include "checker/fast/poset/nauty.hpp"
#include "format/certificate.hpp"

namespace sortcert::checker {
namespace {

using WideMask = WidePoset::Mask;

WideMask only(int v) { return WideMask{1} << v; }

// An order of the elements that isomorphisms keep. A colour gives the sizes of an element's down-set and up-set, so
// u < v implies that u has the lesser colour: the colours and the graph of comparable pairs determine the poset.
std::vector<int> canonical_order(const WidePoset& p, const WidePoset& dual) {
  std::vector<WideMask> comparable(p.size());
  std::vector<std::uint32_t> colours(p.size());
  for (int v = 0; v < p.size(); ++v) {
    comparable[v] = p.below()[v] | dual.below()[v];
    // Swapping twins changes nothing, so they may as well differ in colour, which spares nauty most of its search.
    int earlier_twins = 0;
    for (int u = 0; u < v; ++u) {
      if (p.below()[u] == p.below()[v] && dual.below()[u] == dual.below()[v]) ++earlier_twins;
    }
    const int sizes = std::popcount(p.below()[v]) * p.size() + std::popcount(dual.below()[v]);
    colours[v] = sizes * p.size() + earlier_twins;
  }
  const auto colour_of = [&](int v) { return colours[v]; };
  std::vector<int> order(p.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, colour_of);
  if (std::ranges::adjacent_find(order, {}, colour_of) != order.end()) break_ties(comparable, colours, order);
  return order;
}

// One bit for each pair of places in the canonical order. No element lies below an earlier one, so that is all of P.
WideKey spelled_out(const WidePoset& p, const WidePoset& dual) {
  constexpr int kWordBits = 64;
  const std::vector<int> order = canonical_order(p, dual);
  WideKey key(p.size() * (p.size() - 1) / 2 / kWordBits + 1);
  int at = 0;
  for (int later = 0; later < p.size(); ++later) {
    for (int earlier = 0; earlier < later; ++earlier) {
      key[at / kWordBits] |= (p.below()[order[later]] >> order[earlier] & 1) << at % kWordBits;
      ++at;
    }
  }
  return key;
}

}  // namespace

WidePoset::WidePoset(std::vector<Mask> below) : below_(std::move(below)) {
  assert(size() >= 1 && size() <= format::kMaxStrategyElements);
}

int WidePoset::pairs() const {
  int count = 0;
  for (const Mask below : below_) count += std::popcount(below);
  return count;
}

WidePoset WidePoset::with(int u, int v) const {
  assert(is_comparison(u, v));
  WidePoset outcome = *this;
  for (int y = 0; y < size(); ++y) {
    if (y == v || less(v, y)) outcome.below_[y] |= below_[u] | only(u);
  }
  return outcome;
}

WidePoset WidePoset::dual() const {
  std::vector<Mask> above(size());
  for (int v = 0; v < size(); ++v) {
    for (const int u : Elements(below_[v])) above[u] |= only(v);
  }
  return WidePoset(std::move(above));
}

WideKey WidePoset::key() const {
  const WidePoset turned = dual();
  return std::min(spelled_out(*this, turned), spelled_out(turned, *this));
}

std::string WidePoset::text() const {
  std::vector<std::string> covers;
  for (int v = 0; v < size(); ++v) {
    Mask directly_below = below_[v];
    for (const int between : Elements(below_[v])) directly_below &= ~below_[between];
    for (const int u : Elements(directly_below)) covers.push_back(fmt::format("{}<{}", u, v));
  }
  return fmt::format("{{{}}}", fmt::join(covers, " "));
}

}  // namespace sortcert::checker

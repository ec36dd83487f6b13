#include "solver/strategy/elements.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cassert>

namespace sortcert::strategy {
namespace {

template <class Neighbours>
std::vector<Set> components(const Elements& order, const Neighbours& neighbours) {
  std::vector<Set> found;
  Set rest = set_of(order);
  for (const int first : order) {
    if ((rest & only(first)) == 0) continue;
    Set component = 0;
    for (Set reached = only(first); reached != component;) {
      const int x = std::countr_zero(reached & ~component);
      component |= only(x);
      reached |= neighbours(x) & rest;
    }
    found.push_back(component);
    rest &= ~component;
  }
  return found;
}

}  // namespace

Elements elements_of(Set set) {
  Elements elements;
  for (const int x : Members(set)) elements.push_back(x);
  return elements;
}

Set set_of(const Elements& elements) {
  Set set = 0;
  for (const int x : elements) set |= only(x);
  return set;
}

Elements rising(const WidePoset& poset, Set set) {
  std::array<Set, kMaxSize> with_lower{};
  for (const int x : Members(set)) with_lower[ones(poset.below[x])] |= only(x);
  Elements elements;
  for (const Set peers : with_lower) {
    for (const int x : Members(peers)) elements.push_back(x);
  }
  return elements;
}

bool is_chain(const WidePoset& poset, Set set) {
  for (const int x : Members(set)) {
    if ((set & ~comparable(poset, x)) != only(x)) return false;
  }
  return true;
}

Set longest_chain(const WidePoset& poset, Set within) {
  std::array<Set, kMaxSize> ending_at{};
  Set longest = 0;
  for (const int y : rising(poset, within)) {
    for (const int x : Members(poset.below[y] & within)) {
      if (ones(ending_at[x]) > ones(ending_at[y])) ending_at[y] = ending_at[x];
    }
    ending_at[y] |= only(y);
    if (ones(ending_at[y]) > ones(longest)) longest = ending_at[y];
  }
  return longest;
}

Set loose_elements(const WidePoset& poset, Set within) {
  Set loose = 0;
  for (const int x : Members(within)) loose |= (comparable(poset, x) & within) == 0 ? only(x) : 0;
  return loose;
}

std::vector<Set> series_parts(const WidePoset& poset, Set within) {
  return components(rising(poset, within), [&](int x) { return ~comparable(poset, x); });
}

std::vector<Set> parallel_parts(const WidePoset& poset, Set within) {
  return components(elements_of(within), [&](int x) { return comparable(poset, x); });
}

WidePoset induced(const WidePoset& poset, const Elements& elements) {
  WidePoset part = WidePoset::antichain(static_cast<int>(elements.size()));
  for (int u = 0; u < part.size; ++u) {
    for (int v = 0; v < part.size; ++v) {
      if (!poset.less(elements[u], elements[v])) continue;
      part.below[v] |= only(u);
      part.above[u] |= only(v);
    }
  }
  return part;
}

WidePoset comb(int chain, int teeth, int loose) {
  assert(teeth <= chain);
  WidePoset poset = WidePoset::antichain(chain + teeth + loose);
  for (int v = 1; v < chain; ++v) poset = poset.with(v - 1, v);
  for (int tooth = 0; tooth < teeth; ++tooth) poset = poset.with(chain + tooth, chain - teeth + tooth);
  return poset;
}

}  // namespace sortcert::strategy

#include "checker/fast/count/siblings.hpp"

#include <ranges>

namespace sortcert::checker {
namespace {

// Up to here a table with a slot for every subset is small, and n! < 2^64. Larger posets are counted whole.
constexpr int kMostElementsInTables = 20;

// Calls visit(set, tops) for each down-set from `first` to `last`, in rising order of their masks. `tops` are its
// maximal elements outside `first`. The next set has the first missing element, the tops past it, and all below these.
[[gnu::always_inline]] inline void for_down_sets(const Poset& p, Mask first, Mask last, auto visit) {
  std::array<Mask, kMaxElements + 1> from_top;  // at a top: the set that it and the later tops make
  from_top.back() = first;
  Mask set = first;
  Mask tops = 0;
  while (true) {
    visit(set, tops);
    if ((last & ~set) == 0) return;
    const int v = std::countr_zero(last & ~set);
    tops &= -bit(v);
    set = from_top[std::countr_zero(tops)] | p.at_most(v);
    from_top[v] = set;
    tops |= bit(v);
  }
}

// Sets paths[set] to `more` plus the paths to each set with one top less, and returns that. To spare branches, two
// terms are always read: where there is no top left, the term is the set's own slot, which is zero.
[[gnu::always_inline]] inline std::uint64_t sum_paths(std::uint64_t* paths, Mask set, Mask tops, std::uint64_t more) {
  constexpr int kTermsAlwaysRead = 2;
  paths[set] = 0;
  std::uint64_t sum = more;
  for (int term = 0; term < kTermsAlwaysRead || tops != 0; ++term) {
    const Mask lowest_top = tops & -tops;
    sum += paths[set ^ lowest_top];
    tops &= tops - 1;
  }
  paths[set] = sum;
  return sum;
}

}  // namespace

Count SiblingCounter::prepare(const Poset& p) {
  p_ = p;
  if (p.n > kMostElementsInTables) {
    extensions_ = exact_.extensions(p);
    return extensions_;
  }
  paths_to_.resize(std::size_t{1} << p.n);
  paths_from_.resize(paths_to_.size());
  down_sets_.clear();
  const Mask whole = p.elements();
  for_down_sets(p, 0, whole, [&](Mask set, Mask tops) {
    sum_paths(paths_to_.data(), set, tops, set == 0 ? 1 : 0);
    paths_from_[set] = set == whole ? 1 : 0;
    down_sets_.push_back({.elements = set, .tops = tops});
  });
  for (const auto& [set, tops] : std::views::reverse(down_sets_)) {
    for (const int top : Elements(tops)) paths_from_[set ^ bit(top)] += paths_from_[set];
  }
  extensions_ = paths_from_[0];
  return extensions_;
}

// The sets with v but not u are no down-sets of P, so their slots are free. Such a set less v is a down-set of P if it
// has nothing that is `late`. With u it is one if it has all that is `early`.
Count SiblingCounter::sibling(const Poset& q, int u, int v) {
  assert(q.is_comparison(u, v) && q.with(u, v).below == p_.below);
  if (q.n > kMostElementsInTables) return exact_.extensions(q) - extensions_;
  const Mask late = p_.above[v];
  const Mask early = p_.below[v] & ~bit(u);
  std::uint64_t total = 0;
  for_down_sets(q, q.at_most(v), q.elements() & ~q.at_least(u), [&](Mask set, Mask tops) {
    const std::uint64_t entering = paths_to_[set ^ bit(v)] * ((late & set) == 0);
    const std::uint64_t paths = sum_paths(paths_to_.data(), set, tops, entering);
    total += paths * paths_from_[set | bit(u)] * ((early & ~set) == 0);
  });
  return total;
}

}  // namespace sortcert::checker

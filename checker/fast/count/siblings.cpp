#include "checker/fast/count/siblings.hpp"

#include <ranges>

namespace sortcert::checker {
namespace {

// Up to here a table with a slot for every subset is small, and n! < 2^64. Larger posets are counted whole.
constexpr int kMostElementsInTables = 20;

// Calls visit(set, tops) for each down-set from `first` to `last`, in rising order of their masks. `tops` are its
// maximal elements outside `first`. The next set has the first missing element, the tops past it, and all below these.
[[gnu::always_inline]] inline void for_down_sets(const Poset& p, Mask first, Mask last, auto visit) {
  std::array<Mask, kMaxElements + 1> missing_at;  // at a top: what is missing with it and the later tops alone
  Mask missing = last & ~first;
  missing_at.back() = missing;
  Mask tops = 0;
  while (true) {
    visit(last ^ missing, tops);
    if (missing == 0) return;
    const int v = std::countr_zero(missing);
    const Mask alone = missing & -missing;
    tops &= -missing;  // past v, that has the elements that are not missing
    missing = missing_at[std::countr_zero(tops)] & ~(p.below[v] | alone);
    missing_at[v] = missing;
    tops |= alone;
  }
}

// Where a set's paths lie in the tables. Down-sets share their low bits, so their masks alone would all lead to a few
// lines of the cache. A factor a little above 1 spreads them, and still gives each set a place of its own.
constexpr std::size_t place_of(std::uint64_t set) {
  constexpr std::uint64_t kFactor = 0x11e37;
  constexpr int kFactorBits = 16;  // after the point
  return set * kFactor >> kFactorBits;
}

// Sets the paths to `set` to `more` plus the paths to each set with one top less, and returns that. To spare branches,
// two terms are always read: where there is no top left, the term is the set's own slot, which is zero.
[[gnu::always_inline]] inline std::uint64_t sum_paths(std::uint64_t* paths, Mask set, Mask tops, std::uint64_t more) {
  std::uint64_t& own = paths[place_of(set)];
  own = 0;
  std::uint64_t sum = more;
  const auto add_lowest_top = [&] {
    sum += paths[place_of(set ^ (tops & -tops))];
    tops &= tops - 1;
  };
  add_lowest_top();
  add_lowest_top();
  while (tops != 0) add_lowest_top();
  own = sum;
  return sum;
}

}  // namespace

Count SiblingCounter::prepare(const Poset& p) {
  p_ = p;
  if (p.n > kMostElementsInTables) {
    extensions_ = exact_.extensions(p);
    return extensions_;
  }
  paths_to_.resize(place_of(p.elements()) + 1);
  paths_from_.resize(paths_to_.size());
  down_sets_.clear();
  const Mask whole = p.elements();
  for_down_sets(p, 0, whole, [&](Mask set, Mask tops) {
    sum_paths(paths_to_.data(), set, tops, set == 0 ? 1 : 0);
    paths_from_[place_of(set)] = set == whole ? 1 : 0;
    down_sets_.push_back({.elements = set, .tops = tops});
  });
  for (const auto& [set, tops] : std::views::reverse(down_sets_)) {
    const std::uint64_t paths = paths_from_[place_of(set)];
    for (const int top : Elements(tops)) paths_from_[place_of(set ^ bit(top))] += paths;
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
    const std::uint64_t entering = paths_to_[place_of(set ^ bit(v))] * ((late & set) == 0);
    const std::uint64_t paths = sum_paths(paths_to_.data(), set, tops, entering);
    total += paths * paths_from_[place_of(set | bit(u))] * ((early & ~set) == 0);
  });
  return total;
}

}  // namespace sortcert::checker

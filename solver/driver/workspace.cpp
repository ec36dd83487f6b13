#include "solver/driver/workspace.hpp"

#include <algorithm>

#include "solver/poset/guard.hpp"
#include "solver/strategy/elements.hpp"

namespace sortcert {
namespace {

using strategy::Set;

constexpr std::uint64_t kBytesToDownSet = 1 << 10;  // twice what the kernels ask of their guard

// Down-sets are as many as antichains, and each of those has a given element or lacks it.
std::uint64_t count_down_sets(const WidePoset& poset, Set set) {
  std::uint64_t product = 1;
  for (const Set part : strategy::parallel_parts(poset, set)) {
    const auto relations = [&](int x) { return std::popcount(part & strategy::comparable(poset, x)); };
    const int x = std::ranges::max(strategy::elements_of(part), {}, relations);
    const Set rest = part & ~strategy::only(x);
    product *= count_down_sets(poset, rest) + count_down_sets(poset, rest & ~strategy::comparable(poset, x));
  }
  return product;
}

std::uint64_t down_sets_below_the_top(const WidePoset& poset) {
  Set core = 0;
  for (const Set lower : poset.below) core |= lower;
  return count_down_sets(poset, core);
}

}  // namespace

// The kernels list the down-sets of a poset less its maximal or its minimal elements, and comparisons leave fewer.
std::optional<std::uint64_t> workspace_bytes(const WidePoset& start) {
  constexpr int kMostNarrowElements = 16;
  if (start.size <= kMostNarrowElements) return 0;
  const std::uint64_t down_sets = std::min(down_sets_below_the_top(start), down_sets_below_the_top(start.dual()));
  if (down_sets > kMaxListedDownSets) return std::nullopt;
  return kBytesToDownSet * down_sets;
}

}  // namespace sortcert

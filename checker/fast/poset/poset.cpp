#include "checker/fast/poset/poset.hpp"

#include "checker/fast/poset/block.hpp"

namespace sortcert::checker {
namespace {

Row lower_covers_of(auto loops, const Poset& p) {
  const Row further = loops.union_over_elements([&](int u, Slots v) { return v.where_in(p.above[u]) & p.below[u]; });
  return loops.map([&](Slots v) { return v.of(p.below) & ~v.of(further); });
}

std::uint32_t total_size(auto loops, const Row& sets) {
  return loops.total([&](Slots v) { return sizes_of(v.of(sets)); });
}

}  // namespace

Poset Poset::from_below(int n, const Row& below) {
  assert(n >= 1 && n <= kMaxElements);
  const Row above = with_loops(n, [&](auto loops) {
    return loops.union_over_elements([&](int u, Slots v) { return v.where_in(below[u]) & bit(u); });
  });
  return {.below = below, .above = above, .n = n};
}

Poset Poset::from_wide(const WidePoset& wide) {
  Row below{};
  for (int v = 0; v < wide.size(); ++v) below.at(v) = static_cast<Mask>(wide.below()[v]);
  return from_below(wide.size(), below);
}

Poset Poset::chain(int n) {
  Row below{};
  for (int v = 0; v < n; ++v) below[v] = first_elements(v);
  return from_below(n, below);
}

Row Poset::lower_covers() const {
  return with_loops(n, [&](auto loops) { return lower_covers_of(loops, *this); });
}

unsigned Poset::edges() const {
  return with_loops(n, [&](auto loops) { return total_size(loops, lower_covers_of(loops, *this)); });
}

int Poset::pairs() const {
  return static_cast<int>(with_loops(n, [&](auto loops) { return total_size(loops, below); }));
}

Poset Poset::with(int u, int v) const {
  assert(!contains(at_most(u), v));
  const Mask low = at_most(u);
  const Mask high = at_least(v);
  return with_loops(n, [&](auto loops) {
    return Poset{.below = loops.map([&](Slots w) { return w.of(below) | (w.where_in(high) & low); }),
                 .above = loops.map([&](Slots w) { return w.of(above) | (w.where_in(low) & high); }),
                 .n = n};
  });
}

// The other covers relate x <= u and v <= y only by way of some w that is neither <= u nor >= v.
Poset Poset::without_cover(int u, int v) const {
  assert(contains(lower_covers()[v], u));
  const Mask low = at_most(u);
  const Mask high = at_least(v);
  return with_loops(n, [&](auto loops) {
    const Mask between = ~low & ~high & loops.total([&](Slots w) {
      return w.bits() & ~Slots::where(((w.of(below) & low) == 0) | ((w.of(above) & high) == 0));
    });
    const auto row_without = [&](const Row& row, const Row& turned, Mask near, Mask far) {
      return loops.map([&](Slots y) {
        Block kept = y.of(row) & ~(y.where_in(near) & far);
        for (const int w : Elements(between)) kept |= y.where_in(turned[w]) & row[w];
        return kept;
      });
    };
    return Poset{.below = row_without(below, above, high, low), .above = row_without(above, below, low, high), .n = n};
  });
}

std::string Poset::text() const { return WidePoset({below.begin(), below.begin() + n}).text(); }

}  // namespace sortcert::checker

#include "checker/counting.hpp"

#include <ranges>

namespace sortcert::checker {

// kFalling[a + 1][b] is a! / b!, or 0 if b > a. A Count holds 32!. A narrower Number may wrap, here and below, but sums
// of products stay right modulo its size: so a result that is known to fit is exact.
template <class Number>
constexpr auto kFalling = [] {
  std::array<std::array<Number, 2 * kMaxElements>, kMaxElements + 2> table{};
  for (int a = 0; a <= kMaxElements; ++a) {
    for (int b = 0; b <= a; ++b) table[a + 1][b] = a == b ? 1 : table[a][b] * a;
  }
  return table;
}();

static Mask connected_part(const Poset& p, Mask some) {
  Mask more = some;
  for (int u = 0; u < kMaxElements; ++u) more |= only_if((p.related(u) & some) != 0, bit(u));
  return more == some ? some : connected_part(p, more);
}

// Shuffles in one connected part after another, because the down-sets of the whole are the product of theirs.
Count Counter::extensions(const Poset& p) {
  constexpr auto& falling = kFalling<Count>;
  auto& tail = std::get<Buffer<Count>>(numbers_);
  const auto& rest = lattice_.rest;
  Count total = 1;
  for (Mask done = 0, part = 0; done != first_elements(p.n); done |= part) {
    part = connected_part(p, bit(std::countr_one(done)));
    lattice_.list(p, part, part & ~p.maximal());
    tail.assign(rest.size(), 0), tail.back() = 1;
    for (auto s : std::views::reverse(lattice_.steps)) tail[s.from] += falling[rest[s.from]][rest[s.to]] * tail[s.to];
    total *= falling[std::popcount(done | part) + 1][std::popcount(done)] / falling[rest[0] + 1][0] * tail[0];
  }
  return total;
}

// Each element k + j outside the core has a lane j. This visits the lanes that are wanted, or all where that takes only
// one or two vectors. The visits must not depend on each other.
constexpr int kLanes = 16;
template <class Number>
[[gnu::always_inline]] inline void for_lanes(Mask wanted, auto visit) {
  if constexpr (std::is_same_v<Number, Count>) {
    for (const int j : Elements{wanted}) visit(j);
  } else {
#pragma omp simd
    for (int j = 0; j < kLanes; ++j) visit(j);
  }
}

template <class Number>
Count Counter::compare_as(const Poset& p) {
  constexpr auto& falling = kFalling<Number>;
  const Mask all = first_elements(p.n);
  const int k = std::max<int>(p.n - kLanes, std::bit_width(all & ~p.maximal()));  // the core is 0 .. k - 1
  lattice_.list(p, all, first_elements(k));
  const std::span steps = lattice_.steps;
  const std::span<const Mask> left = lattice_.left, rest = lattice_.rest;
  const std::size_t lanes = std::is_same_v<Number, Count> ? p.n - k : kLanes, sets = rest.size();
  const auto released = [&](std::size_t i) { return (all ^ left[i]) >> k; };  // the lanes of set i
  auto& numbers = std::get<Buffer<Number>>(numbers_);
  numbers.assign((lanes + 2) * sets + steps.size(), 0);
  Number *held = numbers.data(), *head = held + lanes * sets, *tail = head + sets, *copied = tail + sets;
  head[0] = falling[p.n + 1][rest[0]], tail[sets - 1] = 1;
  for (const int j : Elements{released(0)}) held[j] = falling[p.n + 1][rest[0] + 1];
  for (const auto s : steps) {
    const std::size_t from = rest[s.from], to = rest[s.to];
    const Mask now = released(s.to) ^ released(s.from);
    const Number goes_on = falling[from + 1][to + 1], begins = falling[from][to + 1] * head[s.from];
    head[s.to] += falling[from][to] * head[s.from];
    for_lanes<Number>(released(s.from), [&](int j) { held[lanes * s.to + j] += goes_on * held[lanes * s.from + j]; });
    for_lanes<Number>(now, [&](int j) { held[lanes * s.to + j] += (now & bit(j)) != 0 ? begins : 0; });
  }

  // copied[i] gathers the extensions that take a step copied from step i, directly or not. An extension has v before
  // u < v if its step for u starts from a set with v, and then that step stems from one step for u whose top is v.
  alignas(64) std::array<std::array<Number, kMaxElements>, kMaxElements> before;
  for (int v = 0; v < k; ++v) before[v].fill(0);
  for (std::size_t i = steps.size(); i-- > 0;) {
    const auto s = steps[i];
    const Number onward = falling[rest[s.from]][rest[s.to]] * tail[s.to], taking = copied[i] + head[s.from] * onward;
    tail[s.from] += onward;
    before[s.top][s.element] += taking;
    copied[s.origin] += taking;  // if that is step i itself, it is not read again
  }

  // after[u][j] is A(u, k + j). Each set passes its sums on to its parent. If a set holds or releases u, then just one
  // set in its line of parents is the first to do so.
  alignas(64) std::array<std::array<Number, kLanes>, kMaxElements> after{};
  for (std::size_t i = 0; i < sets; ++i) for_lanes<Number>(released(i), [&](int j) { held[lanes * i + j] *= tail[i]; });
  for (std::size_t i = sets; i-- > 0;) {
    const std::size_t parent = lattice_.parent[i];
    for (const int u : Elements{(i > 0 ? left[parent] : all) ^ left[i]}) {
      for_lanes<Number>(all >> k, [&](int j) { after[u][j] += held[lanes * i + j]; });
    }
    for_lanes<Number>(all >> k, [&](int j) { held[lanes * parent + j] += held[lanes * i + j]; });
  }

  const Count total = head[0] * tail[0];
  comparisons.clear();
  for (int v = 0; v < p.n; ++v) {
    for (const int u : Elements{first_elements(v) & ~p.below[v]}) {
      const Count count = v < k ? before[v][u] : total - after[u][v - k];
      comparisons.push_back({u, v, u < k ? count : (count + after[v][u - k]) / 2});
    }
  }
  return total;
}

Count Counter::compare(const Poset& p, int r) {
  const Count total = r <= 32 ? compare_as<std::uint32_t>(p) : r <= 64 ? compare_as<std::uint64_t>(p) : 0;
  return total != 0 ? total : compare_as<Count>(p);  // exactly 2^32 or 2^64 wraps to 0
}

// Calls visit(set, tops) for each down-set from `base` to `last`, in rising order of their masks. `tops` are its
// maximal elements outside `base`. The next set has the first missing element, the tops past it, and all below these.
[[gnu::always_inline]] inline void for_down_sets(const Poset& p, Mask base, Mask last, auto visit) {
  std::array<Mask, kMaxElements + 1> from_top;  // at a top: the set that it and the later tops make
  from_top.back() = base;
  for (Mask set = base, tops = 0; visit(set, tops), (last & ~set) != 0;) {
    const int v = std::countr_zero(last & ~set);
    tops &= -bit(v);
    set = from_top[v] = from_top[std::countr_zero(tops)] | p.below[v] | bit(v);
    tops |= bit(v);
  }
}

// Sets paths[set] to `more` plus the paths to each set with one top less. To spare branches, two terms are always read.
[[gnu::always_inline]] inline std::uint64_t gather(std::uint64_t* paths, Mask set, Mask tops, std::uint64_t more) {
  paths[set] = 0;
  for (int i = 0; i < 2 || tops != 0; ++i, tops &= tops - 1) more += paths[set ^ (tops & -tops)];
  return paths[set] = more;
}

constexpr int kMaxIndexed = 20;  // up to here a table with a slot for every subset is small, and n! < 2^64

Count Counter::prepare_siblings(const Poset& p) {
  prepared_ = p;
  if (p.n > kMaxIndexed) return extensions(p);
  head_.resize(std::size_t{1} << p.n), tail_.resize(head_.size()), down_sets_.clear();
  for_down_sets(p, 0, first_elements(p.n), [&](Mask set, Mask tops) {
    gather(head_.data(), set, tops, set == 0 ? 1 : 0);
    tail_[set] = set == first_elements(p.n) ? 1 : 0;
    down_sets_.emplace_back(set, tops);
  });
  for (const auto& [set, tops] : std::views::reverse(down_sets_)) {
    for (const int top : Elements{tops}) tail_[set ^ bit(top)] += tail_[set];
  }
  return tail_[0];
}

// Q and P differ only in relations x < y with x <= u and v <= y. So a path of Q + v<u is a path of P until it takes v,
// and again once it has taken u. Only the down-sets between, with v but not u, are counted afresh, in slots that P does
// not use. Such a set less v is a down-set of P if it has nothing `late`; with u, if it has all that is `early`.
Count Counter::sibling(const Poset& q, int u, int v) {
  if (q.n > kMaxIndexed) return extensions(q) - extensions(prepared_);
  const Mask base = q.below[v] | bit(v), late = prepared_.above[v], early = prepared_.below[v] & ~bit(u);
  std::uint64_t total = 0;
  for_down_sets(q, base, first_elements(q.n) & ~(q.above[u] | bit(u)), [&](Mask set, Mask tops) {
    const std::uint64_t paths = gather(head_.data(), set, tops, head_[set ^ bit(v)] * ((late & set) == 0));
    total += paths * tail_[set | bit(u)] * ((early & ~set) == 0);
  });
  return total;
}

}  // namespace sortcert::checker

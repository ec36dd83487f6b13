#include "checker/fast/counting.hpp"

#include <algorithm>
#include <cmath>
#include <ranges>

#if defined(__FAST_MATH__) || defined(__ASSOCIATIVE_MATH__) || __DBL_MANT_DIG__ != 53
#error "the margin of an estimate needs IEEE 754 doubles, and arithmetic in the order written"
#endif

namespace sortcert::checker {

// kFalling[a + 1][b] is a! / b!, or 0 if b > a. A Count holds 32!.
constexpr auto kFalling = [] {
  std::array<std::array<Count, kMaxElements + 1>, kMaxElements + 2> table{};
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
  Count total = 1;
  for (Mask done = 0, part = 0; done != first_elements(p.n); done |= part, total = paths_.back()) {
    part = connected_part(p, bit(std::countr_one(done)));
    paths_.assign(lattice_.list(p, part, part & ~p.maximal()), 0);
    paths_[0] = total * kFalling[std::popcount(done | part) + 1][std::popcount(done)] / kFalling[rest(0) + 1][0];
    for (std::size_t i = 1; i < paths_.size(); ++i) {
      for (const std::size_t from : lattice_.sources(i)) paths_[i] += kFalling[rest(from)][rest(i)] * paths_[from];
    }
  }
  return total;
}

// kBits[m][j] is bit j of m. Multiplying by it picks lanes without a branch.
alignas(64) constexpr auto kBits = [] {
  std::array<std::array<double, 8>, 256> table{};
  for (int i = 0; i < 256 * 8; ++i) table[i / 8][i % 8] = i / 8 >> i % 8 & 1;
  return table;
}();
constexpr double bit_of(Mask mask, int j) { return kBits[mask >> j / 8 * 8 & 255][j % 8]; }

template <int kLanes>
[[gnu::always_inline]] inline void for_lanes(auto visit) {
#pragma GCC unroll 16  // so that the lanes can stay in vector registers
  for (int j = 0; j < kLanes; ++j) visit(j);
}

// The core is 0 .. k - 1, and each element k + j outside it has a lane j.
template <int kLanes>
Count Counter::estimate_with(const Poset& p, int k, int r) {
  const std::size_t sets = lattice_.list(p, first_elements(p.n), first_elements(k));
  numbers_.resize(std::max(numbers_.size(), (kLanes + 2) * sets));
  double *held = numbers_.data(), *head = held + kLanes * sets, *tail = head + sets;
  for (std::size_t i = 0; i < sets; ++i) {
    double sum = i == 0 ? 1 : 0;
    std::array<double, kLanes> sums;
    for_lanes<kLanes>([&](int j) { sums[j] = sum; });
    for (const std::size_t from : std::views::reverse(lattice_.sources(i))) {
      sum += head[from];
      for_lanes<kLanes>([&, row = held + kLanes * from](int j) { sums[j] += row[j]; });
    }
    // A lane that is released takes 1 / (R + 1). If one is not, then R > 0, and `gap` makes that up to 1 / R.
    const double share = 1.0 / std::max(rest(i), 1), less = 1.0 / (rest(i) + 1), gap = share * less;
    for_lanes<kLanes>([&](int j) { sums[j] *= less + bit_of(lattice_.left[i] >> k, j) * gap; });
    for_lanes<kLanes>([&, row = held + kLanes * i](int j) { row[j] = sums[j]; });
    head[i] = sum * share, tail[i] = 0;
  }

  // Running sums, and their parts for each u: core[u][x] is e(P + u<x) if x < u < k, and outer[u][j] is A(u, k + j).
  alignas(64) std::array<double, kMaxElements> by_step{}, by_lane{};
  alignas(64) std::array<std::array<double, kMaxElements>, kMaxElements> core, outer;
  for (int u = 0; u < p.n; ++u) core[u].fill(0), outer[u].fill(0);
  tail[sets - 1] = static_cast<double>(kFalling[p.n + 1][0]);
  for (std::size_t i = sets; i-- > 0;) {
    const double onward = tail[i] *= 1.0 / std::max(rest(i), 1);
    const std::uint32_t *from = lattice_.sources(i).data(), left = lattice_.left[i];
    for (const int x : Elements{lattice_.tops[i]}) tail[*from] += onward, by_step[x] += head[*from++] * onward;
    for_lanes<kLanes>([&, row = held + kLanes * i](int j) { by_lane[j] += row[j] * (bit_of(~left >> k, j) * onward); });
    for (const int u : Elements{left ^ (i > 0 ? lattice_.left[i - 1] : first_elements(p.n))}) {
      for_lanes<kLanes>([&](int j) { outer[u][j] = by_lane[j] - outer[u][j]; });
      for_lanes<8>([&](int x) { core[u][x] = by_step[x] - core[u][x]; });
      for (int x = 8; x < u && u < k; ++x) core[u][x] = by_step[x] - core[u][x];
    }
  }

  const double total = tail[0], slack = total * static_cast<double>(sets + 1024) * 0x1p-42, limit = std::ldexp(1.0, r);
  const auto rounded = [&](double count) { return static_cast<Count>(std::round(std::clamp(count, 0.0, total))); };
  comparisons.clear(), margin = static_cast<Count>(slack);
  for (int v = 0; v < p.n; ++v) {
    for (const int u : Elements{first_elements(v) & ~p.below[v]}) {
      double count = v < k ? core[v][u] : total - outer[u][v - k];
      if (u >= k) count = (count + outer[v][u - k]) / 2;
      if (std::max(count, total - count) - slack <= limit) comparisons.push_back({u, v, rounded(count)});
    }
  }
  return rounded(total);
}

Count Counter::estimate(const Poset& p, int r) {
  const int k = std::max<int>(p.n - 16, std::bit_width(first_elements(p.n) & ~p.maximal()));
  return p.n - k <= 8 ? estimate_with<8>(p, k, r) : estimate_with<16>(p, k, r);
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

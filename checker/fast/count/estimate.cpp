// The method, in the words of lattice.hpp and exact.hpp. M is the last maximal elements, up to 16.
//
// The factorials along a path cancel. So give each set the share 1 / R(C), and the core the share 1. Then n! times the
// product of a path's shares is the number of extensions that take the core in that order. Let head(C) be the sum of
// the products of shares along the paths from the empty set to C, and onward(C) be n! times that sum from C to the
// core. Both include the share of C. Then e(P) = onward(empty), and head(C) * onward(D) extensions use the step C -> D.
// For u and x in the core, e(P + u<x) is the sum of these over the steps that add x to a set that holds u.
//
// For v in M, let held(C, v) be head(C) with v taken into the core and not yet added: that is, with R + 1 for R
// wherever v is released. If C releases v, then held(C, v) * onward(C) extensions have exactly C of the core before v.
// Let A(u, v) be the sum of these over the sets C that also hold u or release it.
//
// - For u in the core, e(P + u<v) = A(u, v).
// - For u in M, A(u, v) counts the extensions in which v follows all that is below u. Swapping u and v pairs off those
//   in which u also follows all that is below v. So e(P + v<u) - e(P + u<v) = A(v, u) - A(u, v), and the sum of the two
//   is e(P).
//
// For each x in the core, and each v in M, a running sum gathers the terms above, one set after another from the core
// down. Either kind has at most one term to a set, and ends at e(P). The sets that hold or release u come in runs, of
// which the first begins at the core. Wherever a run ends or another begins, u's part of the running sum is replaced by
// the running sum less that part. A part starts at 0, and ends as the sum over the runs: e(P + u<x), or A(u, v).
//
// The margin. Let N <= 2^32 be the number of sets, e = e(P), and m = (N + 1024) * 2^-42 times the estimate of e.
//
// Lemma 3. In IEEE 754 doubles, the estimates of e and of each e(P + v<u) are off by less than m / 8.
//
// Proof. Every head, held, onward and term is 0 or lies between 2^-200 and 2^200, so each rounding changes its result
// by a factor within 1 +- 2^-52. A fused multiply-add only leaves one out.
// Let d = (N + 1024) * 2^-50 * e, which is below e / 1000.
//
// 1. Up to the terms, nothing is subtracted. A product of shares passes through at most 34 sets, with at most 32
//    additions and 5 other roundings at each: fewer than 2^11 in all. So the estimate of e, and the terms of one
//    running sum taken together, are off by less than 2^-40 * e.
// 2. Adding a term rounds a number below 2e, by at most 2^-51 * e. Count that error as the term's own: then the running
//    sum is exact, and so is its difference between the ends of a run.
// 3. A part is at all times, but for its own roundings, a sum of some of those terms. So it stays below 2e, and each of
//    its at most N replacements adds at most 2^-51 * e to its error.
//
// So the estimate of e and each part are off by less than d. An outcome's estimate is a part, or e less a part, or half
// of (e less a part plus a part), and is then moved into the range from 0 to the estimate of e. With those two
// roundings, it is off by less than 4d. And m > 128d. This ends the proof.
//
// A comparison is dropped if an outcome's estimate is above 2^r + m: that outcome is closed. Other estimates are
// rounded to the nearest integer, which at most doubles an error, since the true count is an integer. So each is off by
// at most m / 4, and also by at most a quarter of m rounded down, which is the margin returned. If that is 0, all
// the counts are exact.
#include "checker/fast/count/estimate.hpp"

#include <algorithm>
#include <cmath>
#include <ranges>

#include "checker/fast/count/exact.hpp"

// Under clang, -fassociative-math and -funsafe-math-optimizations break the proof too, but cannot be detected.
#if defined(__FAST_MATH__) || defined(__ASSOCIATIVE_MATH__) || __DBL_MANT_DIG__ != 53
#error "the margin of an estimate needs IEEE 754 doubles, and arithmetic in the order written"
#endif

namespace sortcert::checker {
namespace {

// The core is the elements 0 .. k - 1. Each element k + j of M has lane j in the arrays below.
constexpr int kFewestLanes = 4;
constexpr int kFewLanes = 8;
constexpr int kMostLanes = 16;

constexpr double kMarginPerSet = 0x1p-42;
constexpr std::size_t kMarginSets = 1024;

constexpr int kByteBits = 8;
constexpr int kByteValues = 1 << kByteBits;
alignas(64) constexpr auto kBitsOfByte = [] {
  std::array<std::array<double, kByteBits>, kByteValues> bits{};
  for (int byte = 0; byte < kByteValues; ++byte) {
    for (int j = 0; j < kByteBits; ++j) bits[byte][j] = byte >> j & 1;
  }
  return bits;
}();

// Bit j of `lanes`, as 0.0 or 1.0. Multiplying by it picks lanes without a branch.
constexpr double lane_bit(Mask lanes, int j) {
  return kBitsOfByte[(lanes >> j / kByteBits * kByteBits) % kByteValues][j % kByteBits];
}

template <int kLanes>
[[gnu::always_inline]] inline void for_lanes(auto visit) {
#pragma GCC unroll 16  // so that the lanes can stay in vector registers
  for (int j = 0; j < kLanes; ++j) visit(j);
}

// 1 / R, or 1 for R = 0.
constexpr auto kShares = [] {
  std::array<double, kMaxElements + 2> shares{};
  for (int count = 0; count < std::ssize(shares); ++count) shares[count] = 1.0 / std::max(count, 1);
  return shares;
}();

// One number for each set, or in `held` one for each set and lane.
struct Tables {
  std::size_t sets;
  double* held;
  double* head;
  double* onward;
};

using Sums = std::array<double, kMaxElements>;
struct Parts {
  alignas(64) std::array<Sums, kMaxElements> of_core;   // [u][x] is e(P + u<x), for x < u < k
  alignas(64) std::array<Sums, kMaxElements> of_lanes;  // [u][j] is A(u, k + j)
};

// Fills in head and held, from the empty set up, and sets onward to zero.
template <int kLanes>
[[gnu::always_inline]] inline void sum_upward(const Lattice& lattice, int k, Tables tables) {
  for (std::size_t set = 0; set < tables.sets; ++set) {
    double head = set == 0 ? 1 : 0;
    std::array<double, kLanes> held;
    for_lanes<kLanes>([&](int j) { held[j] = head; });
    for (const std::size_t source : std::views::reverse(lattice.sources(set))) {
      const double* source_held = tables.held + kLanes * source;
      head += tables.head[source];
      for_lanes<kLanes>([&](int j) { held[j] += source_held[j]; });
    }

    // A lane that is released takes 1 / (R + 1). If one is not, then R > 0, and `gap` makes that up to 1 / R.
    const double share = kShares[lattice.remaining_count(set)];
    const double released_share = kShares[lattice.remaining_count(set) + 1];
    const double gap = share * released_share;
    const Mask unreleased = lattice.remaining(set) >> k;
    double* own_held = tables.held + kLanes * set;
    for_lanes<kLanes>([&](int j) { held[j] *= released_share + lane_bit(unreleased, j) * gap; });
    for_lanes<kLanes>([&](int j) { own_held[j] = held[j]; });
    tables.head[set] = head * share;
    tables.onward[set] = 0;
  }
}

// Fills in onward, from the core down, and gathers the running sums and their parts on the way.
template <int kLanes>
[[gnu::always_inline]] inline void sum_downward(const Lattice& lattice, int n, int k, Tables tables, Parts& parts) {
  constexpr int kAlwaysReplaced = 12;  // of the parts in the core: whole vectors, with no branch
  alignas(64) Sums core_sums{};
  alignas(64) Sums lane_sums{};
  for (int u = 0; u < n; ++u) {
    parts.of_core[u].fill(0);
    for_lanes<kLanes>([&](int j) { parts.of_lanes[u][j] = 0; });
  }
  tables.onward[tables.sets - 1] = static_cast<double>(factorial(n));
  for (std::size_t set = tables.sets; set-- > 0;) {
    const double onward = tables.onward[set] * kShares[lattice.remaining_count(set)];
    tables.onward[set] = onward;
    const Lattice::Index* source = lattice.sources(set).data();
    const Mask remaining = lattice.remaining(set);
    for (const int x : Elements(lattice.tops(set))) {
      tables.onward[*source] += onward;
      core_sums[x] += tables.head[*source] * onward;
      ++source;
    }
    const double* held = tables.held + kLanes * set;
    for_lanes<kLanes>([&](int j) { lane_sums[j] += held[j] * (lane_bit(~remaining >> k, j) * onward); });

    const Mask remaining_next = set > 0 ? lattice.remaining(set - 1) : first_elements(n);
    for (const int u : Elements(remaining ^ remaining_next)) {  // a run of u ends here, or begins with the next set
      Sums& of_lanes = parts.of_lanes[u];
      Sums& of_core = parts.of_core[u];
      for_lanes<kLanes>([&](int j) { of_lanes[j] = lane_sums[j] - of_lanes[j]; });
      for_lanes<kAlwaysReplaced>([&](int x) { of_core[x] = core_sums[x] - of_core[x]; });
      for (int x = kAlwaysReplaced; x < u && u < k; ++x) of_core[x] = core_sums[x] - of_core[x];
    }
  }
}

// Calls visit(u, v, e(P + v<u)) for all u < v. Where the two are comparable, the number means nothing.
[[gnu::always_inline]] inline void for_outcomes(const Parts& parts, int n, int k, double total, auto visit) {
  for (int v = 1; v < k; ++v) {
    for (int u = 0; u < v; ++u) visit(u, v, parts.of_core[v][u]);
  }
  for (int v = k; v < n; ++v) {
    for (int u = 0; u < k; ++u) visit(u, v, total - parts.of_lanes[u][v - k]);
    for (int u = k; u < v; ++u) visit(u, v, (total - parts.of_lanes[u][v - k] + parts.of_lanes[v][u - k]) / 2);
  }
}

// The conversion to 64 bits is one instruction, and that to 128 a call.
Count whole_part(double number) {
  constexpr double kPastInt64 = 0x1p63;
  assert(number >= 0);
  return number < kPastInt64 ? static_cast<Count>(static_cast<std::int64_t>(number)) : static_cast<Count>(number);
}

}  // namespace

template <int kLanes>
void Estimator::estimate_in_lanes(const Poset& p, int core_size, int r) {
  assert(p.n - core_size <= kLanes);
  const std::size_t sets = lattice_.list(p, p.elements(), first_elements(core_size));
  numbers_.resize(std::max(numbers_.size(), (kLanes + 2) * sets));
  const Tables tables{.sets = sets,
                      .held = numbers_.data(),
                      .head = numbers_.data() + kLanes * sets,
                      .onward = numbers_.data() + (kLanes + 1) * sets};
  Parts parts;
  sum_upward<kLanes>(lattice_, core_size, tables);
  sum_downward<kLanes>(lattice_, p.n, core_size, tables, parts);

  const double total = tables.onward[0];
  const double margin = total * static_cast<double>(sets + kMarginSets) * kMarginPerSet;
  const double most_if_open = static_cast<double>(Count{1} << r);

  // To spare branches, each pair is written, and some are kept.
  struct Pair {
    int u;
    int v;
    double v_before_u;
  };
  std::array<Pair, kMaxElements*(kMaxElements - 1) / 2> pairs;
  std::size_t kept = 0;
  for_outcomes(parts, p.n, core_size, total, [&](int u, int v, double count) {
    pairs[kept] = {.u = u, .v = v, .v_before_u = count};
    const Mask is_light = std::max(count, total - count) - margin <= most_if_open ? 1 : 0;
    kept += is_light & ~p.below[v] >> u;
  });

  estimate_.extensions = whole_part(std::rint(total));
  estimate_.margin = whole_part(margin);
  estimate_.comparisons.resize(kept);
  for (std::size_t i = 0; i < kept; ++i) {
    const Count rounded = whole_part(std::rint(std::clamp(pairs[i].v_before_u, 0.0, total)));
    estimate_.comparisons[i] = {.u = pairs[i].u, .v = pairs[i].v, .v_before_u = rounded};
  }
}

const Estimate& Estimator::estimate(const Poset& p, int r) {
  const int core_size = std::max<int>(p.n - kMostLanes, std::bit_width(p.elements() & ~p.maximal()));
  if (p.n - core_size <= kFewestLanes) {
    estimate_in_lanes<kFewestLanes>(p, core_size, r);
  } else if (p.n - core_size <= kFewLanes) {
    estimate_in_lanes<kFewLanes>(p, core_size, r);
  } else {
    estimate_in_lanes<kMostLanes>(p, core_size, r);
  }
  return estimate_;
}

}  // namespace sortcert::checker

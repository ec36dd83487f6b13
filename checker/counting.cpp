#include "checker/counting.hpp"

#include <algorithm>

namespace sortcert::checker {

// Every number in this file counts orders of at most n elements, so n! bounds it.
constexpr Count factorial(int n) { return n == 0 ? 1 : n * factorial(n - 1); }
constexpr int kMaxIndexed = 20;  // up to here a table with a slot for every subset is small
static_assert(factorial(kMaxIndexed) <= UINT64_MAX && factorial(kMaxElements - 1) < ~Count{0} / kMaxElements);

// kShuffles[a][b]: the ways to interleave a sequence of a with one of b.
constexpr auto kShuffles = [] {
  std::array<std::array<std::uint64_t, kMaxElements + 1>, kMaxElements + 1> ways{};
  for (int a = 0; a <= kMaxElements; ++a) {
    for (int b = 0; b <= kMaxElements; ++b) ways[a][b] = a == 0 || b == 0 ? 1 : ways[a - 1][b] + ways[a][b - 1];
  }
  return ways;
}();

static Mask connected_part(const Poset& p, Mask some) {
  Mask more = some;
  for (int u = 0; u < kMaxElements; ++u) more |= only_if((p.related(u) & some) != 0, bit(u));
  return more == some ? some : connected_part(p, more);
}

// Counts `part` as a poset of its own, and lists its comparisons. False if e(part) overflows a Number. If that does
// not, nothing does, for every other number here counts some of the same extensions.
template <class Number>
bool Counter::count_part(const Poset& p, Mask part, Buffer<Number>& numbers) {
  const std::span sets = lattice_.sets;
  const std::span steps = lattice_.steps;
  numbers.assign(2 * sets.size() + steps.size(), 0);
  // For each down-set, the paths from the empty set to it (head) and from it to the whole (tail).
  Number *head = numbers.data(), *tail = head + sets.size(), *copied = tail + sets.size();
  head[0] = tail[sets.size() - 1] = 1;
  bool overflow = false;
  for (const auto& step : steps) overflow |= __builtin_add_overflow(head[step.to], head[step.from], &head[step.to]);
  if (overflow) return false;

  // copied[i] gathers the extensions that take a step copied from step i, directly or not. An extension has v before
  // u < v if its step for u starts from a set with v, and then that step stems from one step for u whose top is v.
  std::array<std::array<Number, kMaxElements>, kMaxElements> before;
  for (const int v : Elements{part}) before[v].fill(0);
  for (std::size_t i = steps.size(); i-- > 0;) {
    const auto step = steps[i];
    const Number extensions = copied[i] + head[step.from] * tail[step.to];
    tail[step.from] += tail[step.to];
    before[step.top][step.element] += extensions;
    copied[step.origin] += extensions;  // if that is step i itself, it is not read again
  }
  for (const int v : Elements{part}) {
    for (const int u : Elements{part & first_elements(v) & ~p.below[v]}) comparisons.push_back({u, v, before[v][u]});
  }
  of_part_[std::countr_zero(part)] = tail[0];
  if (part == first_elements(p.n)) return true;
  for (const int v : Elements{part}) std::fill_n(place_[v].begin(), std::popcount(part), 0);
  for (const auto& s : steps) place_[s.element][std::popcount(sets[s.from])] += head[s.from] * tail[s.to];
  return true;
}

// Lists the comparisons between the parts a and b of a poset with `total` extensions.
void Counter::compare_across(Mask a, Mask b, Count total) {
  const int size_a = std::popcount(a), size_b = std::popcount(b);
  if (size_a < size_b) return compare_across(b, a, total);  // quicker
  const Count both = of_part_[std::countr_zero(a)] * of_part_[std::countr_zero(b)] * kShuffles[size_a][size_b];
  const Count rest = total / both;
  for (const int u : Elements{a}) {
    // ahead[j]: the extensions of a, interleaved with one order of b, that have at most j elements of b before u.
    std::array<Count, kMaxElements> ahead;
    Count sum = 0;
    for (int j = 0; j < size_b; ahead[j++] = sum) {
      for (int i = 0; i < size_a; ++i) sum += place_[u][i] * (kShuffles[i][j] * kShuffles[size_a - 1 - i][size_b - j]);
    }
    for (const int v : Elements{b}) {
      Count u_first = 0;
      for (int j = 0; j < size_b; ++j) u_first += ahead[j] * place_[v][j];
      comparisons.push_back({std::min(u, v), std::max(u, v), (u < v ? both - u_first : u_first) * rest});
    }
  }
}

// Adds one connected part after another. Each is counted alone: the down-sets of the whole are the product of theirs.
Count Counter::count(const Poset& p) {
  comparisons.clear();
  Row parts;
  Count total = 1;
  for (Mask done = 0, k = 0; done != first_elements(p.n); done |= parts[k++]) {
    const int first = std::countr_one(done);
    const Mask part = parts[k] = connected_part(p, bit(first));
    const std::size_t earlier = comparisons.size();
    lattice_.list(p, part);
    if (!count_part(p, part, narrow_)) count_part(p, part, wide_);
    const Count shuffles = kShuffles[std::popcount(done)][std::popcount(part)];
    for (std::size_t i = 0; k > 0 && i < comparisons.size(); ++i) {
      comparisons[i].v_before_u *= shuffles * (i < earlier ? of_part_[first] : total);
    }
    total *= shuffles * of_part_[first];
    for (const Mask other : std::span(parts).first(k)) compare_across(other, part, total);
  }
  return total;
}

Count Counter::prepare_siblings(const Poset& p) {
  if (p.n > kMaxIndexed) return count(p);
  comparisons.clear();
  lattice_.list(p, first_elements(p.n));
  count_part(p, first_elements(p.n), narrow_);
  head_.resize(std::size_t{1} << p.n), tail_.resize(head_.size());
  for (const Mask set : filled_) head_[set] = tail_[set] = 0;
  filled_.assign(lattice_.sets.begin(), lattice_.sets.end());
  std::size_t next = 0;
  for (const Mask set : filled_) head_[set] = narrow_[next++];
  for (const Mask set : filled_) tail_[set] = narrow_[next++];
  return of_part_[0];
}

// The same count as sibling() makes, for few free elements. It goes through all their subsets, and has no branch.
template <int kFree>
std::uint64_t Counter::by_subsets(const Poset& q, int u, int v, Mask free) const {
  std::array<Mask, 1 << kFree> sets, needed;  // each less v: a subset with all below v, and what lies below it
  std::array<std::uint64_t, 1 << kFree> paths;
  sets[0] = needed[0] = q.below[v];

#pragma GCC unroll 8
  for (int j = 0; j < kFree; ++j, free &= free - 1) {
    for (int i = 0; i < 1 << j; ++i) sets[i + (1 << j)] = sets[i] | (free & -free);
    for (int i = 0; i < 1 << j; ++i) needed[i + (1 << j)] = needed[i] | (q.below[std::countr_zero(free)] & ~bit(v));
  }
  std::uint64_t total = 0;
#pragma GCC unroll 128
  for (int i = 0; i < 1 << kFree; ++i) {
    std::uint64_t sum = head_[sets[i]];
#pragma GCC unroll 8
    for (int j = 0; j < kFree; ++j) sum += (i >> j & 1) != 0 ? paths[i ^ 1 << j] : 0;
    paths[i] = sum & -static_cast<std::uint64_t>((needed[i] & ~sets[i]) == 0);
    total += paths[i] * tail_[sets[i] | bit(u) | bit(v)];
  }
  return total;
}

// Q and P differ only in relations x < y with x <= u and v <= y. So a path of Q + v<u is a path of P until it takes v,
// and again once it has taken u. Only the down-sets between, which hold v but not u, are counted afresh. They differ
// in the free elements, those neither below v nor above u.
Count Counter::sibling(const Poset& q, int u, int v) {
  if (q.n > kMaxIndexed) {
    count(q);
    return std::ranges::find_if(comparisons, [&](const auto& c) { return c.u == u && c.v == v; })->v_before_u;
  }
  const Mask taken = q.below[v] | bit(v), free = first_elements(q.n) & ~(taken | q.above[u] | bit(u));
  static constexpr std::array kFew{&Counter::by_subsets<0>, &Counter::by_subsets<1>, &Counter::by_subsets<2>,
                                   &Counter::by_subsets<3>, &Counter::by_subsets<4>, &Counter::by_subsets<5>,
                                   &Counter::by_subsets<6>};
  if (std::popcount(free) < std::ssize(kFew)) return (this->*kFew[std::popcount(free)])(q, u, v, free);
  between_.list(q, free);
  paths_.resize(between_.sets.size());
  for (std::size_t i = 0; i < paths_.size(); ++i) paths_[i] = head_[q.below[v] | between_.sets[i]];
  for (const auto& step : between_.steps) paths_[step.to] += paths_[step.from];
  std::uint64_t total = 0;
  for (std::size_t i = 0; i < paths_.size(); ++i) total += paths_[i] * tail_[taken | bit(u) | between_.sets[i]];
  return total;
}

}  // namespace sortcert::checker

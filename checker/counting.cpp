#include "checker/counting.hpp"

#include <algorithm>
#include <span>

namespace sortcert::checker {
namespace {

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

Mask connected_part(const Poset& p, int v) {
  Mask part = bit(v);
  for (Mask known = 0; known != part;) {
    known = part;
    for (int u = 0; u < kMaxElements; ++u) part |= only_if((p.related(u) & known) != 0, bit(u));
  }
  return part;
}

}  // namespace

// Counts `part` as a poset of its own and lists its comparisons. False if e(part) overflows a Number; if it does not,
// then neither does any other count, for each is of some of its extensions.
template <class Number>
bool Counter::count_part(const Poset& p, Mask part, Paths<Number>& paths) {
  const std::span steps(lattice_.steps.data(), lattice_.step_count);
  auto& [head, tail, through] = paths;
  head.assign(lattice_.set_count, 0);
  head.front() = 1;
  bool overflow = false;
  for (const auto& step : steps) overflow |= __builtin_add_overflow(head[step.to], head[step.from], &head[step.to]);
  if (overflow) return false;
  part_count_[std::countr_zero(part)] = head.back();

  // through[i] gathers the extensions that take step i or a step copied from it, directly or not. An extension has v
  // before u if its step for u starts from a set with v; that step stems from exactly one step for u whose top is v.
  tail.assign(lattice_.set_count, 0);
  tail.back() = 1;
  through.assign(steps.size(), 0);
  std::array<std::array<Number, kMaxElements>, kMaxElements> before;
  for (const int v : Elements{part}) before[v].fill(0);
  for (std::size_t i = steps.size(); i-- > 0;) {
    const auto step = steps[i];
    const Number extensions = through[i] + head[step.from] * tail[step.to];
    tail[step.from] += tail[step.to];
    before[step.top][step.element] += extensions;
    through[step.origin] += extensions;  // if that is step i itself, it is not read again
  }
  for (const int v : Elements{part}) {
    for (const int u : Elements{part & first_elements(v) & ~p.below[v]}) comparisons_.push_back({u, v, before[v][u]});
  }

  if (part == first_elements(p.n)) return true;
  for (const int v : Elements{part}) std::fill_n(place_[v].begin(), std::popcount(part), 0);
  for (const auto& step : steps) {
    place_[step.element][std::popcount(lattice_.sets[step.from])] += head[step.from] * tail[step.to];
  }
  return true;
}

// Lists the comparisons between two parts. Each extension of the two together lies in `rest` extensions of P.
void Counter::compare_across(Mask a, Mask b, Count rest) {
  const int size_a = std::popcount(a);
  const int size_b = std::popcount(b);
  const Count both = part_count_[std::countr_zero(a)] * part_count_[std::countr_zero(b)] * kShuffles[size_a][size_b];
  for (const int u : Elements{a}) {
    // ahead[j]: the extensions of a, interleaved with a fixed order of b, that have at most j of b before u.
    std::array<Count, kMaxElements> ahead;
    Count sum = 0;
    for (int j = 0; j < size_b; ++j) {
      for (int i = 0; i < size_a; ++i) sum += place_[u][i] * (kShuffles[i][j] * kShuffles[size_a - 1 - i][size_b - j]);
      ahead[j] = sum;
    }
    for (const int v : Elements{b}) {
      Count u_first = 0;
      for (int j = 0; j < size_b; ++j) u_first += ahead[j] * place_[v][j];
      comparisons_.push_back({std::min(u, v), std::max(u, v), (u < v ? both - u_first : u_first) * rest});
    }
  }
}

// Parts are counted alone, because the down-sets of the whole are the product of theirs.
Count Counter::count(const Poset& p) {
  comparisons_.clear();
  std::array<Mask, kMaxElements> part_of{};
  Mask firsts = 0;
  Count total = 1;
  for (Mask done = 0; done != first_elements(p.n);) {
    const int first = std::countr_one(done);
    const Mask part = part_of[first] = connected_part(p, first);
    const std::size_t earlier = comparisons_.size();
    lattice_.list(p, part);
    if (!count_part(p, part, narrow_)) count_part(p, part, wide_);
    if (done != 0) {
      const Count shuffles = kShuffles[std::popcount(done)][std::popcount(part)];
      for (std::size_t i = 0; i < comparisons_.size(); ++i) {
        comparisons_[i].v_before_u *= shuffles * (i < earlier ? part_count_[first] : total);
      }
      total *= shuffles;
    }
    total *= part_count_[first];
    for (const int other : Elements{firsts}) {
      const Count shuffles = kShuffles[std::popcount(part_of[other])][std::popcount(part)];
      const auto [small, large] =
          std::minmax(part, part_of[other], [](Mask x, Mask y) { return std::popcount(x) < std::popcount(y); });
      compare_across(large, small, total / (part_count_[other] * part_count_[first] * shuffles));
    }
    firsts |= bit(first);
    done |= part;
  }
  return total;
}

Count Counter::prepare_siblings(const Poset& p) {
  if (p.n > kMaxIndexed) return count(p);
  lattice_.list(p, first_elements(p.n));
  const std::span steps(lattice_.steps.data(), lattice_.step_count);
  auto& [head, tail, unused] = narrow_;
  head.assign(lattice_.set_count, 0);
  tail.assign(lattice_.set_count, 0);
  head.front() = tail.back() = 1;
  for (const auto& step : steps) head[step.to] += head[step.from];
  for (std::size_t i = steps.size(); i-- > 0;) tail[steps[i].from] += tail[steps[i].to];
  index_.resize(std::size_t{1} << p.n);
  for (std::uint32_t i = 0; i < lattice_.set_count; ++i) index_[lattice_.sets[i]] = i;
  return head.back();
}

// Q and P differ only in relations x < y with x <= u and v <= y. So until it takes v, a path of Q + v<u is a path of P,
// and so it is once it has taken u. Only the down-sets between, which hold v but not u, are counted afresh.
Count Counter::sibling(const Poset& q, int u, int v) {
  if (q.n > kMaxIndexed) {
    count(q);
    return std::ranges::find_if(comparisons_, [&](const auto& c) { return c.u == u && c.v == v; })->v_before_u;
  }
  const Mask taken = q.below[v];
  between_.list(q, first_elements(q.n) & ~(taken | bit(v) | q.above[u] | bit(u)));
  if (paths_.size() < between_.set_count) paths_.resize(between_.set_count);
  for (std::size_t i = 0; i < between_.set_count; ++i) {
    const Mask set = taken | between_.sets[i];
    paths_[i] = (set & q.above[v]) == 0 ? narrow_.head[index_[set]] : 0;
  }
  for (const auto& step : std::span(between_.steps.data(), between_.step_count)) paths_[step.to] += paths_[step.from];
  std::uint64_t total = 0;
  for (std::size_t i = 0; i < between_.set_count; ++i) {
    const Mask set = taken | between_.sets[i] | bit(v) | bit(u);
    total += (q.below[u] & ~set) == 0 ? paths_[i] * narrow_.tail[index_[set]] : 0;
  }
  return total;
}

}  // namespace sortcert::checker

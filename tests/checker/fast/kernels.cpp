#include <numeric>
#include <random>

#include "checker/fast/count/counters.hpp"
#include "checker/fast/poset/nauty.hpp"
#include "checker/fast/sets/class_set.hpp"
#include "checker/fast/sets/filter.hpp"
#include "tests/checker/fast/reference.hpp"

using namespace reference;

namespace {

// In natural order, with about `relations` outcomes between elements at most `reach` apart.
Poset random_poset(int n, int relations, int reach, std::mt19937& random) {
  Poset p = antichain(n);
  for (int i = 0; i < relations; ++i) {
    const int u = static_cast<int>(random() % n), v = u + 1 + static_cast<int>(random() % reach);
    if (v < n && p.is_comparison(u, v)) p = p.with(u, v);
  }
  return p;
}

Poset relabelled(const Poset& p, std::mt19937& random) {
  std::vector<int> label(p.n);
  std::iota(label.begin(), label.end(), 0);
  std::shuffle(label.begin(), label.end(), random);
  Row below{};
  for (int v = 0; v < p.n; ++v) {
    for (const int u : Elements{p.below[v]}) below[label[v]] |= bit(label[u]);
  }
  return Poset::from_below(p.n, below);
}

Poset natural(const Poset& p) { return poset_of(key_of(p).data(), p.n); }

// The product of chains of these lengths.
Poset grid(const std::vector<int>& lengths) {
  Poset p = antichain(std::accumulate(lengths.begin(), lengths.end(), 1, std::multiplies()));
  for (int v = 0; v < p.n; ++v) {
    for (int stride = 1; const int length : lengths) {
      if (v / stride % length > 0) p = p.with(v - stride, v);
      stride *= length;
    }
  }
  return p;
}

Count count_by_recursion(const Poset& p, Mask taken, std::map<Mask, Count>& memo) {
  if (taken == first_elements(p.n)) return 1;
  if (const auto found = memo.find(taken); found != memo.end()) return found->second;
  Count total = 0;
  for (const int v : Elements{first_elements(p.n) & ~taken}) {
    if ((p.below[v] & ~taken) == 0) total += count_by_recursion(p, taken | bit(v), memo);
  }
  return memo[taken] = total;
}

Count slow_count(const Poset& p) {
  std::map<Mask, Count> memo;
  return count_by_recursion(p, 0, memo);
}

Count factorial(int n) { return n == 0 ? 1 : n * factorial(n - 1); }

struct Counting {
  Memory memory{1U << 30, 0};
  Counters counters{&memory};
  Estimate last;
  std::mt19937 random{7};

  // Whether the last estimate keeps its promise.
  bool near(Count estimate, Count exact) const {
    return std::max(estimate, exact) - std::min(estimate, exact) <= last.margin / 4;
  }

  // Counts both ways, and leaves the estimates of all comparisons.
  Count count(const Poset& p) {
    const Count total = counters.exact.extensions(p);
    last = counters.estimator.estimate(p, 127);
    CHECK(near(last.extensions, total));
    CHECK(last.margin <= total >> 20);  // or the promise would be an empty one
    CHECK(last.comparisons.size() == comparisons_of(p).size());
    for (const auto& comparison : last.comparisons) CHECK(comparison.v_before_u <= last.extensions);
    return total;
  }
};

}  // namespace

TEST_CASE("outcomes, covers and the poset less a cover are as defined, at every size") {
  std::mt19937 random(11);
  for (int i = 0; i < 160; ++i) {
    const int n = 1 + i % 32;
    const Poset p = relabelled(random_poset(n, 2 * n, 6, random), random);
    std::vector<std::pair<int, int>> covers;
    for (int v = 0; v < n; ++v) {
      for (const int u : Elements{p.below[v]}) {
        if ((p.above[u] & p.below[v]) == 0) covers.emplace_back(u, v);
      }
    }
    CHECK(p.edges() == covers.size());
    if (covers.empty()) continue;
    std::ranges::shuffle(covers, random);
    const auto [u, v] = covers.back();
    covers.pop_back();
    WidePoset others(std::vector<std::uint64_t>(n, 0));
    for (const auto& [x, y] : covers) others = others.with(x, y);
    const Poset expected = Poset::from_wide(others);
    CHECK(contains(p.lower_covers()[v], u));
    CHECK(p.without_cover(u, v).below == expected.below);
    CHECK(p.without_cover(u, v).above == Poset::from_wide(others.dual()).below);
    CHECK(expected.with(u, v).below == p.below);
    CHECK(expected.with(u, v).above == p.above);
  }
}

TEST_CASE("a filter that is divided among ranks misses nothing, is shared evenly, and rules out most") {
  constexpr int kRanks = 3;
  constexpr std::size_t kClasses = 3000;
  std::mt19937 random(12);
  std::set<Word> distinct;
  while (distinct.size() < 2 * kClasses) distinct.insert(invariant_of(random_poset(14, 20, 6, random)));
  std::vector<Word> invariants(distinct.begin(), distinct.end());
  std::ranges::shuffle(invariants, random);
  for (int rank = 0; rank < kRanks; ++rank) {
    Memory memory(1U << 30, 0);
    Filter filter(kClasses, kRanks, &memory);
    CHECK(memory.used() < kClasses);  // a third of two bytes to a class
    std::array<std::vector<Word>, 2> held_and_not;
    for (std::size_t i = 0; i < invariants.size(); ++i) {
      if (filter.keeper_of(invariants[i]) == rank) held_and_not[i / kClasses].push_back(invariants[i]);
    }
    const auto passed = [&](const std::vector<Word>& asked) {
      std::vector<std::uint8_t> replies(asked.size());
      filter.answer(asked, replies.data());
      return static_cast<std::size_t>(std::ranges::count(replies, 1));
    };
    const auto& [held, others] = held_and_not;
    filter.add(held);
    CHECK(held.size() > kClasses / (kRanks + 1));
    CHECK(passed(held) == held.size());
    CHECK(passed(others) < others.size() / 50);
  }
}

TEST_CASE("keys tell apart exactly the classes of up to seven elements") {
  // Half the sum of the posets (OEIS A000112) and those of them that are self-dual.
  const std::array<std::size_t, 8> classes{0, 1, 2, 4, 12, 39, 184, 1082};
  std::array<std::set<Key>, 8> keys;
  std::mt19937 random(1);
  REQUIRE(all_posets().size() == 2450);
  for (const Known& row : all_posets()) {
    keys[row.poset.n].insert(row.key);
    CHECK(key_of(relabelled(row.poset, random)) == row.key);
    CHECK(key_of(relabelled(row.poset.dual(), random)) == row.key);
  }
  for (int n = 1; n <= 7; ++n) CHECK(keys[n].size() == classes[n]);
}

TEST_CASE("keys and invariants ignore labels and duality at every size, and keys spell out the poset") {
  std::mt19937 random(2);
  for (int i = 0; i < 3200; ++i) {
    const int n = 1 + i % 32;
    Poset p = random_poset(n, static_cast<int>(random() % (3UL * n)), n, random);
    if (i % 3 == 0) {  // copies of one part, which colours cannot tell apart
      const Poset part = random_poset(n / 3 + 1, n / 2, n / 3 + 1, random);
      Row below{};
      for (int v = 0; v < n; ++v) below[v] = part.below[v % part.n] << (v - v % part.n);
      p = Poset::from_below(n, below);
    }
    for (const Poset& same : {relabelled(p, random), relabelled(p.dual(), random), natural(p)}) {
      CHECK(key_of(same) == key_of(p));
      CHECK(invariant_of(same) == invariant_of(p));
      CHECK(same.pairs() == p.pairs());
      CHECK(same.edges() == p.edges());
    }
  }
}

// Saved sets hold keys, so these must stay those of release 1.0.0, which gave this sum with nauty's 32-bit library.
TEST_CASE("keys are those that work directories hold" * doctest::skip(nauty_version() != "nauty 2.8.6")) {
  std::mt19937 random(10);
  Word sum = 0;
  for (int i = 0; i < 3200; ++i) {
    const int n = 1 + i % 32;
    const int period = i % 3 == 0 ? n / 3 + 1 : n;  // copies of one part, which nauty has to order
    Poset p = antichain(n);
    for (int k = i / 32 % (2 * period); k > 0; --k) {
      const int u = static_cast<int>(random() % period);
      const int v = static_cast<int>(random() % period);
      for (int first = 0; first + period <= n; first += period) {
        if (p.is_comparison(first + u, first + v)) p = p.with(first + u, first + v);
      }
    }
    for (const Word word : key_of(p)) sum = sum * 1000003 + word % 1000000007;
  }
  CHECK(sum == 3610076266462219793U);
}

TEST_CASE("wide keys tell apart the same classes, and ignore labels and duality up to 64 elements") {
  const auto wide = [](const Poset& p) { return WidePoset(start_of(p).below); };
  std::mt19937 random(9);
  std::map<std::pair<int, WideKey>, Key> classes;
  for (const Known& row : all_posets()) {
    const WideKey key = wide(row.poset).key();
    CHECK(wide(relabelled(row.poset.dual(), random)).key() == key);
    CHECK(classes.try_emplace({row.poset.n, key}, row.key).first->second == row.key);
  }
  for (int n = 30; n <= 64; ++n) {
    std::vector<int> label(n);
    std::iota(label.begin(), label.end(), 0);
    std::shuffle(label.begin(), label.end(), random);
    WidePoset p(std::vector<std::uint64_t>(n, 0));
    WidePoset turned = p;
    for (int i = 0; i < 2 * n; ++i) {
      const int u = i < n / 2 ? i : static_cast<int>(random() % n);  // first disjoint pairs, which nauty must order
      const int v = i < n / 2 ? n - 1 - i : static_cast<int>(random() % n);
      if (!p.is_comparison(u, v)) continue;
      const WidePoset before = p;
      p = p.with(u, v);
      turned = turned.with(label[v], label[u]);
      if (i % 8 == 0) CHECK((p.key() == turned.key() && p.key() != before.key()));
    }
  }
}

TEST_CASE("keys differ where colours cannot: unions of crowns") {
  std::mt19937 random(3);
  std::set<Key> keys;
  std::set<std::uint64_t> invariants;
  for (const std::vector<int>& cycles : {std::vector{8}, {2, 6}, {3, 5}, {4, 4}, {2, 2, 4}, {2, 3, 3}, {2, 2, 2, 2}}) {
    Poset p = antichain(16);
    for (int first = 0; const int length : cycles) {
      for (int i = 0; i < length; ++i)
        p = p.with(first + i, 8 + first + i).with(first + (i + 1) % length, 8 + first + i);
      first += length;
    }
    for (int i = 0; i < 20; ++i) keys.insert(key_of(relabelled(p, random)));
    invariants.insert(invariant_of(p));
  }
  CHECK(invariants.size() == 1);
  CHECK(keys.size() == 7);
}

TEST_CASE_FIXTURE(Counting, "every count of up to seven elements is as published") {
  for (const Known& row : all_posets()) {
    const Poset p = natural(row.poset);
    CHECK(count(p) == row.extensions);
    std::set<std::pair<int, int>> listed;
    for (const auto& [u, v, v_before_u] : last.comparisons) {
      CHECK(v_before_u == known(p.with(v, u))->extensions);
      listed.emplace(u, v);
    }
    const auto all = comparisons_of(p);
    CHECK(listed == std::set(all.begin(), all.end()));
  }
}

TEST_CASE_FIXTURE(Counting, "counts are as published on both sides of 16 elements, 2^32 and 2^64") {
  const std::array<Count, 7> boxes{2, 48, 2452, 183958, 17454844, 1941406508, 242201554680};  // OEIS A114714
  for (int k = 1; k <= 7; ++k) CHECK(count(grid({2, 2, k})) == boxes[k - 1]);
  CHECK(count(grid({2, 2, 2, 2})) == 1680384);  // OEIS A046873
  CHECK(count(grid({2, 2, 2, 2, 2})) == 14807804035657359360U);
  for (int n = 1; n <= 32; ++n) {
    CHECK(count(antichain(n)) == factorial(n));
    for (const auto& comparison : last.comparisons) CHECK(near(comparison.v_before_u, factorial(n) / 2));
  }
  // One antichain above another is connected. 13! 12! < 2^64 < 13! 13!.
  for (const int upper : {12, 13, 16}) {
    Row below{};
    std::fill_n(below.begin() + 13, upper, first_elements(13));
    const Count expected = factorial(13) * factorial(upper);
    CHECK(count(Poset::from_below(13 + upper, below)) == expected);
    for (const auto& comparison : last.comparisons) CHECK(near(comparison.v_before_u, expected / 2));
  }
}

TEST_CASE_FIXTURE(Counting, "exactly 2^32 extensions are counted, with 32 elements") {
  const auto row = std::ranges::find_if(all_posets(), [](auto& k) { return k.poset.n == 7 && k.extensions == 32; });
  REQUIRE(row != all_posets().end());
  const Poset part = Poset::from_below(8, natural(row->poset).below);  // one more element, for 8 * 32 extensions
  Row below{};                                                         // four copies, one above another
  for (int v = 0; v < 4 * part.n; ++v) {
    const int first = v - v % part.n;
    below[v] = part.below[v % part.n] << first | first_elements(first);
  }
  const Poset p = Poset::from_below(4 * part.n, below);
  CHECK(count(p) == Count{1} << 32);
  for (const auto& [u, v, v_before_u] : last.comparisons) CHECK(near(v_before_u, slow_count(p.with(v, u))));
}

TEST_CASE_FIXTURE(Counting, "every comparison is right where most elements are maximal, and some are past the lanes") {
  for (const int n : {11, 15, 19, 22, 27}) {
    Poset p = antichain(n).with(0, 2).with(1, 2).with(1, 3);
    for (int i = 0; i < n; ++i) p = p.with(static_cast<int>(random() % 4), 4 + static_cast<int>(random() % (n - 4)));
    const Count total = count(p);
    for (const auto& [u, v, v_before_u] : last.comparisons) {
      CHECK(near(v_before_u, total - counters.exact.extensions(p.with(u, v))));
    }
  }
}

TEST_CASE_FIXTURE(Counting, "wide parts are counted alone") {
  Row below{};  // two parts, each 14 elements between a least and a greatest: together, some 2^28 down-sets
  for (const int first : {0, 16}) {
    std::fill_n(below.begin() + first + 1, 14, bit(first));
    below[first + 15] = first_elements(15) << first;
  }
  CHECK(counters.exact.extensions(Poset::from_below(32, below)) == factorial(32) / (16 * 15) / (16 * 15));
  CHECK(memory.used() < 1U << 24);
}

TEST_CASE_FIXTURE(Counting, "counts of outcomes agree with a plain recursion at every size") {
  for (int i = 0; i < 96; ++i) {
    const int n = 1 + i % 32;
    const Poset p = random_poset(n, n < 12 ? n : 4 * n, 5, random);
    CHECK(count(p) == slow_count(p));
    if (last.comparisons.empty()) continue;
    const auto [u, v, v_before_u] = last.comparisons[random() % last.comparisons.size()];
    CHECK(near(v_before_u, slow_count(p.with(v, u))));
  }
}

TEST_CASE_FIXTURE(Counting, "counts across parts agree with counts of the outcomes, past 2^64 too") {
  int wide = 0;
  for (int i = 0; i < 100; ++i) {
    const int n = 8 + i % 25;
    const Poset p = natural(random_poset(n, n, 3, random));
    const Count total = count(p);
    wide += total >> 64 != 0 ? 1 : 0;
    for (int k = 0; k < 5; ++k) {
      const auto [u, v, v_before_u] = last.comparisons[random() % last.comparisons.size()];
      const Count exact = counters.exact.extensions(natural(p.with(v, u)));
      CHECK(near(v_before_u, exact));
      CHECK(total - exact == counters.exact.extensions(p.with(u, v)));
    }
  }
  CHECK(wide > 10);
}

TEST_CASE_FIXTURE(Counting, "every estimate is within its margin, and only heavy comparisons are left out") {
  int inexact = 0, left_out = 0;
  for (int n = 17; n <= 32; ++n) {
    const Poset p = natural(random_poset(n, n + n / 4, n % 2 == 0 ? 4 : 8, random));
    const Count total = count(p);
    int r = 0;
    while (Count{3} << r < total * 2) ++r;
    std::set<std::pair<int, int>> needed;
    for (const auto& [u, v, v_before_u] : last.comparisons) {
      const Count exact = total - counters.exact.extensions(p.with(u, v));
      CHECK(near(v_before_u, exact));
      inexact += v_before_u != exact ? 1 : 0;
      if (std::max(exact, total - exact) <= Count{1} << r) needed.emplace(u, v);
    }
    last = counters.estimator.estimate(p, r);
    left_out += static_cast<int>(comparisons_of(p).size() - last.comparisons.size());
    for (const auto& [u, v, v_before_u] : last.comparisons) needed.erase({u, v});
    CHECK(needed.empty());
  }
  CHECK(inexact > 100);
  CHECK(left_out > 100);
}

TEST_CASE_FIXTURE(Counting, "sibling counts agree with whole counts, with and without the index") {
  for (int i = 0; i < 230; ++i) {
    const int n = 2 + i % 23;
    const Poset q = random_poset(n, 2 * n, 6, random);
    const auto all = comparisons_of(q);
    for (std::size_t k = i % 3; k < all.size(); k += 1 + n / 2) {
      const auto [u, v] = all[k];
      counters.siblings.prepare(q.with(u, v));
      CHECK(counters.siblings.sibling(q, u, v) == counters.exact.extensions(natural(q.with(v, u))));
    }
  }
}

TEST_CASE("a set holds exactly what was put in, through growth, with keys that differ in one word only") {
  Memory memory(1U << 30, 0);
  {
    sortcert::runtime::Workers workers(2);
    ClassSet set(17, {.parts = 4, .room = 0, .salt = kTargetSalt}, &memory, workers);
    std::vector<Word> keys;
    for (Word i = 0; i < 6000; ++i) keys.insert(keys.end(), {1, 5, i % 3000 * 2});
    set.insert(keys);
    CHECK(set.size() == 3000);
    for (Word i = 0; i < 6000; ++i) CHECK(set.holds(Key{1, 5, i}.data()) == (i % 2 == 0));
    CHECK(!set.take(0).empty());
    set.insert(keys);
    CHECK(set.size() == 3000);
    std::size_t words = 0;
    for (std::size_t part = 0; part < 4; ++part) words += set.take(part).size();
    CHECK(words == 9000);
    CHECK(set.size() == 0);
    CHECK(memory.used() > 0);
  }
  CHECK(memory.used() == 0);
  CHECK_THROWS_AS(Buffer<Word>(1U << 28, &memory), OverBudget);
  CHECK(memory.used() == 0);
}

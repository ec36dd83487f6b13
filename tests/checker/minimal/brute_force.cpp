// The minimal checker's counts and keys, against their definitions.
#include <doctest/doctest.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <numeric>
#include <random>
#include <set>

#include "checker/minimal/key.hpp"
#include "checker/minimal/outcomes.hpp"
#include "checker/minimal/plumbing/nauty.hpp"
#include "checker/minimal/plumbing/threads.hpp"
#include "checker/minimal/siblings.hpp"

namespace {

std::uint64_t orders_that_agree(const Poset& p, Mask placed = 0) {
  if (placed == p.all()) return 1;
  std::uint64_t sum = 0;
  for (int v = 0; v < p.n; ++v) {
    if (!holds(placed, v) && includes(placed, p.below[v])) sum += orders_that_agree(p, placed | only(v));
  }
  return sum;
}

Poset random_natural_poset(int n, int tries, std::mt19937& random) {
  Poset p = poset_from(n, {});
  for (int i = 0; i < tries; ++i) {
    const int u = random() % n;
    const int v = random() % n;
    if (u < v && p.is_comparison(u, v)) p = p.plus(u, v);
  }
  return p;
}

Poset shuffled(const Poset& p, std::mt19937& random) {
  std::vector<int> label(p.n);
  std::iota(label.begin(), label.end(), 0);
  std::shuffle(label.begin(), label.end(), random);
  std::array<Mask, kMostElements> below{};
  for (int v = 0; v < p.n; ++v) {
    for (int u : Each{p.below[v]}) below[label[v]] |= only(label[u]);
  }
  return poset_from(p.n, below);
}

bool aborts(Count (*operation)(Count, Count), Count a, Count b) {
  const pid_t child = fork();
  if (child == 0) {
    std::signal(SIGABRT, [](int) { _exit(1); });
    close(STDERR_FILENO);
    operation(a, b);
    _exit(0);
  }
  int ending = 0;
  waitpid(child, &ending, 0);
  return ending != 0;
}

}  // namespace

TEST_CASE("counts of outcomes and siblings are those of brute force") {
  std::mt19937 random(1);
  for (int trial = 0; trial < 150; ++trial) {
    const int n = 2 + trial % 6;
    const Poset q = random_natural_poset(n, random() % (3 * n), random);
    const OutcomeCounter counter(q, Twins(q));
    REQUIRE(std::uint64_t(counter.e_of_p()) == orders_that_agree(q));
    for (int v = 0; v < n; ++v) {
      for (int u = 0; u < v; ++u) {
        if (!q.is_comparison(u, v)) continue;
        const Poset p = q.plus(u, v);
        const std::uint64_t e_of_sibling = orders_that_agree(q.plus(v, u));
        REQUIRE(std::uint64_t(counter.count(u, v)) == orders_that_agree(p));
        REQUIRE(std::uint64_t(counter.count(v, u)) == e_of_sibling);
        REQUIRE(std::uint64_t(SiblingCounter(p).count(q, u, v)) == e_of_sibling);
      }
    }
  }
}

TEST_CASE("every down-set and step is listed once, and no step to a set follows one from it") {
  std::mt19937 random(4);
  for (int trial = 0; trial < 200; ++trial) {
    const int n = 1 + trial % 10;
    const Poset p = random_natural_poset(n, random() % (4 * n), random);
    std::vector<Mask> sets;
    std::size_t steps = 0;
    for (Mask set = 0; set <= p.all(); ++set) {
      Mask below = 0;
      for (int v : Each{set}) below |= p.below[v];
      if (!includes(set, below)) continue;
      sets.push_back(set);
      steps += size_of(set & ~below);  // One step to the set for each of its maximal elements.
    }
    const Paths paths(p);
    REQUIRE(paths.sets == sets);
    REQUIRE(paths.steps.size() == steps);
    std::set<std::pair<Position, Position>> listed;
    std::set<Position> left;
    for (const Paths::Step& step : paths.steps) {
      REQUIRE(sets[step.to] - sets[step.from] == only(step.added));
      REQUIRE(includes(sets[step.to], sets[step.from]));
      REQUIRE(listed.emplace(step.from, step.to).second);
      REQUIRE_FALSE(left.contains(step.to));
      left.insert(step.from);
    }
    REQUIRE(std::uint64_t(paths.heads.back()) == std::uint64_t(paths.e()));
  }
}

TEST_CASE("counts hold when the table of down-sets grows") {
  // Eight pairs 2i < 2i+1 have 3^8 down-sets, and 16! / 2^8 extensions. Those of two pairs interleave in six ways.
  Poset q = poset_from(16, {});
  for (int v = 1; v < q.n; v += 2) q = q.plus(v - 1, v);
  constexpr std::uint64_t kSixth = 20922789888000 / 256 / 6;
  const OutcomeCounter counter(q, Twins(q));
  CHECK(std::uint64_t(counter.e_of_p()) == 6 * kSixth);
  CHECK(std::uint64_t(counter.count(1, 14)) == kSixth);
  SiblingCounter siblings(q.plus(1, 14));
  for (int time = 0; time < 2; ++time) CHECK(std::uint64_t(siblings.count(q, 1, 14)) == 5 * kSixth);
}

TEST_CASE("the leading pairs have outcomes in the same classes as all comparisons") {
  std::mt19937 random(3);
  for (int trial = 0; trial < 150; ++trial) {
    const int n = 2 + trial % 7;
    const Poset p = shuffled(random_natural_poset(n, random() % (2 * n), random), random);
    const Twins twins(p);
    std::set<std::pair<std::string, std::string>> all;
    std::set<std::pair<std::string, std::string>> leading;
    for (int u = 0; u < n; ++u) {
      for (int v = 0; v < n; ++v) {
        if (!p.is_comparison(u, v)) continue;
        const std::pair outcomes(key_of(p.plus(u, v)), key_of(p.plus(v, u)));
        all.insert(outcomes);
        if (twins.is_leading_pair(u, v)) leading.insert(outcomes);
      }
    }
    REQUIRE(leading == all);
  }
}

TEST_CASE("arithmetic stops at the ends of 128 bits, and at a remainder") {
  const Count half = Count{1} << 127;
  CHECK_FALSE(aborts(add, half, half - 1));
  CHECK(aborts(add, half, half));
  CHECK_FALSE(aborts(multiply, half - 1, 2));
  CHECK(aborts(multiply, half, 2));
  CHECK_FALSE(aborts(subtract, 1, 1));
  CHECK(aborts(subtract, 1, 2));
  CHECK_FALSE(aborts(divide, half, 2));
  CHECK(aborts(divide, half, 3));
}

TEST_CASE("the 318 posets on 6 elements, 50 of them self-dual, make 184 classes") {
  std::set<std::string> keys = {key_of(poset_from(6, {}))};
  std::vector<std::string> waiting(keys.begin(), keys.end());
  while (!waiting.empty()) {
    const Poset p = poset_of_key(6, waiting.back());
    waiting.pop_back();
    for (int u = 0; u < p.n; ++u) {
      for (int v = 0; v < p.n; ++v) {
        if (!p.is_comparison(u, v)) continue;
        const std::string key = key_of(p.plus(u, v));
        if (keys.insert(key).second) waiting.push_back(key);
      }
    }
  }
  CHECK(keys.size() == 184);
}

TEST_CASE("a class has one key, in any labelling and on any thread") {
  REQUIRE(nauty_is_thread_safe());
  std::mt19937 random(2);
  std::vector<Poset> members;
  std::vector<std::string> keys;
  for (int trial = 0; trial < 640; ++trial) {
    const int n = 1 + trial % kMostElements;
    const Poset p = random_natural_poset(n, random() % (6 * n), random);
    keys.push_back(key_of(p));
    members.push_back(shuffled(trial % 3 == 0 ? p.dual() : p, random));
    const Poset written = poset_of_key(n, keys.back());
    REQUIRE(written.is_natural());
    REQUIRE(written.edges() == members.back().edges());
    REQUIRE(key_of(written) == keys.back());
  }
  std::vector<std::string> again(keys.size());
  Threads{.count = 4}.for_each(keys.size(), [&](std::size_t i) { again[i] = key_of(members[i]); });
  CHECK(again == keys);
}

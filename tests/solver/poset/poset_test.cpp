// Extension counts and classes, against brute force and published figures.
#include "solver/poset/poset.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <set>

#include "format/error.hpp"
#include "solver/poset/extensions.hpp"
#include "tests/support/known.hpp"

namespace sortcert::test {
namespace {

// Lists the linear extensions one by one. Each is a labelling; the least of them names the poset up to isomorphism.
struct BruteForce {
  explicit BruteForce(const Poset& poset) { extend(poset, 0); }

  void extend(const Poset& poset, std::uint32_t placed) {
    if (std::ssize(order) == poset.size) {
      if (count++ == 0 || relations < form) form = relations;
      return;
    }
    for (int x = 0; x < poset.size; ++x) {
      if ((placed >> x & 1U) != 0 || (poset.below[x] & ~placed) != 0) continue;
      std::uint32_t row = 0;
      for (const int earlier : order) row = 2 * row + (poset.less(earlier, x) ? 1 : 0);
      order.push_back(x);
      relations.push_back(row);
      extend(poset, placed | 1U << x);
      relations.pop_back();
      order.pop_back();
    }
  }

  std::vector<int> order;
  std::vector<std::uint32_t> relations, form;
  std::uint64_t count = 0;
};

// Disjoint rings, each of k minimal and k maximal elements. Colour refinement cannot tell their lengths apart.
Poset crowns(const std::vector<int>& lengths) {
  int size = 0;
  for (const int k : lengths) size += 2 * k;
  Poset poset = Poset::antichain(size);
  for (int base = 0; const int k : lengths) {
    for (int i = 0; i < k; ++i) poset = poset.with(base + i, base + k + i).with(base + i, base + k + (i + 1) % k);
    base += 2 * k;
  }
  return poset;
}

TEST_CASE("extensions of every poset on up to 7 elements") {
  for (const KnownPoset& known : small_posets()) {
    CAPTURE(known.digraph6);
    CHECK(extensions(known.poset) == known.extensions);
  }
}

TEST_CASE("extensions of random posets, against brute force") {
  std::mt19937 random(1);
  for (int trial = 0; trial < 60; ++trial) {
    CAPTURE(trial);
    const int size = 8 + trial % 3;
    const Poset poset = random_poset(size, size + trial % 5, random);
    CHECK(extensions(poset) == BruteForce(poset).count);
  }
}

TEST_CASE("extensions of Boolean lattices and grids, as published") {
  const auto lattice = [](int size) { return generated(size, [](int u, int v) { return (u & ~v) == 0; }); };
  CHECK(extensions(lattice(8)) == 48);
  CHECK(extensions(lattice(16)) == 1680384);
  CHECK(extensions(lattice(32)) == 14807804035657359360ULL);
  for (int k = 1; const std::uint64_t count : {2L, 48L, 2452L, 183958L, 17454844L, 1941406508L, 242201554680L}) {
    CAPTURE(k);
    CHECK(extensions(generated(4 * k++, [](int u, int v) { return (u & ~v & 3) == 0 && u / 4 <= v / 4; })) == count);
  }
}

TEST_CASE("extensions on both sides of 16 elements, 2^32 and 2^64") {
  Count factorial = 1;
  for (int n = 1; n <= kMaxElements; ++n) {
    CAPTURE(n);
    CHECK(extensions(generated(n, [](int u, int /*v*/) { return u == 0; })) == factorial);
    factorial *= n;
    CHECK(extensions(Poset::antichain(n)) == factorial);
  }
  // A zigzag is connected and has no twins. Its extensions are the Euler numbers, here from Seidel's triangle.
  std::vector<Count> row{1};
  for (int n = 1; n <= kMaxElements; ++n) {
    CAPTURE(n);
    row.push_back(0);
    std::ranges::reverse(row);
    for (int i = 1; i <= n; ++i) row[i] += row[i - 1];
    CHECK(extensions(generated(n, [](int u, int v) { return u % 2 == 0 && std::abs(u - v) == 1; })) == row[n]);
    CHECK((row[n] >> 32 != 0) == (n >= 16));
    CHECK((row[n] >> 64 != 0) == (n >= 25));
  }
}

TEST_CASE("a poset past 32 elements is counted, and a guard can end a long count") {
  std::mt19937 random(6);
  WidePoset grid = WidePoset::antichain(64);
  WidePoset tangle = grid;
  for (int x = 0; x < 64; ++x) {
    if (x % 8 != 0) grid = grid.with(x - 1, x);
    if (x >= 8) grid = grid.with(x - 8, x);
    for (int i = 0; x < 32 && i < 6; ++i) tangle = tangle.with(x, 32 + static_cast<int>(random() % 32));
  }
  CHECK(extensions(grid).str() == "22081374992701950398847674830857600");  // by the hook length formula
  CHECK_THROWS_AS(try_extensions(tangle, [](std::uint64_t /*bytes*/) { throw std::range_error("enough"); }),
                  std::range_error);
}

TEST_CASE("the outcomes of a comparison share out the extensions, and labels and duality change nothing") {
  std::mt19937 random(2);
  for (int size = 2; size <= kMaxElements; ++size) {
    CAPTURE(size);
    const Poset poset = random_poset(size, size * size / 20, random);
    const Poset shuffled = relabelled(poset, random);
    for (const Poset& same : {shuffled, shuffled.dual()}) {
      CHECK(extensions(same) == extensions(poset));
      CHECK(representative(same) == representative(poset));
      CHECK(same.pairs() == poset.pairs());
      CHECK(same.covers().size() == poset.covers().size());
    }
    CHECK(extensions(representative(poset)) == extensions(poset));
    const auto open = [&](int pair) { return poset.is_comparison(pair / size, pair % size); };
    int pair = 0;
    while (!open(pair)) ++pair;
    const int u = pair / size, v = pair % size;
    CHECK(extensions(poset.with(u, v)) + extensions(poset.with(v, u)) == extensions(poset));
  }
}

TEST_CASE("the classes that outcomes reach are all the posets, each once") {
  for (int n = 1; const int published : {1, 2, 5, 16, 63, 318, 2045}) {
    CAPTURE(n);
    std::vector<Poset> classes{representative(Poset::antichain(n))};
    std::set<Poset> seen{classes[0]};
    std::set<std::vector<std::uint32_t>> forms;
    for (std::size_t i = 0; i < classes.size(); ++i) {
      const Poset poset = classes[i];
      const auto form = BruteForce(poset).form;
      REQUIRE(forms.insert(form).second);
      forms.insert(BruteForce(poset.dual()).form);
      for (int u = 0; u < n; ++u) {
        for (int v = 0; v < n; ++v) {
          if (!poset.is_comparison(u, v)) continue;
          const Poset outcome = representative(poset.with(u, v));
          if (seen.insert(outcome).second) classes.push_back(outcome);
        }
      }
    }
    CHECK(forms.size() == published);
    ++n;
  }
}

TEST_CASE("classes that colour refinement cannot tell apart") {
  std::mt19937 random(3);
  std::set<Poset> seen;
  for (const std::vector<int>& lengths :
       {std::vector{12}, {6, 6}, {3, 9}, {4, 8}, {4, 4, 4}, {3, 4, 5}, {3, 3, 3, 3}}) {
    const Poset poset = crowns(lengths);
    CHECK(seen.insert(representative(poset)).second);
    CHECK(representative(relabelled(poset, random)) == representative(poset));
  }
}

TEST_CASE("what is no poset within the limits is refused") {
  CHECK_THROWS_AS(Poset::antichain(0), Error);
  CHECK_THROWS_AS(Poset::antichain(kMaxElements + 1), Error);
  CHECK_THROWS_AS(Poset::two_chains(16, 17), Error);
  CHECK_THROWS_AS(Poset::two_chains(-1, 3), Error);
  CHECK_THROWS_AS(Poset::from_below({}), Error);
  CHECK_THROWS_AS(Poset::from_below({0b1}), Error);              // 0 < 0
  CHECK_THROWS_AS(Poset::from_below({0b10, 0b01}), Error);       // a cycle
  CHECK_THROWS_AS(Poset::from_below({0, 0b001, 0b010}), Error);  // not closed
  CHECK_THROWS_AS(Poset::from_below({0, 0b100}), Error);         // there is no element 2
  CHECK(Poset::from_below({0, 0b001, 0b011}).is_chain());
}

}  // namespace
}  // namespace sortcert::test

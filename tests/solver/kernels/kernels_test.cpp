// The kernels against the definitions, which the plain code in solver/poset computes, and each path against the rest.
#include "solver/kernels/kernels.hpp"

#include <doctest/doctest.h>

#include <map>
#include <numeric>
#include <set>

#include "tests/support/known.hpp"

namespace sortcert::test {
namespace {

// Of each size, from a few small parts to nearly a chain. Their counts lie on both sides of 2^32 and 2^64.
std::vector<Poset> assorted() {
  std::mt19937 random(7);
  std::vector<Poset> posets;
  for (const int size : {2, 5, 9, 13, 16, 17, 21, 26, 32}) {
    for (const int outcomes : {size / 3, size / 2, 3 * size, 5 * size}) {
      posets.push_back(random_poset(size, outcomes, random));
    }
  }
  // One connected part, with more than 2^32 and more than 2^64 extensions.
  posets.push_back(generated(16, [](int u, int v) { return u % 2 == 0 && (v == u + 1 || v == u - 1); }));
  posets.push_back(generated(32, [](int u, int v) { return u < v && (u == 0 || u % 6 == v % 6); }));
  return posets;
}

// Unrelated parts of the given sizes. Each has about two elements to a rank, so the plain count stays quick.
Poset side_by_side(const std::vector<int>& sizes, std::mt19937& random) {
  Poset whole = Poset::antichain(std::accumulate(sizes.begin(), sizes.end(), 0));
  for (int first = 0; const int size : sizes) {
    for (int v = 1; v < size; ++v) {
      for (const int u : {v - 1 - static_cast<int>(random() % 3), v - 4}) {
        if (whole.is_comparison(first + std::max(u, 0), first + v))
          whole = whole.with(first + std::max(u, 0), first + v);
      }
    }
    first += size;
  }
  return whole;
}

// Puts each of the last `leaves` elements over two of the first `stem`, which may be one and the same.
Poset with_leaves(Poset poset, int stem, int leaves, std::mt19937& random) {
  for (int v = poset.size - leaves; v < poset.size; ++v) {
    for (int i = 0; i < 2; ++i) {
      const int u = static_cast<int>(random() % stem);
      if (poset.is_comparison(u, v)) poset = poset.with(u, v);
    }
  }
  return poset;
}

std::set<Words> all_forms(Kernels& kernels, const std::vector<Move>& moves, Side side) {
  Keys keys;
  kernels.forms(moves, side, keys);
  std::set<Words> forms;
  for (std::size_t i = 0; i < keys.size(); ++i) forms.emplace(keys[i].begin(), keys[i].end());
  return forms;
}

// Every Q with Q + u<v = P whose sibling is no heavier, by dropping covers in every order.
void weaken(const Poset& q, const Poset& p, int u, int v, std::set<Poset>& found) {
  if (found.contains(q) || extensions(q) > 2 * extensions(p)) return;
  found.insert(q);
  for (const auto& [x, y] : q.covers()) {
    if (q == p ? x != u || y != v : (x != u && !p.less(x, u)) || (y != v && !p.less(v, y))) continue;
    Poset weaker = q;
    weaker.below[y] ^= bit(x);
    weaker.above[x] ^= bit(y);
    weaken(weaker, p, u, v, found);
  }
}

TEST_CASE("keys are equal just for posets of one class") {
  std::mt19937 random(1);
  std::vector<Poset> posets = assorted();
  for (const KnownPoset& known : small_posets()) posets.push_back(known.poset);
  // Too symmetric for the vector path; and crowns, which refinement alone cannot tell apart.
  posets.push_back(generated(16, [](int u, int v) { return u % 2 == 0 && v == u + 1; }));
  for (const int ring : {2, 3, 6}) {
    posets.push_back(generated(12, [&](int u, int v) {
      return u < 6 && v >= 6 && (v - 6 == u || v - 6 == u / ring * ring + (u + 1) % ring);
    }));
  }
  std::map<Poset, Words> by_class;
  std::map<std::pair<int, Words>, Poset> by_key;
  for (const Poset& poset : posets) {
    const Poset member = representative(poset);
    for (const Path path : runnable_paths()) {
      const auto kernels = make_kernels(poset.size, path);
      const Words key = kernels->key_of(relabelled(random() % 2 == 0 ? poset : poset.dual(), random));
      REQUIRE(by_class.emplace(member, key).first->second == key);
      REQUIRE((by_key.emplace(std::pair(poset.size, key), member).first->second == member));
    }
    REQUIRE((representative(unpack(poset.size, by_class[member])) == member));
  }
}

TEST_CASE("comparisons are those that counting leaves, with the default answer first") {
  std::set<int> widths;
  for (const Poset& any : assorted()) {
    const auto portable = make_kernels(any.size, Path::kPortable);
    const Words key = portable->key_of(any);
    const Poset poset = unpack(any.size, key);
    const Count all = extensions(poset);
    widths.insert(all >> 64 != 0 ? 128 : all >> 32 != 0 ? 64 : 32);
    const int level = std::max(counting_bound(poset), 1);
    const Count least = all / 2 + all / 50;
    CAPTURE(any.size);
    CAPTURE(level);
    std::vector<Move> moves;
    portable->comparisons(key, level, least, moves);

    std::set<std::pair<int, int>> listed;
    for (const Move& move : moves) {
      const Poset heavy = poset.with(move.u, move.v);
      const Poset light = poset.with(move.v, move.u);
      listed.emplace(std::min<int>(move.u, move.v), std::max<int>(move.u, move.v));
      if (listed.size() > 12) continue;  // the plain count is slow
      const Count most = extensions(heavy);
      CHECK((2 * most >= all && most <= Count{1} << (level - 1)));
      CHECK((move.heavy_in_scope == (most >= least) && move.light_in_scope == (all - most >= least)));
      CHECK((move.tie == (2 * most == all && heavy.pairs() == light.pairs())));
      CHECK((2 * most > all || heavy.pairs() <= light.pairs()));
    }
    const auto twin = [&](int x) {
      return x > 0 && poset.below[x] == poset.below[x - 1] && poset.above[x] == poset.above[x - 1];
    };
    for (int v = 0; v < poset.size && poset.size <= 17; ++v) {
      for (int u = 0; u < v; ++u) {
        if (!poset.is_comparison(u, v) || twin(u) || (twin(v) && u != v - 1)) continue;
        const Count one = extensions(poset.with(u, v));
        CHECK(listed.contains({u, v}) == (std::max(one, all - one) <= Count{1} << (level - 1)));
      }
    }
    for (const Path path : runnable_paths()) {
      const auto kernels = make_kernels(any.size, path);
      std::vector<Move> others;
      kernels->comparisons(key, level, least, others);
      CHECK((others == moves));
      CHECK(all_forms(*kernels, others, Side::kLight) == all_forms(*portable, moves, Side::kLight));
    }
  }
  CHECK(widths.size() == 3);
}

TEST_CASE("counts are exact to the last extension, within parts and across them") {
  std::mt19937 random(5);
  int beyond_doubles = 0;
  std::vector<Poset> posets;
  for (const auto& sizes : std::vector<std::vector<int>>{
           {15}, {12, 3, 2}, {20}, {17, 4}, {15, 4, 2, 1}, {16, 8, 4}, {9, 9, 7, 7}, {8, 8, 8, 8}, {12, 10, 10}}) {
    posets.push_back(side_by_side(sizes, random));
  }
  // Wide cores, or small parts set aside, with from one to four vectors of lanes. One element stays unrelated.
  for (const auto& [stem, aside, leaves] : {std::tuple{19, 1, 2}, {18, 1, 6}, {10, 2, 8}, {8, 4, 9}}) {
    std::vector<int> sizes{stem, aside};
    sizes.resize(3 + leaves, 1);
    posets.push_back(with_leaves(side_by_side(sizes, random), stem, leaves, random));
  }
  for (const Poset& any : posets) {
    const auto kernels = make_kernels(any.size);
    const Words key = kernels->key_of(any);
    const Poset poset = unpack(any.size, key);
    const Count all = extensions(poset);
    const int level = counting_bound(poset) + 1;  // counting rules nothing out
    beyond_doubles += all >> 53 != 0 ? 1 : 0;
    CAPTURE(any.size);
    std::vector<Move> moves;
    kernels->comparisons(key, level, 1, moves);

    const auto twin = [&](int x) {
      return x > 0 && poset.below[x] == poset.below[x - 1] && poset.above[x] == poset.above[x - 1];
    };
    std::size_t comparisons = 0;
    for (int v = 0; v < poset.size; ++v) {
      for (int u = 0; u < v; ++u) comparisons += poset.is_comparison(u, v) && !twin(u) && (!twin(v) || u == v - 1);
    }
    REQUIRE(moves.size() == comparisons);
    for (const Path path : runnable_paths()) {
      std::vector<Move> others;
      make_kernels(any.size, path)->comparisons(key, level, 1, others);
      CHECK((others == moves));
    }
    for (std::size_t i = 0; i < moves.size(); i += 1 + moves.size() / 24) {
      const Count most = extensions(poset.with(moves[i].u, moves[i].v));
      CHECK(moves[i].balance ==
            doctest::Approx(Move::kWhole * static_cast<double>(most) / static_cast<double>(all)).epsilon(2e-5));
      for (const Count least : {most, most + 1, all - most, all - most + 1}) {
        std::vector<Move> again;
        kernels->comparisons(key, level, least, again);
        CHECK(again.at(i).heavy_in_scope == (most >= least));
        CHECK(again.at(i).light_in_scope == (all - most >= least));
      }
    }
  }
  CHECK(beyond_doubles >= 3);
}

TEST_CASE("a predecessor is found down to the last extension that keeps it in scope") {
  std::mt19937 random(11);
  for (const int size : {7, 12, 16, 18, 20}) {
    const auto kernels = make_kernels(size);
    const Words key = kernels->key_of(side_by_side({size}, random));
    const Poset poset = unpack(size, key);
    std::map<Count, std::set<Words>, std::greater<>> by_count;
    for (const auto& [u, v] : poset.covers()) {
      std::set<Poset> found;
      weaken(poset, poset, u, v, found);
      found.erase(poset);
      for (const Poset& q : found) by_count[extensions(q)].insert(kernels->key_of(q));
    }
    std::set<Words> expected;
    for (const auto& [count, classes] : by_count) {
      expected.insert(classes.begin(), classes.end());
      std::vector<Move> moves;
      kernels->predecessors(key, counting_bound(poset) + 1, {count, 100, 0}, 1, moves);
      REQUIRE(all_forms(*kernels, moves, Side::kSelf) == expected);
    }
    CHECK(by_count.size() > 3);
  }
}

// A level `spare` above the need takes the wider counts through the same poset. Returns the number of classes.
std::size_t check_predecessors(const Poset& any, int spare, int more_edges) {
  const Words key = make_kernels(any.size)->key_of(any);
  const Poset poset = unpack(any.size, key);
  const Count all = extensions(poset);
  const format::Layer claim{all + all / 3, static_cast<std::uint32_t>(poset.covers().size() + more_edges), 0};
  const Count least = all - all / 4;
  std::set<Words> expected;
  std::set<Words> siblings;
  const auto plain = make_kernels(any.size, Path::kPortable);
  for (const auto& [u, v] : poset.covers()) {
    std::set<Poset> found;
    weaken(poset, poset, u, v, found);
    found.erase(poset);
    for (const Poset& q : found) {
      if (extensions(q) < claim.least_extensions || q.covers().size() > claim.most_edges) continue;
      expected.insert(plain->key_of(q));
      const bool twins = q.below[u] == q.below[v] && q.above[u] == q.above[v];
      if (!twins && extensions(q) - all >= least) siblings.insert(plain->key_of(q.with(v, u)));
    }
  }
  for (const Path path : runnable_paths()) {
    CAPTURE(any.size);
    CAPTURE(name(path));
    const auto kernels = make_kernels(any.size, path);
    std::vector<Move> moves;
    kernels->predecessors(key, counting_bound(poset) + 1 + spare, claim, least, moves);
    CHECK(all_forms(*kernels, moves, Side::kSelf) == expected);
    std::erase_if(moves, [](const Move& move) { return !move.light_in_scope; });
    CHECK(all_forms(*kernels, moves, Side::kLight) == siblings);
  }
  return expected.size();
}

TEST_CASE("predecessors are those of the definition") {
  std::mt19937 random(3);
  for (const int size : {3, 6, 8, 11, 16, 17, 22}) {
    for (const int spare : {0, 33, 66})
      check_predecessors(random_poset(size, size * (size > 11 ? 4 : 2), random), spare, 1);
  }
}

TEST_CASE("predecessors are found where a poset is too wide for a grid, and where a cover implies many relations") {
  CHECK(check_predecessors(generated(15, [](int u, int v) { return u < 2 && v == u + 1; }), 0, 1) > 0);
  // Two chains, with the sixth of one below the sixth from the top of the other.
  CHECK(check_predecessors(Poset::two_chains(12, 12).with(5, 18), 0, 10) > 10);
}

TEST_CASE("a batch of posets has the comparisons that each has alone") {
  std::mt19937 random(13);
  const auto by_labels = [](const Move& move) { return std::tuple(move.poset, move.u, move.v); };
  for (const auto& [size, level] :
       {std::pair{2, 1}, {5, 4}, {12, 12}, {16, 22}, {16, 31}, {19, 26}, {31, 20}, {32, 9}}) {
    CAPTURE(size);
    CAPTURE(level);
    const auto alone = make_kernels(size, Path::kPortable);
    const Count least = (Count{3} << level) / 8;
    Keys keys{.width = key_words(size)};
    std::vector<Move> expected;
    while (keys.size() < 40) {
      Poset poset = random_poset(size, size > 19 ? 3 * size : 0, random);
      while (counting_bound(poset) > level) {
        const int u = static_cast<int>(random() % size);
        const int v = static_cast<int>(random() % size);
        if (poset.is_comparison(u, v)) poset = poset.with(u, v);
      }
      keys.push_back(alone->key_of(poset));
      std::vector<Move> moves;
      alone->comparisons(keys[keys.size() - 1], level, least, moves);
      for (Move& move : moves) move.poset = keys.size() - 1;
      expected.insert(expected.end(), moves.begin(), moves.end());
    }
    std::ranges::sort(expected, {}, by_labels);
    REQUIRE(!expected.empty());
    for (const Path path : runnable_paths()) {
      const auto kernels = make_kernels(size, path);
      std::vector<Move> moves;
      kernels->comparisons(keys.words, level, least, moves);
      CHECK(std::ranges::is_sorted(moves, {}, &Move::poset));
      std::ranges::sort(moves, {}, by_labels);
      CHECK((moves == expected));
      CHECK((size == 32 || kernels->down_sets() < alone->down_sets()));  // some were counted abreast
    }
  }
}

TEST_CASE("the kernels ask before a wide poset takes much memory, and never for a narrow one") {
  const Poset fan = generated(22, [](int u, int v) { return u < v && (u == 0 || v == 21); });
  const Poset chains = Poset::two_chains(11, 11);
  for (const Path path : runnable_paths()) {
    const auto step_back = [&](const Poset& poset) {
      const auto kernels = make_kernels(poset.size, path, [](std::uint64_t bytes) {
        if (bytes > 0) throw std::bad_alloc();
      });
      std::vector<Move> moves;
      kernels->predecessors(kernels->key_of(poset), 70, {1, 99, 0}, 1, moves);
    };
    CHECK_THROWS_AS(step_back(fan), std::bad_alloc);
    CHECK_NOTHROW(step_back(chains));
  }
}

}  // namespace
}  // namespace sortcert::test

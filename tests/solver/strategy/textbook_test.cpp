// The builders and the known algorithms.
#include "solver/strategy/textbook.hpp"

#include <doctest/doctest.h>

#include <map>
#include <set>

#include "format/file.hpp"
#include "solver/strategy/fingerprint.hpp"
#include "solver/strategy/merge_insertion.hpp"
#include "tests/solver/strategy/verified.hpp"
#include "tests/support/known.hpp"

namespace sortcert::strategy {

using test::verified_bound;

namespace {

template <class AnyPoset>
Comparison first_open(const AnyPoset& poset) {
  for (int v = 0; v < poset.size; ++v) {
    for (int u = v - 1; u >= 0; --u) {
      if (poset.is_comparison(u, v)) return {.u = u, .v = v};
    }
  }
  throw std::logic_error("a rule was asked about a chain");
}

}  // namespace

TEST_CASE("fingerprints tell apart exactly the classes of the small posets") {
  std::mt19937 random(1);
  std::map<std::uint64_t, Poset> class_of;
  std::set<Poset> classes;
  for (const test::KnownPoset& known : test::small_posets()) {
    const std::uint64_t print = fingerprint(WidePoset::from(known.poset));
    const Poset member = representative(known.poset);
    classes.insert(member);
    REQUIRE(class_of.emplace(print, member).first->second == member);
    REQUIRE(fingerprint(WidePoset::from(test::relabelled(known.poset, random).dual())) == print);
  }
  CHECK(class_of.size() == classes.size());
}

TEST_CASE("either builder turns a plain rule into a strategy") {
  const Poset start = Poset::antichain(6);
  const WidePoset wide = WidePoset::from(start);
  const Built built = build_deepest(wide, 99, first_open<WidePoset>);
  const int worst = verified_bound(wide, built.strategy);
  CHECK(worst > 10);
  CHECK(worst <= 15);

  const Built short_of_budget = build_deepest(wide, worst - 1, first_open<WidePoset>);
  CHECK((!short_of_budget.strategy && !short_of_budget.too_large));
  CHECK(build_deepest(wide, worst, first_open<WidePoset>, {.nodes = built.strategy->nodes.size() - 1}).too_large);
  CHECK(build_deepest(wide, worst, first_open<WidePoset>, {.memory = 2000}).too_large);

  std::map<Poset, std::size_t> numbers;
  const auto number = [&](const Poset& poset) {
    return numbers.emplace(representative(poset), numbers.size()).first->second;
  };
  CHECK(verified_bound(wide, build_depth_first(start, 15, first_open<Poset>, number)) == 15);
}

TEST_CASE("the builder needs memory for the classes that wait, and little for those that it has expanded") {
  // Merging two chains of 32 meets over 900 classes, but only a few dozen of them wait at any time.
  const WidePoset start = WidePoset::two_chains(32, 32);
  const Built built = build_deepest(start, 63, rule_of(start, textbook_method(start, everything(start))),
                                    {.memory = 80 * sizeof(WidePoset)});
  REQUIRE(verified_bound(start, built.strategy) == 63);
  CHECK(built.strategy->nodes.size() > 900);
}

TEST_CASE("a poll can stop the builder") {
  const Limits limits{.poll = [] { throw std::range_error("stop"); }};
  CHECK_THROWS_AS(textbook_strategy(WidePoset::antichain(42), 171, limits), std::range_error);
}

TEST_CASE("merge insertion has the nodes of the archive") {
  for (const std::string name : {"05", "11", "12", "20", "21", "22"}) {
    const format::Strategy kept = *format::read(SOURCE_DIR "/certificates/s" + name + ".cert").certificate.strategy;
    CHECK(merge_insertion(std::stoi(name)) == kept);
    CHECK(textbook_strategy(WidePoset::antichain(std::stoi(name)), kept.budget + 1) == kept);
    CHECK(!textbook_strategy(WidePoset::antichain(std::stoi(name)), kept.budget - 1));
  }
}

TEST_CASE("the cost of an antichain is F(n)") {
  for (int n = 1; n <= 64; ++n) CHECK(textbook_cost(WidePoset::antichain(n)) == merge_insertion_cost(n));
  CHECK(merge_insertion_cost(47) == 201);
}

TEST_CASE("every small poset gets the promised cost, and never less than the true one") {
  for (const test::KnownPoset& known : test::small_posets()) {
    if (known.poset.size > 6) continue;
    CAPTURE(known.digraph6);
    const WidePoset start = WidePoset::from(known.poset);
    const int bound = verified_bound(start, textbook_strategy(start, textbook_cost(start)));
    REQUIRE(bound >= known.cost);
    REQUIRE(bound <= textbook_cost(start));
    REQUIRE(!textbook_strategy(start, known.cost - 1));
  }
}

TEST_CASE("random starts get the promised cost") {
  std::mt19937 random(2);
  for (int trial = 0; trial < 30; ++trial) {
    const WidePoset start = WidePoset::from(test::random_poset(8 + trial % 5, trial, random));
    const int bound = verified_bound(start, textbook_strategy(start, textbook_cost(start)));
    REQUIRE(bound >= counting_bound(start));
    REQUIRE(bound <= textbook_cost(start));
  }
}

TEST_CASE("each algorithm serves the starts that it is known for") {
  const auto meets = [](const WidePoset& start, int budget) {
    CHECK(textbook_cost(start) == budget);
    CHECK(verified_bound(start, textbook_strategy(start, budget)) == budget);
  };
  meets(WidePoset::antichain(20).with(17, 3), 61);  // merge insertion, less the known pair
  meets(WidePoset::two_chains(12, 20), 31);         // the tape merge
  meets(WidePoset::two_chains(4, 28), 18);          // Hwang and Lin
  meets(comb(10, 6, 0), 20);                        // insertion: ranges of 5 to 10 gaps, in the best order
  WidePoset stacked = WidePoset::antichain(15);     // three antichains of five in series
  for (int v = 5; v < 15; ++v) {
    for (int u = 0; u < v / 5 * 5; ++u) stacked = stacked.with(u, v);
  }
  meets(stacked, 21);
}

}  // namespace sortcert::strategy

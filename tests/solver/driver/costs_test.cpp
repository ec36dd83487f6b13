// Known costs, each proved by the solver and verified by the checker.
#include <doctest/doctest.h>

#include "solver/driver/exact.hpp"
#include "solver/driver/proof.hpp"
#include "solver/strategy/merge_insertion.hpp"
#include "tests/support/checked.hpp"
#include "tests/support/known.hpp"

namespace sortcert::test {
namespace {

constexpr std::array kSearches{Search::kBidirectional, Search::kForward, Search::kBackward};

// The poset with a chain laid under and over it, which changes no cost.
Poset padded(const Poset& poset, int size) {
  const int first = (size - poset.size) / 2;
  const auto inside = [&](int x) { return x >= first && x < first + poset.size; };
  return generated(size,
                   [&](int u, int v) { return inside(u) && inside(v) ? poset.less(u - first, v - first) : u < v; });
}

// A sample of those for which the counting bound is not the answer.
std::vector<KnownPoset> hard_posets(int one_in) {
  std::vector<KnownPoset> sample;
  int hard = 0;
  for (const KnownPoset& known : small_posets()) {
    if (2 * known.extensions <= 1U << known.cost && hard++ % one_in == 0) sample.push_back(known);
  }
  REQUIRE(hard == 428);
  return sample;
}

std::string checked(const Poset& start, const Bound& bound) {
  Proof proof;
  proof.certificate.start.below = start.masks();
  proof.add(bound);
  return test::checked(proof.certificate);
}
using test::checked;

TEST_CASE("merge insertion sorts within Ford and Johnson's bound, and no lower" * doctest::test_suite("slow")) {
  const auto rows = table("sorting-numbers.tsv");
  REQUIRE(rows.size() == kMaxElements);
  for (const auto& row : rows) {
    const int n = std::stoi(row[0]), cost = std::stoi(row[2]);
    CAPTURE(n);
    const Poset start = Poset::antichain(n);
    CHECK(merge_insertion_cost(n) == cost);
    format::Certificate certificate{{start.masks(), {}}, {}, merge_insertion(n)};
    CHECK(checked(certificate) == statement(start, n == 1 ? "=" : "<=", cost));
    if (n == 1) continue;
    --certificate.strategy->budget;
    CHECK_THROWS_WITH(checked(certificate), doctest::Contains("no comparison remains"));
  }
}

TEST_CASE("S(n) up to 13, in each search that is practical" * doctest::test_suite("slow")) {
  for (const auto& row : table("sorting-numbers.tsv")) {
    const int n = std::stoi(row[0]), cost = std::stoi(row[3]);
    const Poset start = Poset::antichain(n);
    for (const Search search : kSearches) {
      if (n > (search == Search::kBidirectional ? 13 : 12)) continue;
      CAPTURE(n);
      CAPTURE(search);
      const Options options = searching(search);
      CHECK(proved(start, options) == statement(start, "=", cost));

      // Counting and merge insertion settle n <= 11 with no search. The first comparison hides that.
      if (n < 3 || n > (search == Search::kBackward ? 9 : 12)) continue;
      const Poset begun = start.with(0, 1);
      CHECK(proved(begun, options) == statement(begun, "=", cost - 1));
    }
  }
}

TEST_CASE("S(20) and S(21), whose counts lie on either side of 2^64") {
  CHECK(proved(Poset::antichain(20)) == "S(20) = 62");
  CHECK(proved(Poset::antichain(21)) == "S(21) = 66");
}

TEST_CASE("S(P) of every poset on up to 7 elements") {
  for (const KnownPoset& known : small_posets()) {
    CAPTURE(known.digraph6);
    CHECK(proved(known.poset) == statement(known.poset, "=", known.cost));
  }
}

// prove() would leave most of the strategies to known algorithms.
TEST_CASE("each search refutes the budget below the cost, and finds a strategy at it") {
  for (const KnownPoset& known : hard_posets(4)) {
    CAPTURE(known.digraph6);
    const Poset& start = known.poset;
    SearchContext context(start.size, searching());
    for (const int budget : {known.cost - 1, known.cost}) {
      const std::string expected = statement(start, budget < known.cost ? ">=" : "<=", known.cost);
      CHECK(checked(start, search_depth_first(context, start, budget, Breadth::kAll, 1 << 16).value()) == expected);
      for (const Search search : kSearches) {
        CAPTURE(search);
        const Forecast plan = forecast(context, searching(search), start, budget);
        CHECK(checked(start, search_by_levels(context, start, budget, plan)) == expected);
      }
    }
  }
}

TEST_CASE("the band and the full layers change no cost" * doctest::test_suite("slow")) {
  for (const KnownPoset& known : hard_posets(16)) {
    CAPTURE(known.digraph6);
    for (const std::string band : {"0.51", "0.75", "0.9", "1"}) {
      for (const int full_layers : {0, 2, 5}) {
        CAPTURE(band);
        CAPTURE(full_layers);
        Options options = searching();
        options.band = Fill::parse(band);
        options.full_layers = full_layers;
        CHECK(proved(known.poset, options) == statement(known.poset, "=", known.cost));
      }
    }
  }
}

TEST_CASE("costs on both sides of 16 elements, and at 32") {
  std::mt19937 random(4);
  for (const KnownPoset& known : hard_posets(32)) {
    CAPTURE(known.digraph6);
    for (const int size : {16, 17, kMaxElements}) {
      CAPTURE(size);
      const Poset start = relabelled(padded(known.poset, size), random);
      CHECK(proved(start) == statement(start, "=", known.cost));
    }
  }
}

TEST_CASE("labels, duality and the kind of search change no cost") {
  std::mt19937 random(5);
  for (int trial = 0; trial < 40; ++trial) {
    CAPTURE(trial);
    const int size = 8 + trial % 4;
    const Poset start = random_poset(size, size, random);
    const std::string cost = proved(start);
    CHECK(proved(relabelled(start, random), searching(Search::kForward)) == cost);
    CHECK(proved(relabelled(start.dual(), random)) == cost);
  }
}

TEST_CASE("a strategy that takes scouting to find") {
  const Poset start = Poset::antichain(13).with(0, 1);
  SearchContext context(start.size, searching());
  CHECK(checked(start, search_depth_first(context, start, 33, Breadth::kScouting, 1 << 16).value()) == "S(P) <= 33");
}

TEST_CASE("the cost of merging two chains of up to 10" * doctest::test_suite("slow")) {
  const auto rows = table("merge-costs.tsv");
  REQUIRE(rows.size() == 55);
  for (const auto& row : rows) {
    CAPTURE(row[0]);
    CAPTURE(row[1]);
    const Poset start = Poset::two_chains(std::stoi(row[0]), std::stoi(row[1]));
    CHECK(proved(start) == statement(start, "=", std::stoi(row[2])));
  }
}

}  // namespace
}  // namespace sortcert::test

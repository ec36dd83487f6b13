// The guided search as a whole.
#include "solver/strategy/guided.hpp"

#include <doctest/doctest.h>

#include <set>

#include "solver/strategy/elements.hpp"
#include "solver/strategy/merge_insertion.hpp"
#include "solver/strategy/playbook.hpp"
#include "tests/solver/strategy/verified.hpp"
#include "tests/support/known.hpp"

namespace sortcert::strategy {

using test::verified_bound;

namespace {

constexpr GuidedSettings kSmall{.seed = 0, .memory = 8 << 20, .portable = false};
constexpr std::uint64_t kAmple = 60 * kEffortPerSecond;

std::optional<format::Strategy> found(const WidePoset& start, int budget, const GuidedSettings& settings = kSmall,
                                      int threads = 1) {
  runtime::Workers workers(threads);
  return GuidedSearch(start, budget, settings, workers).run(kAmple);
}

// The search is complete, so given the effort it meets the true cost and runs out of openings below it.
void check_cost(const WidePoset& start, int cost) {
  constexpr GuidedSettings kTiny{.seed = 0, .memory = 2 << 20, .portable = false};
  runtime::Workers workers(1);
  REQUIRE(verified_bound(start, GuidedSearch(start, cost, kTiny, workers).run(kEndlessEffort)) == cost);
  GuidedSearch below(start, cost - 1, kTiny, workers);
  REQUIRE(!below.run(kEndlessEffort));
  REQUIRE(below.exhausted());
  REQUIRE(!below.lacked_memory());
}

WidePoset stacked(const WidePoset& low, const WidePoset& high) {
  WidePoset both = low;
  both.size += high.size;
  for (int v = 0; v < high.size; ++v) {
    for (int u = -low.size; u < high.size; ++u) {
      if (u < 0 || high.less(u, v)) both = both.with(low.size + u, low.size + v);
    }
  }
  return both;
}

}  // namespace

TEST_CASE("the search finds the true cost of small posets") {
  const auto& posets = test::small_posets();
  for (std::size_t i = 0; i < posets.size(); i += 5) {
    CAPTURE(posets[i].digraph6);
    check_cost(WidePoset::from(posets[i].poset), posets[i].cost);
  }
}

TEST_CASE("the search finds the true cost of merges") {
  for (const auto& row : test::table("merge-costs.tsv")) {
    const int first = std::stoi(row[0]);
    const int second = std::stoi(row[1]);
    CAPTURE(first);
    CAPTURE(second);
    if (first <= 5) check_cost(WidePoset::two_chains(first, second), std::stoi(row[2]));
  }
}

TEST_CASE("it beats the known algorithms") {
  CHECK(verified_bound(WidePoset::two_chains(9, 15), found(WidePoset::two_chains(9, 15), 22)) == 22);
  const WidePoset twice = stacked(WidePoset::two_chains(5, 9), WidePoset::two_chains(9, 5));
  CHECK(verified_bound(twice, found(twice, 24)) == 24);
  const WidePoset beside_wide = stacked(WidePoset::antichain(17), WidePoset::two_chains(5, 9));
  CHECK(verified_bound(beside_wide, found(beside_wide, 62)) == 62);
}

TEST_CASE("it gives up at once where no opening is promising") {
  runtime::Workers workers(1);
  for (const auto& [size, budget] : {std::pair(16, 45), {19, 57}, {22, 70}, {28, 98}}) {
    GuidedSearch search(WidePoset::antichain(size), budget, {}, workers);
    CHECK(!search.run(kEffortPerSecond));
    CHECK(search.effort() < kEffortPerSecond / 4);
  }
}

TEST_CASE("the strategy is the same on any threads and instructions, and differs with the seed") {
  const WidePoset merge = WidePoset::two_chains(7, 12);
  const auto strategy = found(merge, 17);
  CHECK(verified_bound(merge, strategy) == 17);
  CHECK(strategy == found(merge, 17, {.seed = 0, .memory = 1 << 26, .portable = true}, 3));
  const auto seeded = found(merge, 17, {.seed = 1, .memory = 1 << 26, .portable = false});
  CHECK(verified_bound(merge, seeded) == 17);
  CHECK(seeded != strategy);
}

TEST_CASE("a search that is stopped and resumed finds the same strategy") {
  constexpr GuidedSettings kPractising{.memory = 8 << 20, .practice_interval = 15'000};
  const WidePoset start = WidePoset::two_chains(9, 15);
  runtime::Workers workers(1);
  std::string saved = GuidedSearch(start, 22, kPractising, workers).save();
  std::optional<format::Strategy> strategy;
  std::set<std::string> stopped_in;
  while (!strategy) {
    GuidedSearch search(start, 22, kPractising, workers);
    REQUIRE(search.restore(saved));
    const auto stop_once_in_each = [&](const GuidedProgress& progress) {
      if (progress.open > 1 || progress.activity == "writing") {
        if (stopped_in.emplace(progress.activity).second) throw std::range_error("stop");
      }
    };
    try {
      strategy = search.run(kAmple, stop_once_in_each);
    } catch (const std::range_error&) {
      saved = search.save();
    }
  }
  CHECK(stopped_in == std::set<std::string>{"practice", "search", "writing"});
  CHECK(verified_bound(start, strategy) == 22);

  runtime::Workers two(2);
  GuidedSearch in_slices(start, 22, kPractising, two);
  std::optional<format::Strategy> sliced;
  for (std::uint64_t effort = 3000; !sliced && effort < kAmple; effort += 3000) sliced = in_slices.run(effort);
  CHECK(sliced == strategy);
}

TEST_CASE("a snapshot is refused if it is damaged, or from another search") {
  const WidePoset start = WidePoset::two_chains(5, 9);
  runtime::Workers workers(1);
  GuidedSearch search(start, 12, kSmall, workers);
  REQUIRE(search.run(kAmple));
  std::string saved = search.save();
  CHECK(!GuidedSearch(start, 13, kSmall, workers).restore(saved));
  CHECK(!GuidedSearch(WidePoset::two_chains(9, 5), 12, kSmall, workers).restore(saved));
  CHECK(!GuidedSearch(start, 12, {.seed = 1}, workers).restore(saved));
  CHECK(!GuidedSearch(start, 12, {.memory = 1000}, workers).restore(saved));
  CHECK(!search.restore(""));
  CHECK(!search.restore(saved.substr(0, saved.size() - 1)));
  CHECK(search.restore(saved));
  saved[saved.size() / 2] ^= 1;
  CHECK(!search.restore(saved));
}

TEST_CASE("the search forgets failures to keep to its memory") {
  constexpr std::uint64_t kMemory = 1 << 19;
  constexpr std::uint64_t kLeastClaimBytes = 100;
  runtime::Workers workers(1);
  GuidedSearch search(WidePoset::two_chains(12, 20), 28, {.memory = kMemory}, workers);
  std::uint64_t claims = 0;
  int thinnings = 0;
  const auto watch = [&](const GuidedProgress& progress) {
    if (progress.claims * kLeastClaimBytes > kMemory) throw std::length_error("too many claims");
    thinnings += progress.claims < std::exchange(claims, progress.claims) ? 1 : 0;
    if (thinnings == 2 || progress.effort > kEffortPerSecond) throw std::range_error("enough");
  };
  CHECK_THROWS_AS(search.run(kEndlessEffort, watch), std::range_error);
  CHECK(thinnings == 2);
}

TEST_CASE("the search says when the memory is too little") {
  runtime::Workers workers(1);
  for (const std::uint64_t memory : {1 << 18, 1 << 19}) {  // for the claims, and for the strategy
    GuidedSearch search(WidePoset::two_chains(9, 15), 22, {.memory = memory}, workers);
    CHECK(!search.run(kEffortPerSecond));
    CHECK(search.lacked_memory());
    CHECK(search.exhausted());
  }
}

TEST_CASE("the search blames the memory if that rules out every opening, and only then") {
  runtime::Workers workers(1);
  for (const WidePoset& start : {WidePoset::antichain(46), WidePoset::two_chains(9, 15)}) {
    GuidedSearch search(start, start.size == 46 ? 194 : 22, {.memory = 1 << 16}, workers);
    CHECK(!search.run(kEndlessEffort));
    CHECK(search.effort() == 0);
    CHECK(search.lacked_memory());
  }
  GuidedSearch hopeless(WidePoset::antichain(46), 150, {.memory = 1 << 16}, workers);  // below the counting bound
  CHECK(!hopeless.run(kEndlessEffort));
  CHECK(!hopeless.lacked_memory());
}

TEST_CASE("claims that are thinned out on the way still make a strategy") {
  const WidePoset start = WidePoset::two_chains(9, 15);
  const Parts parts = parts_of(start).value();
  const Weights weights = shipped_weights();
  Judge judge(weights, 1 << 16, Instructions::kBest);
  Claims claims;
  std::size_t forgotten = 0;
  std::vector<Claim> goals;
  for (int step = 1; judge.share_out(parts, 22, claims.hindsight(), &goals) != kWon; ++step) {
    REQUIRE(step < 10'000);
    const Survey survey = claims.survey(std::exchange(goals, {}));
    if (claims.size() < 500 || forgotten > 0) {
      for (const ClaimId id : survey.doubtful) claims.adopt(id, claims.expand(id, judge, 0));
    } else {
      forgotten += claims.size();
      claims.thin_out();
      forgotten -= claims.size();
    }
  }
  CHECK(forgotten > 0);
  const Method method = play_by_book(start, 22, claims, {}).value();
  CHECK(verified_bound(start, build_deepest(start, 22, rule_of(start, method)).strategy) == 22);
}

TEST_CASE("it finds its own opening to beat merge insertion" * doctest::test_suite("slow")) {
  for (const int size : {27, 46}) {
    const WidePoset start = WidePoset::antichain(size);
    const int budget = merge_insertion_cost(size) - 1;
    CHECK(verified_bound(start, found(start, budget, {}, 2)) == budget);
  }
}

TEST_CASE("a round of merge insertion can end in a goal" * doctest::test_suite("slow")) {
  // Ten pairs and one loose element, until five losers are in the chain.
  const WidePoset start = WidePoset::antichain(21);
  const WidePoset winners = WidePoset::antichain(10);
  const WidePoset rest = comb(15, 5, 1);
  const Weights weights = shipped_weights();
  Judge judge(weights, 1 << 20, Instructions::kBest);
  Claims claims;
  for (std::vector<Claim> goals; judge.share_out(*parts_of(rest), 25, claims.hindsight(), &goals) != kWon;) {
    REQUIRE(!goals.empty());
    for (const ClaimId id : claims.survey(std::exchange(goals, {})).doubtful) {
      claims.adopt(id, claims.expand(id, judge, 0));
    }
  }
  const Method for_winners = merge_inserting(winners, everything(winners));
  const Method stopped = pairing_until(for_winners, 5, play_by_book(rest, 25, claims, {}).value());
  CHECK(stopped.cost <= 67);
  CHECK(verified_bound(start, build_deepest(start, 67, rule_of(start, stopped)).strategy) == stopped.cost);
  const Method whole = pairing(for_winners, 21);
  CHECK(whole.cost == 66);
  CHECK(build_deepest(start, 66, rule_of(start, whole)).strategy == merge_insertion(21));
}

}  // namespace sortcert::strategy

// Which method gives which bound: known algorithms, the guided search, and the best so far of a run that is cut short.
#include <doctest/doctest.h>

#include "solver/driver/estimate.hpp"
#include "tests/support/checked.hpp"
#include "tests/support/known.hpp"
#include "tests/support/scratch.hpp"

namespace sortcert::test {
namespace {

Options within(std::optional<int> comparisons) { return searching(Search::kBidirectional, comparisons); }

Poset grid(int rows, int columns) {
  return generated(rows * columns,
                   [=](int u, int v) { return u / columns <= v / columns && u % columns <= v % columns; });
}

Status status_of(const WidePoset& start, const Options& options) {
  try {
    prove(start, options);
  } catch (const Error& error) {
    return error.status;
  }
  return {};
}

// Asks the run to stop once `enough` holds of its progress.
template <class Enough>
Interrupted interrupted(const WidePoset& start, Options options, Enough enough) {
  std::atomic<bool> stop = false;
  options.stop = &stop;
  options.progress = [&](const Progress& progress) { stop = stop || enough(progress); };
  try {
    prove(start, options);
  } catch (const Interrupted& stopped) {
    return stopped;
  }
  throw std::logic_error("the run was not stopped");
}

TEST_CASE("a budget that a known algorithm meets needs no search, on up to 64 elements") {
  for (const auto& [start, budget, statement] : std::initializer_list<std::tuple<WidePoset, int, std::string>>{
           {WidePoset::antichain(20).with(0, 1), 127, "S(P) <= 127"},
           {WidePoset::two_chains(12, 20), 31, "S(P) <= 31"},
           {WidePoset::two_chains(5, 9), 1023, "S(P) <= 1023"},
           {WidePoset::antichain(33), 126, "S(33) <= 126"},
           {WidePoset::two_chains(32, 32), 63, "S(P) <= 63"},
           {WidePoset::two_chains(64, 0), 0, "S(P) = 0"},
       }) {
    CAPTURE(statement);
    const Proof proof = prove(start, within(budget));
    CHECK(checked(proof.certificate) == statement);
    CHECK(proof.decisions.at(0).method != Method::kSearch);
    CHECK(proof.decisions.at(0).method != Method::kGuided);
  }
}

TEST_CASE("past 32 elements there are upper bounds only") {
  CHECK(checked(prove(WidePoset::two_chains(1, 40), within({})).certificate) == "S(P) <= 6");
  CHECK(status_of(WidePoset::two_chains(1, 40), within(5)) == Status::kNoStrategy);   // too few by counting
  CHECK(status_of(WidePoset::two_chains(2, 40), within(10)) == Status::kNoStrategy);  // M(2, 40) = 11
  Options both = within(6);
  both.both_bounds = true;
  CHECK_HAS(prove(WidePoset::two_chains(1, 40), both).warnings.at(0), "lower bound only for up to 32 elements");
}

TEST_CASE("both bounds from one budget, for any start") {
  for (const auto& [budget, statement] :
       {std::pair{9, "10 <= S(P) <= 11"}, {10, "S(P) = 11"}, {14, "10 <= S(P) <= 14"}}) {
    Options options = within(budget);
    options.both_bounds = true;
    CHECK(proved(Poset::two_chains(4, 9), options) == statement);
  }
}

TEST_CASE("the guided search gives the same strategy on any threads and after a stop" * doctest::test_suite("slow")) {
  const Scratch scratch;
  const WidePoset start = WidePoset::two_chains(11, 22);
  Options options = within(31);
  const Proof unbroken = prove(start, options);
  CHECK(unbroken.decisions.at(0).method == Method::kGuided);
  CHECK(checked(unbroken.certificate) == "S(P) <= 31");

  options.work_dir = scratch.root;
  const Interrupted stop =
      interrupted(start, options, [](const Progress& now) { return now.phase == Phase::kGuided && now.done > 0; });
  CHECK(stop.can_resume);
  CHECK(checked(stop.best.certificate) == "S(P) <= 32");
  options.threads = 2;
  std::uint64_t earlier = 0;
  options.progress = [&](const Progress& now) { earlier = std::max(earlier, now.earlier); };
  CHECK((prove(start, options).certificate == unbroken.certificate));
  CHECK(earlier > 0);
  options.seed = 1;
  CHECK(status_of(start, options) == Status::kBadInput);  // another job
}

TEST_CASE("at a deadline the best bounds so far are certified") {
  for (const std::optional<int> comparisons : {std::optional<int>(), {37}}) {
    Options options = within(comparisons);
    options.deadline = Clock::now();
    const Proof proof = prove(Poset::antichain(14), options);
    CHECK(proof.cut_short);
    CHECK(checked(proof.certificate) == "37 <= S(14) <= 38");
  }
  Options ample = within({});
  ample.deadline = Clock::now() + std::chrono::hours(1);
  CHECK_FALSE(prove(Poset::antichain(12), ample).cut_short);
}

TEST_CASE("the 4 x 5 grid is narrowed to two values before any long search" * doctest::test_suite("slow")) {
  Options options = within({});
  std::vector<std::string> told;
  options.listener.decided = [&](const Decision& /*decision*/, const format::Statement& so_far) {
    told.push_back(so_far.text());
  };
  const Interrupted stop = interrupted(WidePoset::from(grid(4, 5)), options,
                                       [](const Progress& now) { return now.phase == Phase::kSample; });
  CHECK(checked(stop.best.certificate) == "22 <= S(P) <= 23");
  CHECK(told.at(0) == "S(P) >= 21");
  CHECK(told.at(1) == "S(P) >= 22");
  CHECK(told.back() == "22 <= S(P) <= 23");
}

TEST_CASE_FIXTURE(Scratch, "a stop says whether anything was saved") {
  Options options = within(37);
  options.work_dir = root;
  const WidePoset start = WidePoset::antichain(14);
  CHECK_FALSE(interrupted(start, options, [](const Progress& now) { return now.phase == Phase::kSample; }).can_resume);
  options.work_dir = *this / "other";
  options.band = Fill::parse("0.9");
  CHECK(interrupted(start, options, [](const Progress& now) { return now.phase == Phase::kBackward; }).can_resume);
}

TEST_CASE("the estimate prices the budgets that prove would search, and no others") {
  const Estimate quick = estimate(Poset::two_chains(5, 9), within({}));
  CHECK(quick.settled.text() == "S(P) = 12");
  CHECK(quick.budgets.empty());

  // Counting allows 11 comparisons, and known algorithms need 13. With a band, no other search has a first try.
  Options options = within({});
  options.band = Fill::parse("0.95");
  const Estimate two = estimate(Poset::two_chains(5, 9), options);
  REQUIRE(two.budgets.size() == 2);
  CHECK(two.budgets[0].budget == 11);
  CHECK(two.budgets[1].budget == 12);
  CHECK(two.whole.prove_seconds >= two.budgets[0].prove_seconds + two.budgets[1].prove_seconds);
  CHECK(two.least_seconds < two.whole.prove_seconds);
  CHECK(two.whole.prove_seconds < two.most_seconds);
}

TEST_CASE("the estimate looks past a first budget that is quickly refuted" * doctest::test_suite("slow")) {
  const Estimate guess = estimate(Poset::two_chains(8, 13), within({}));
  CHECK(guess.settled.text() == "19 <= S(P) <= 20");
  CHECK(guess.whole.budget == 19);
  CHECK(total(guess.whole.layers) + total(guess.whole.forward) > 1e6);
}

}  // namespace
}  // namespace sortcert::test

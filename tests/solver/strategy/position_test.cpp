// What the guided search stands on: positions, their counts, and the guide.
#include <doctest/doctest.h>

#include <cmath>

#include "solver/strategy/elements.hpp"
#include "solver/strategy/judge.hpp"
#include "solver/strategy/practice.hpp"
#include "solver/strategy/syllabus.hpp"
#include "tests/support/known.hpp"

namespace sortcert::strategy {

namespace {

// The extras come first, and then the chain.
Poset poset_of(const Position& part) {
  return test::generated(part.size(), [&](int u, int v) {
    if (u >= part.count) return v >= part.count ? u < v : u - part.count < part.extras[v].low;
    return v >= part.count ? part.extras[u].high <= v - part.count : part.less(u, v);
  });
}

double exact_count(const Parts& parts) {
  double product = 1;
  for (const Position& part : parts) product *= static_cast<double>(extensions(poset_of(part)));
  return product;
}

std::vector<Move> all_moves(const Position& part) {
  std::vector<Move> moves;
  for (int x = 0; x < part.count; ++x) {
    for (int element = part.extras[x].low; element < part.extras[x].high; ++element) {
      moves.push_back(Move::to_chain(x, element));
    }
    for (int y = 0; y < x; ++y) {
      if (!part.related(x, y)) moves.push_back(Move::to_extra(x, y));
    }
  }
  return moves;
}

Practice short_practice(Instructions instructions, std::uint64_t effort) {
  return {.draw = [](Random& random, float /*done*/) { return draw_exercise(random, 0); },
          .effort = effort,
          .rate = 0.01F,
          .most_lessons = 1000,
          .cache_bytes = instructions == Instructions::kBest ? 1U << 16 : 0U,
          .seed = 1,
          .instructions = instructions,
          .report = {}};
}

}  // namespace

TEST_CASE("parts, outcomes and shares agree with exact counts") {
  std::mt19937 random(3);
  Census census(Instructions::kBest);
  for (int trial = 0; trial < 60; ++trial) {
    const Poset poset = test::random_poset(5 + trial % 12, trial % 12 * 3 + trial % 5, random);
    const Parts parts = parts_of(WidePoset::from(poset)).value();
    REQUIRE(exact_count(parts) == static_cast<double>(extensions(poset)));
    for (const Position& part : parts) {
      const Poset whole = poset_of(part);
      census.take(part);
      REQUIRE(census.extensions() == doctest::Approx(static_cast<double>(extensions(whole))));
      for (const Move move : all_moves(part)) {
        const int other = move.with_chain ? part.count + move.other : move.other;
        const auto lesser = static_cast<double>(extensions(whole.with(move.extra, other)));
        REQUIRE(census.share(move) == doctest::Approx(lesser / census.extensions()));
        Parts outcome;
        append_outcome(part, move, true, outcome);
        REQUIRE(exact_count(outcome) == lesser);
      }
    }
  }
}

TEST_CASE("a poset that is too wide has no position, or is not countable") {
  CHECK(!parts_of(WidePoset::antichain(34)));
  CHECK(!countable(parts_of(comb(10, 0, 15))->front()));
  CHECK(countable(parts_of(comb(10, 0, 14))->front()));
  CHECK(!countable(parts_of(comb(10, 0, 14))->front(), 1000));
  CHECK(countable(parts_of(WidePoset::two_chains(32, 32))->front()));
}

TEST_CASE("the logarithm and the logistic function are near the true ones") {
  for (float x = 0.01F; x < 1e30F; x *= 1.37F) REQUIRE(std::abs(binary_log(x) - std::log2(double{x})) < 3e-5);
  for (int power = 0; power < 100; ++power) REQUIRE(binary_log(std::ldexp(1.0F, power)) == power);
  for (int x = -8; x <= 8; ++x) REQUIRE(std::abs(logistic(x) - 1 / (1 + std::exp(-x))) < 1e-3);
}

TEST_CASE("the guide's gradient is that of its loss") {
  Weights weights = shipped_weights();
  Judge judge(weights, 0, Instructions::kBest);
  const Lesson lesson{.features = judge.features(parts_of(comb(21, 2, 2))->front()), .slack = 0.9F, .chance = 0.01F};
  const auto odds = [&] { return guess(weights, lesson.features, Instructions::kBest).odds(lesson.slack); };
  Weights gradient(weights.size());
  add_gradient(weights, lesson, Instructions::kBest, gradient);
  // Along the gradient, the odds rise by its squared length over the error, times the scale of the outputs.
  const double error = logistic(odds()) - lesson.chance;
  double square = 0;
  for (const float slope : gradient) square += slope * slope;
  const double step = 1e-3 / std::sqrt(square);
  const float before = odds();
  for (std::size_t i = 0; i < weights.size(); ++i) weights[i] += static_cast<float>(step * gradient[i]);
  CHECK((odds() - before) / (step * square / error) == doctest::Approx(4).epsilon(0.03));
}

TEST_CASE("practice gives the same weights on any threads, cache and instructions") {
  Random random(1);
  const Weights first = random_weights(random);
  runtime::Workers one(1);
  runtime::Workers three(3);
  const Weights trained = practise(first, short_practice(Instructions::kBest, 10'000), one);
  CHECK(trained != first);
  CHECK(trained == practise(first, short_practice(Instructions::kPortable, 10'000), three));
}

TEST_CASE("practice lowers the guide's error" * doctest::test_suite("slow")) {
  Random random(1);
  runtime::Workers workers(1);
  Practice practice = short_practice(Instructions::kBest, 600'000);
  std::vector<float> errors;
  practice.report = [&](const PracticeReport& report) { errors.push_back(report.error); };
  practise(random_weights(random), practice, workers);
  CHECK(errors.back() < 0.8F * std::ranges::max(errors));
}

}  // namespace sortcert::strategy

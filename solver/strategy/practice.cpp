#include "solver/strategy/practice.hpp"

#include <cmath>
#include <deque>

#include "solver/strategy/judge.hpp"

namespace sortcert::strategy {
namespace {

constexpr float kPlain = 7;  // odds beyond these teach little

class Game {
 public:
  Game(Judge& judge, Random random) : judge_(judge), random_(random) {}

  void play(const Position& start, std::uint64_t most_effort) {
    constexpr float kStraying = 0.2F;
    constexpr float kPlainLessons = 0.15F;
    int unseen = random_.chance(0.3F) ? 0 : random_.between(0, 2 * start.count);
    for (std::optional<Position> part = start; part && lessons.size() < kMostLessons && effort < most_effort;
         --unseen) {
      const Appraisal appraisal = judge_.appraise(*part);
      if (appraisal.least >= appraisal.enough) return;
      const int budget = doubtful_budget(appraisal, random_.uniform(-3, 3));
      Choice choice;
      if (unseen <= 0 && (std::abs(appraisal.odds(budget)) < kPlain || random_.chance(kPlainLessons))) {
        choice = judge_.choose(*part, budget, {}, {.sure = kPlain + 2, .seed = random_.next()});
        effort += choice.effort;
        lessons.push_back({.features = judge_.features(*part),
                           .slack = static_cast<float>(budget) - appraisal.information,
                           .chance = logistic(choice.odds)});
      }
      part = next_part(*part, choice.odds == kLost || random_.chance(kStraying) ? fair_move(*part) : choice.move);
    }
  }

  std::vector<Lesson> lessons;
  std::uint64_t effort = 1;

 private:
  static constexpr std::size_t kMostLessons = 24;

  // The budget whose odds are nearest to `aim`, among those that are open.
  static int doubtful_budget(const Appraisal& appraisal, float aim) {
    const float slack = 1 + (aim - appraisal.guess.odds_at_one) / appraisal.guess.slope;
    const int nearest = static_cast<int>(std::floor(appraisal.information + std::clamp(slack, 0.0F, 8.0F) + 0.5F));
    return std::clamp<int>(nearest, appraisal.least, appraisal.enough - 1);
  }

  // A random move of the kind that a search would weigh.
  Move fair_move(const Position& part) {
    const Census& census = judge_.census(part);
    const int x = random_.between(0, part.count - 1);
    const int y = random_.between(0, part.count - 1);
    const bool even = x != y && !part.related(x, y) && std::abs(census.before(x, y) - 0.5F) < 0.15F;
    if (even && random_.chance(0.5F)) return Move::to_extra(x, y);
    return census.cut(part, x, random_.uniform(0.38F, 0.62F));
  }

  // A part of either outcome, by preference a doubtful one.
  std::optional<Position> next_part(const Position& part, Move move) {
    Parts parts;
    for (const bool less : {true, false}) append_outcome(part, move, less, parts);
    std::optional<Position> next;
    float most_interest = kLost;
    for (const Position& candidate : parts) {
      const Appraisal appraisal = judge_.appraise(candidate);
      if (appraisal.least >= appraisal.enough) continue;
      const float plainness = std::min(kPlain, std::abs(appraisal.odds(doubtful_budget(appraisal, 0))));
      const float interest = random_.uniform(0, kPlain) - plainness;
      if (interest <= most_interest) continue;
      most_interest = interest;
      next = candidate;
    }
    return next;
  }

  Judge& judge_;
  Random random_;
};

// Kingma and Ba's Adam, on lessons drawn from the latest.
class Learner {
 public:
  Learner(const Weights& weights, const Practice& practice)
      : practice_(practice),
        random_(practice.seed),
        weights_(weights),
        mean_(weights.size()),
        square_(weights.size()),
        shards_(kShards, {.lessons = {}, .gradient = Weights(weights.size())}) {}

  void remember(Lesson lesson) {
    if (lessons_.size() == practice_.most_lessons) lessons_.pop_front();
    lessons_.push_back(std::move(lesson));
    owed_ += kRepeats;
  }

  // Learns until each lesson has had its share of the steps, and lets `average` follow the weights.
  void learn(float rate, Weights& average, runtime::Workers& workers) {
    if (lessons_.size() < practice_.most_lessons / kFirstShare) return;
    for (; owed_ >= kShards * kShardLessons; owed_ -= kShards * kShardLessons) {
      for (Shard& shard : shards_) {
        for (const Lesson*& lesson : shard.lessons) lesson = &lessons_[random_.next() % lessons_.size()];
      }
      workers.run(kShards, [&](int /*worker*/, std::size_t index) { differentiate(shards_[index]); });
      ++steps_;
      step(rate * std::min(1.0F, static_cast<float>(steps_) / kWarmingSteps), average);
    }
  }

  float error = 0;

 private:
  static constexpr std::size_t kShards = 4;  // fixed, so that the sums are the same on any number of threads
  static constexpr std::size_t kShardLessons = 48;
  static constexpr std::size_t kRepeats = 6;
  static constexpr std::size_t kFirstShare = 32;
  static constexpr float kWarmingSteps = 300;

  struct Shard {
    std::array<const Lesson*, kShardLessons> lessons;
    Weights gradient;
    float error = 0;
  };

  void differentiate(Shard& shard) const {
    std::fill(shard.gradient.begin(), shard.gradient.end(), 0.0F);
    shard.error = 0;
    for (const Lesson* lesson : shard.lessons) {
      shard.error += add_gradient(weights_, *lesson, practice_.instructions, shard.gradient) / kShardLessons;
    }
  }

  void step(float rate, Weights& average) {
    constexpr float kMeanPace = 0.1F;
    constexpr float kSquarePace = 0.005F;
    constexpr float kAveragePace = 0.02F;
    constexpr float kDecay = 0.02F;
    constexpr float kTiny = 1e-3F;
    Weights& gradient = shards_[0].gradient;
    for (std::size_t s = 1; s < kShards; ++s) {
      for (std::size_t i = 0; i < gradient.size(); ++i) gradient[i] += shards_[s].gradient[i];
    }
    for (const Shard& shard : shards_) error += (shard.error - error) * kSquarePace;
    for (std::size_t i = 0; i < gradient.size(); ++i) {
      mean_[i] += kMeanPace * (gradient[i] - mean_[i]);
      square_[i] += kSquarePace * (gradient[i] * gradient[i] - square_[i]);
      weights_[i] -= rate * (mean_[i] / (std::sqrt(square_[i]) + kTiny) + kDecay * weights_[i]);
      average[i] += kAveragePace * (weights_[i] - average[i]);
    }
  }

  const Practice& practice_;
  Random random_;
  Weights weights_;
  Weights mean_;
  Weights square_;
  std::vector<Shard> shards_;
  std::deque<Lesson> lessons_;
  std::size_t owed_ = 0;
  std::uint64_t steps_ = 0;
};

}  // namespace

Weights practise(const Weights& weights, const Practice& practice, runtime::Workers& workers) {
  constexpr std::size_t kGames = 32;  // between two spells of learning
  Weights average = weights;
  Learner learner(weights, practice);
  std::vector<Judge> judges(workers.count(),
                            Judge(average, practice.cache_bytes, practice.instructions, kMaxInsertedExtras));
  Random seeds(~practice.seed);
  PracticeReport report;
  while (report.effort < practice.effort) {
    const float done = static_cast<float>(report.effort) / static_cast<float>(practice.effort);
    const std::uint64_t seed = seeds.next();
    std::vector<std::optional<Game>> games(kGames);
    workers.run(kGames, [&](int worker, std::size_t index) {
      if (worker == 0 && practice.report) practice.report(report);
      Random random(seed + index);
      const Position start = practice.draw(random, done);
      games[index].emplace(judges[worker], random).play(start, practice.game_effort);
    });
    for (std::optional<Game>& game : games) {
      report.effort += game->effort;
      report.lessons += game->lessons.size();
      for (Lesson& lesson : game->lessons) learner.remember(std::move(lesson));
    }
    learner.learn(practice.rate * (1.02F - done), average, workers);
    for (Judge& judge : judges) judge.forget();
    report.error = learner.error;
    if (practice.report) practice.report(report);
  }
  return average;
}

}  // namespace sortcert::strategy

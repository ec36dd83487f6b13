// Trains the guide by play, with no stored answers.
//
// A game follows comparisons from some part down, always in the budget that the guide finds most doubtful. At each
// step the guide is taught the odds of the best move, as it judges the outcomes itself. Counting and binary insertion
// settle the smallest parts, and what is learnt there climbs to the larger ones.
#pragma once

#include <cstdint>
#include <functional>

#include "runtime/workers.hpp"
#include "solver/strategy/guide.hpp"

namespace sortcert::strategy {

struct PracticeReport {
  std::uint64_t effort = 0;
  std::uint64_t lessons = 0;
  float error = 0;  // the mean square, over the latest lessons
};

struct Practice {
  // Draws a countable part to begin a game with. `done` rises from 0 to 1. Called on several threads at once.
  std::function<Position(Random& random, float done)> draw;
  std::uint64_t effort = 0;
  std::uint64_t game_effort = UINT64_MAX;  // a game ends once it has taken that much
  float rate = 0;                          // of learning, at its highest
  std::size_t most_lessons = 0;
  std::size_t cache_bytes = 0;  // for each thread
  std::uint64_t seed = 0;
  Instructions instructions = Instructions::kBest;
  std::function<void(const PracticeReport&)> report;  // called often, on the caller's thread; it may throw
};

// The weights after practice. They depend on neither the threads, the cache nor the instructions.
Weights practise(const Weights& weights, const Practice& practice, runtime::Workers& workers);

}  // namespace sortcert::strategy

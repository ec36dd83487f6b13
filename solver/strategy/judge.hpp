// Judges parts by counting, binary insertion and the guide, and chooses a comparison by judging its outcomes.
//
// Each thread has a judge of its own. What it answers never depends on what it was asked before.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "solver/strategy/guide.hpp"

namespace sortcert::strategy {

// The odds of what is certain. Guesses stay far inside these.
constexpr float kWon = 1000;
constexpr float kLost = -1000;

// What is known of a part before any search.
struct Appraisal {
  std::uint64_t key = 0;
  float information = 0;  // log2 of the extensions
  Guess guess;
  std::int16_t least = 0;   // the counting bound
  std::int16_t enough = 0;  // a budget in which it is sortable by binary insertion, or one beyond all use

  [[nodiscard]] float odds(int budget) const;
};

// That a part is sortable in a budget.
struct Claim {
  Position part;
  int budget = 0;
  float odds = 0;
};

struct Choice {
  Move move;
  float odds = kLost;      // of the weakest claim that the move rests on; kLost if no move can win
  float fallback = kLost;  // about the odds of the next best move
  std::uint64_t effort = 0;
};

// How to choose among moves.
struct Taste {
  float sure = 0;  // the first move whose odds exceed these is taken
  // The odds worth giving up to move an extra with half as many places. To finish with some extras before others are
  // touched keeps a strategy small.
  float narrowness = 0;
  std::uint64_t seed = 0;  // decides between moves that are about as good
};

// Corrects the odds of a claim by what a search has found.
using Hindsight = std::function<float(std::uint64_t key, int budget, float odds)>;

class Judge {
 public:
  // The weights must outlive the judge. Binary insertion settles a part with at most `most_inserted` extras; that may
  // exceed kMaxSureExtras only where no strategy is to be written.
  Judge(const Weights& weights, std::size_t cache_bytes, Instructions instructions, int most_inserted = kMaxSureExtras);

  // To be called when the weights have changed.
  void forget();

  Appraisal appraise(const Position& part);
  Features features(const Position& part);
  const Census& census(const Position& part);

  // Shares a budget among series parts so that the weakest claim is strongest, and returns its odds. Appends the claims
  // that are not yet won, if asked.
  float share_out(const Parts& parts, int budget, const Hindsight& hindsight, std::vector<Claim>* claims = nullptr);
  float outcome_odds(const Position& part, Move move, bool less, int budget, const Hindsight& hindsight,
                     std::vector<Claim>* claims = nullptr);

  Choice choose(const Position& part, int budget, const Hindsight& hindsight, const Taste& taste);

 private:
  Appraisal appraise_anew(const Position& part, std::uint64_t key);

  const Weights& weights_;
  Instructions instructions_;
  int most_inserted_;
  std::vector<Appraisal> cache_;
  Census of_choice_;
  Census of_appraisal_;
  Features features_;
  Parts outcome_;
};

}  // namespace sortcert::strategy

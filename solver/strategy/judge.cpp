#include "solver/strategy/judge.hpp"

#include <boost/container/static_vector.hpp>
#include <cmath>
#include <tuple>

namespace sortcert::strategy {
namespace {

constexpr float kSurest = 60;               // no guess goes beyond these odds
constexpr float kRounding = 1e-4F;          // more than the error in a logarithm of a count
constexpr std::int16_t kNever = INT16_MAX;  // a budget beyond all use

// One call of Judge::choose.
class Chooser {
 public:
  Chooser(Judge& judge, const Position& part, int budget, const Hindsight& hindsight, const Taste& taste)
      : judge_(judge),
        part_(part),
        budget_(budget),
        hindsight_(hindsight),
        census_(judge.census(part)),
        taste_(taste),
        random_(taste.seed) {
    most_share_ = std::ldexp(1 + kRounding, std::min(budget - 1, kExponentBias - 1)) / census_.extensions();
  }

  Choice run() {
    for (const Move move : even_moves()) {
      if (move.with_chain) {
        walk(move);
      } else if (heavier_share(move) < kLopsided || bar() < kDesperate) {
        weigh(move, census_.share(move) >= 0.5F);
      }
      if (best_.odds > taste_.sure) {
        best_.fallback = taste_.sure;
        break;
      }
    }
    if (best_.odds != kLost) best_.fallback = std::max(best_.fallback, best_.odds - kFallbackReach);
    best_.effort = (1 + outcomes_) * (1 + part_.count / 2 + census_.down_sets() / kDownSetsPerEffort);
    return best_;
  }

 private:
  static constexpr float kLopsided = 0.72F;   // two extras with such an outcome are compared only
  static constexpr float kDesperate = -8;     // if every other move has worse odds than these
  static constexpr float kFallbackReach = 3;  // a fallback is not looked for further below the best,
  static constexpr float kGoodFallback = 1;   // nor once it has these odds
  static constexpr float kJitter = 0.1F;
  static constexpr std::size_t kDownSetsPerEffort = 10;

  [[nodiscard]] float heavier_share(Move move) const { return 0.5F + std::abs(census_.share(move) - 0.5F); }

  [[nodiscard]] float distaste(Move move) const {
    const int places =
        std::max(part_.extras[move.extra].places(), move.with_chain ? 0 : part_.extras[move.other].places());
    return taste_.narrowness * binary_log(static_cast<float>(places));
  }

  // Each pair of extras, and each extra's most even comparison with the chain; the narrowest and most even first.
  [[nodiscard]] std::vector<Move> even_moves() const {
    std::vector<Move> moves;
    for (int x = 0; x < part_.count; ++x) {
      moves.push_back(census_.cut(part_, x, 0.5F));
      for (int y = 0; y < x; ++y) {
        if (!part_.related(x, y)) moves.push_back(Move::to_extra(x, y));
      }
    }
    std::erase_if(moves, [&](Move move) { return heavier_share(move) > most_share_; });
    const auto rank = [&](Move move) {
      return std::tuple(heavier_share(move) + distaste(move), move.extra, move.other, move.with_chain);
    };
    std::sort(moves.begin(), moves.end(), [&](Move left, Move right) { return rank(left) < rank(right); });
    return moves;
  }

  // A move with odds no better than these changes nothing.
  [[nodiscard]] float bar() const {
    if (best_.fallback >= kGoodFallback) return best_.odds;
    return std::max({best_.fallback, best_.odds - kFallbackReach, kLost});
  }

  float odds_of(Move move, bool less) {
    ++outcomes_;
    return judge_.outcome_odds(part_, move, less, budget_ - 1, hindsight_);
  }

  struct Weighing {
    bool less_is_weaker;
    bool hopeless;  // even the stronger outcome is below the bar
  };

  // Judges the outcome `first`, and then the other unless that is of no use.
  Weighing weigh(Move move, bool first) {
    const float first_odds = odds_of(move, first);
    if (first_odds <= bar()) return {.less_is_weaker = first, .hopeless = false};
    const float second_odds = odds_of(move, !first);
    const float weaker = std::min(first_odds, second_odds);
    const float stronger = std::max(first_odds, second_odds);
    if (weaker != kLost) offer(move, weaker, stronger);
    return {.less_is_weaker = first == (first_odds <= second_odds), .hopeless = stronger <= bar()};
  }

  void offer(Move move, float weaker, float stronger) {
    // Two doubtful outcomes are worse than one: about the odds that both hold, if the doubts are small.
    const float nearness = std::max(0.0F, 1 - (stronger - weaker) / 4);
    const float merit = weaker - distaste(move) - 0.7F * nearness * nearness + random_.uniform(0, kJitter);
    if (merit <= best_merit_) {
      best_.fallback = std::max(best_.fallback, weaker);
      return;
    }
    best_merit_ = merit;
    best_ = {.move = move, .odds = weaker, .fallback = std::max(best_.fallback, best_.odds)};
  }

  // As an extra meets higher elements of the chain, one outcome only grows and the other only shrinks. So the weaker
  // outcome says which way to go, and the walk ends where the other becomes the weaker.
  void walk(Move move) {
    const Extra& extra = part_.extras[move.extra];
    const Weighing start = weigh(move, census_.share(move) >= 0.5F);
    const bool down = start.less_is_weaker;
    for (Weighing last = start; last.less_is_weaker == down && !last.hopeless;) {
      const int element = move.other + (down ? -1 : 1);
      if (element < extra.low || element >= extra.high) return;
      move = Move::to_chain(move.extra, element);
      if (heavier_share(move) > most_share_) return;
      last = weigh(move, !down);
    }
  }

  Judge& judge_;
  const Position& part_;
  int budget_;
  const Hindsight& hindsight_;
  const Census& census_;
  const Taste& taste_;
  Random random_;
  float most_share_ = 0;  // an outcome with more fails by counting
  Choice best_;
  float best_merit_ = kLost;
  std::uint64_t outcomes_ = 0;
};

}  // namespace

float Appraisal::odds(int budget) const {
  if (budget >= enough) return kWon;
  if (budget < least) return kLost;
  return std::clamp(guess.odds(static_cast<float>(budget) - information), -kSurest, kSurest);
}

Judge::Judge(const Weights& weights, std::size_t cache_bytes, Instructions instructions, int most_inserted)
    : weights_(weights),
      instructions_(instructions),
      most_inserted_(most_inserted),
      cache_(std::bit_floor(std::max<std::size_t>(1, cache_bytes / sizeof(Appraisal)))),
      of_choice_(instructions),
      of_appraisal_(instructions) {}

void Judge::forget() { std::fill(cache_.begin(), cache_.end(), Appraisal{}); }

Appraisal Judge::appraise(const Position& part) {
  const std::uint64_t key = part.key();
  if (part.count == 1) {
    const auto cost = static_cast<std::int16_t>(search_cost(part.gaps));
    return {.key = key, .information = binary_log(part.gaps), .guess = {}, .least = cost, .enough = cost};
  }
  Appraisal& cached = cache_[key & (cache_.size() - 1)];
  if (cached.key != key) cached = appraise_anew(part, key);
  return cached;
}

Appraisal Judge::appraise_anew(const Position& part, std::uint64_t key) {
  of_appraisal_.take(part);
  const std::optional<int> insertion = insertion_cost(part);
  Appraisal appraisal{.key = key, .information = binary_log(of_appraisal_.extensions()), .guess = {}};
  appraisal.least = static_cast<std::int16_t>(std::ceil(appraisal.information - kRounding));
  appraisal.enough = static_cast<std::int16_t>(part.count <= most_inserted_ ? insertion.value() : kNever);
  if (appraisal.least < appraisal.enough) {
    describe(part, of_appraisal_, insertion, features_);
    appraisal.guess = guess(weights_, features_, instructions_);
  }
  return appraisal;
}

Features Judge::features(const Position& part) {
  describe(part, census(part), insertion_cost(part), features_);
  return features_;
}

const Census& Judge::census(const Position& part) {
  of_choice_.take(part);
  return of_choice_;
}

float Judge::share_out(const Parts& parts, int budget, const Hindsight& hindsight, std::vector<Claim>* claims) {
  struct Share {
    Appraisal appraisal;
    int budget;
    float odds;
  };
  boost::container::static_vector<Share, kMaxExtras> shares;
  int spare = budget;
  for (const Position& part : parts) {
    const Appraisal appraisal = appraise(part);
    shares.push_back({.appraisal = appraisal, .budget = appraisal.least, .odds = 0});
    spare -= appraisal.least;
  }
  if (spare < 0) return kLost;
  if (shares.empty()) return kWon;
  if (shares.size() == 1) shares[0].budget += std::exchange(spare, 0);

  const auto judge = [&](Share& share) {
    share.odds = share.appraisal.odds(share.budget);
    if (hindsight && share.odds != kWon) share.odds = hindsight(share.appraisal.key, share.budget, share.odds);
  };
  const auto weakest = [&]() -> Share& { return *std::ranges::min_element(shares, {}, &Share::odds); };
  for (Share& share : shares) judge(share);
  for (; spare > 0 && weakest().odds != kWon; --spare) {
    Share& share = weakest();
    ++share.budget;
    judge(share);
  }
  for (std::size_t i = 0; claims != nullptr && i < parts.size(); ++i) {
    if (shares[i].odds == kWon) continue;
    claims->push_back({.part = parts[i], .budget = shares[i].budget, .odds = shares[i].odds});
  }
  return weakest().odds;
}

float Judge::outcome_odds(const Position& part, Move move, bool less, int budget, const Hindsight& hindsight,
                          std::vector<Claim>* claims) {
  outcome_.clear();
  append_outcome(part, move, less, outcome_);
  return share_out(outcome_, budget, hindsight, claims);
}

Choice Judge::choose(const Position& part, int budget, const Hindsight& hindsight, const Taste& taste) {
  assert(budget >= 1 && taste.sure < kWon);
  return Chooser(*this, part, budget, hindsight, taste).run();
}

}  // namespace sortcert::strategy

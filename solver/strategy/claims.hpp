// The claims of a best-first search: each says that a part is sortable in a budget.
//
// A claim is open, or has a move and rests on the claims for that move's outcomes, or is settled. The moves that hang
// together below the goal are the present attempt at a strategy. The search always expands the attempt's most doubtful
// open claims, so a flaw comes to light before the easy branches are paid for. A claim gives up its move when the odds
// below fall short of its next best, and the more work lies below, the further they must fall.
#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <vector>

#include "solver/strategy/judge.hpp"
#include "solver/strategy/snapshot.hpp"

namespace sortcert::strategy {

using ClaimId = std::uint32_t;

// What a judge makes of an open claim.
struct Expansion {
  Choice choice;
  std::vector<Claim> rests_on;
};

struct Proof {
  int budget = 0;
  Move move;
};

struct Survey {
  std::vector<ClaimId> doubtful;  // the open claims to expand next, the most doubtful first
  std::uint64_t attempt = 0;      // the unsettled claims of the attempt
  std::uint64_t open = 0;
  float least_odds = kWon;
};

class Claims {
 public:
  // These may be called on several threads at once.
  [[nodiscard]] float odds(std::uint64_t key, int budget, float guessed) const;
  [[nodiscard]] Hindsight hindsight() const;
  [[nodiscard]] std::optional<Proof> proof(std::uint64_t key) const;  // that of least budget
  [[nodiscard]] Position part(ClaimId id) const;
  [[nodiscard]] Expansion expand(ClaimId id, Judge& judge, std::uint64_t seed) const;

  void adopt(ClaimId id, const Expansion& expansion);

  // Brings the odds of the attempt below these claims up to date.
  Survey survey(const std::vector<Claim>& goals);

  // Forgets what is neither proved, nor lately in an attempt, nor dearly learnt. All ids change.
  void thin_out();

  [[nodiscard]] std::size_t size() const { return nodes_.size(); }
  [[nodiscard]] std::uint64_t proved() const { return proved_; }
  [[nodiscard]] std::uint64_t bytes() const;

  void save(SnapshotWriter& writer) const;
  void restore(SnapshotReader& reader);

 private:
  struct Node {
    std::uint64_t key = 0;
    std::uint32_t first_extra = 0;
    std::uint32_t first_child = 0;
    std::uint32_t visit = 0;
    float guessed = 0;
    float odds = 0;      // kWon or kLost once it is settled
    float fallback = 0;  // its odds if it gives up its move
    float standard = 0;  // it does so if the odds below fall short of these by a margin
    float work = 1;      // the size of the tree below
    std::int16_t budget = 0;
    std::uint8_t extras = 0;
    std::uint8_t gaps = 0;
    std::uint8_t children = 0;  // none while it is open
    bool reopened = false;
    Move move;

    [[nodiscard]] bool settled() const { return odds == kWon || odds == kLost; }
  };
  struct Slot {
    std::uint32_t tag = 0;  // the high half of the key
    ClaimId id = kNoClaim;
  };
  static constexpr ClaimId kNoClaim = UINT32_MAX;

  template <class Visit>
  void for_each_budget(std::uint64_t key, const Visit& visit) const;
  void enter(ClaimId id);
  void reindex();
  ClaimId id_of(const Claim& claim);
  void settle(ClaimId id, float verdict);
  void update(ClaimId id);
  void gather(ClaimId id, Survey& survey);
  [[nodiscard]] std::uint32_t recent_visit() const;

  std::deque<Node> nodes_;
  std::deque<Extra> extras_;
  std::deque<ClaimId> children_;
  std::vector<Slot> slots_;  // open addressing, by key alone
  std::uint32_t visit_ = 0;
  std::uint64_t proved_ = 0;
};

}  // namespace sortcert::strategy

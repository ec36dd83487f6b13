// The rounds of one sweep.
//
// In each, a rank's threads take in the offers and replies that have arrived, and then apply a rule to more of its own
// classes. The ranks then trade their offers and their questions to the filter, reply to those, and vote.
#pragma once

#include <deque>

#include "checker/fast/sweep/screen.hpp"

namespace sortcert::checker {

// Over all ranks, after a round.
struct Vote {
  std::uint64_t keys_left = 0;  // to apply the rule to
  std::uint64_t found = 0;      // classes of the target, in memory
  bool under_way = false;       // some offers have yet to be received, or wait for replies to be read
  bool stop = false;
  bool save = false;
};

class Rounds {
 public:
  // All ranks make one together. A round ends early once the target has more than `limit` classes.
  Rounds(Team& team, const OwnSets& sets, const Filter& filter, std::uint64_t limit);

  // Without a rule, offers are only passed on. The round ends by `save_time`, with a vote to save, but not before each
  // thread has had a chunk.
  Vote run(const Sweep::Rule* rule, ChunkReader& reader, Clock::time_point save_time = Clock::time_point::max());

  // Whether the target should be spilled, if there is a work directory.
  [[nodiscard]] bool is_crowded() const;

 private:
  struct alignas(128) Thread {
    Thread(Team& team, const OwnSets& sets, const Filter& filter, bool has_seeds);

    Counters counters;
    Outbox outbox;
    Screen screen;
    Worker worker;
  };

  void apply(const Sweep::Rule& rule, ChunkReader& reader, Clock::time_point deadline, Thread& thread);
  std::vector<Keys> trade();
  void reply_to(const std::vector<Keys>& questions);
  [[nodiscard]] bool has_waiting_offers() const;

  Team& team_;
  ClassSet& found_;
  const Filter& filter_;
  std::uint64_t limit_;
  std::atomic<bool> has_batch_ = false;  // some thread has as much to send as it may in a round
  std::deque<Thread> threads_;
  Parcels parcels_;                                 // that have arrived
  std::vector<Bundle> bundles_;                     // in them
  std::vector<std::vector<std::uint8_t>> replies_;  // that have arrived
};

}  // namespace sortcert::checker

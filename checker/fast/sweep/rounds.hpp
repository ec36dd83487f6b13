// The rounds of one sweep.
//
// In each, a rank's threads take in the offers that have arrived, and then apply a rule to more of its own classes. The
// ranks then trade their offers and vote.
#pragma once

#include <deque>

#include "checker/fast/sweep/index.hpp"
#include "checker/fast/sweep/outbox.hpp"

namespace sortcert::checker {

// Over all ranks, after a round.
struct Vote {
  std::uint64_t keys_left = 0;  // to apply the rule to
  std::uint64_t found = 0;      // classes of the target, in memory
  bool under_way = false;       // some offers have yet to be received
  bool stop = false;
  bool save = false;
};

class Rounds {
 public:
  // A round ends early once `found` has more than `limit` classes.
  Rounds(Team& team, const Index& layer, const Index& seeds, ClassSet& found, std::uint64_t limit);

  // Without a rule, offers are only received. The round ends by `save_time`, with a vote to save, but not before each
  // thread has had a chunk.
  Vote run(const Sweep::Rule* rule, ChunkReader& reader, Clock::time_point save_time = Clock::time_point::max());

  // Whether `found` should be spilled, if there is a work directory.
  [[nodiscard]] bool is_crowded() const;

 private:
  struct alignas(128) Thread {
    Thread(Team& team, const Index& layer, const Index& seeds, ClassSet& found);

    Counters counters;
    Outbox outbox;
    Worker worker;
  };

  void apply(const Sweep::Rule& rule, ChunkReader& reader, Clock::time_point deadline, Thread& thread) const;
  void trade();

  Team& team_;
  ClassSet& found_;
  std::uint64_t limit_;
  std::deque<Thread> threads_;
  std::vector<std::vector<Word>> parcels_;  // that have arrived
  std::vector<Bundle> bundles_;             // in them
};

}  // namespace sortcert::checker

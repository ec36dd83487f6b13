// Carries out sweeps, on one rank or many: finds the classes, spills them if memory is short, saves, and resumes.
// It moves and stores keys. All that they mean is in rules/.
#pragma once

#include "checker/fast/store/store.hpp"
#include "checker/fast/sweep/index.hpp"
#include "checker/fast/sweep/rounds.hpp"

namespace sortcert::checker {

// All ranks make one together.
class Sweeper {
 public:
  Sweeper(int n, const std::string& certificate_sha256, const Options& options, runtime::Ranks& ranks, Memory& memory,
          Observer& observer);

  // Returns this rank's shares of so many lists of seeds. Only rank 0 calls `name_all`, which adds each to its list.
  using AddSeed = std::function<void(const Poset&, int list)>;
  std::deque<KeyList> deal_seeds(int lists, const std::function<void(const AddSeed&)>& name_all);

  // Builds the sweep's target, unless that is saved already. Passes on whatever a rule throws. If the result is past
  // the sweep's limit, the target may be unfinished.
  SweepResult derive(const Sweep& sweep, const KeyList& seeds);

  Store& store() { return store_; }

 private:
  Tally build_target(const Sweep& sweep, const KeyList& seeds, const Index& seed_index);
  std::uint64_t apply_to_seeds(const Sweep& sweep, const KeyList& seeds, Rounds& rounds) const;
  std::uint64_t apply_to_source(const Sweep& sweep, Rounds& rounds, ClassSet& found);
  void save_midway(const Sweep& sweep, Prefix swept, ClassSet& found);

  [[nodiscard]] std::uint64_t keys_per_chunk() const;
  [[nodiscard]] Clock::time_point next_save_time() const;
  [[nodiscard]] std::uint64_t milliseconds_taken() const;

  Team team_;
  Store store_;
  Observer& observer_;
  Clock::time_point began_;  // the sweep under way, as if it had never been stopped
};

}  // namespace sortcert::checker

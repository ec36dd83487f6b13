// Work on a few posets that must ask a filter on its way, when each rank has only a part of that filter.
//
// An *errand* goes in steps, and each step but the last leaves a look-up for the next to read. One process runs an
// errand straight through. Several ranks take many errands one step on, and then trade all their look-ups at once.
#pragma once

#include <any>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "solver/search/team.hpp"
#include "solver/store/filter.hpp"

namespace sortcert {

struct Lookup {
  std::size_t filter = 0;  // its place in the plan
  std::vector<std::uint64_t> hashes;
  std::vector<std::uint8_t> present;  // the reply for each hash

  void ask(std::size_t of_filter, const Keys& keys);
};

class Errands {
 public:
  // No two errands in progress have the same slot, so their state can be kept by slot. The worker may change between
  // steps, but its kernels then hold the posets that the last step left there.
  using Step = std::function<void(int worker, int slot, Lookup& lookup)>;

  struct Plan {
    std::span<Filter> filters;
    std::function<bool(int slot)> take;  // begins the next errand, unless none is left; any worker may call it
    std::vector<Step> steps;
    bool adding = false;  // the hashes are put into the filter, and get no reply
  };

  // `ranks` may be this rank alone, for work that all ranks repeat.
  Errands(Team& team, runtime::Ranks& ranks);

  [[nodiscard]] int slots() const { return static_cast<int>(slots_.size()); }

  // Runs some errands to their end: a bounded number with several ranks, and else until `enough` says so. All ranks
  // call it together, with the same filters and number of steps, at least two. `few` keeps the other workers asleep.
  void run_some(const Plan& plan, bool few, const std::function<bool(int worker)>& enough);

  // Runs `count` errands on this rank, which `begin` is told by number. `plan.take` is not used.
  using Begin = std::function<void(int slot, std::size_t errand)>;
  void run_all(Plan plan, std::size_t count, const Begin& begin);

  // Likewise, for errands whose one step lists hashes to be put into `filter`.
  void fill(Filter& filter, const Step& list, std::size_t count, const Begin& begin);

 private:
  struct Route {
    std::uint32_t owner;
    std::uint32_t number;  // among the look-up's hashes that go there
  };

  struct Slot {
    bool busy = false;
    Lookup lookup;
    std::any held;
    std::vector<Route> routes;        // of each hash
    std::vector<std::size_t> places;  // by rank: how many hashes go there, and then where they lie in its parcel

    void route(const Filter& filter, int ranks);
    void pack(std::vector<std::vector<std::uint64_t>>& parcels) const;
    void hear(const std::vector<std::vector<std::uint8_t>>& replies);
  };

  void run_together(const Plan& plan, bool few);
  void trade(const Plan& plan, bool few);
  void each_slot(bool few, const std::function<void(int worker, int slot)>& task);

  Team& team_;
  runtime::Ranks& ranks_;
  std::vector<Padded<Slot>> slots_;
  bool some_rank_was_full_ = false;                 // at the last trade, so that it may have more errands
  std::vector<std::vector<std::uint8_t>> replies_;  // by rank, in the places of the hashes that were sent there
};

}  // namespace sortcert

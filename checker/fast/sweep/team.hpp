// The threads and ranks that share a check, and the work that they do together on whole lists and sets.
//
// Each class has one owner among the ranks, who keeps it in every set. Long work goes in rounds, after each of which
// the ranks vote. So a failure or a stop on one is soon known to all, and all take the same path.
#pragma once

#include <chrono>
#include <utility>

#include "checker/fast/options.hpp"
#include "checker/fast/sets/class_set.hpp"
#include "checker/fast/sets/key_list.hpp"
#include "runtime/ranks.hpp"
#include "runtime/workers.hpp"

namespace sortcert::checker {

using Clock = std::chrono::steady_clock;
constexpr std::size_t kBatchWords = 8192;  // that a thread reads or inserts at a time

using Parcels = std::vector<std::vector<Word>>;  // one to each rank, or one from each

inline void append(std::vector<Word>& parcel, Keys words) { parcel.insert(parcel.end(), words.begin(), words.end()); }

struct Team {
  Team(int elements, const Options& given, runtime::Ranks& all_ranks, Memory& budget)
      : n(elements), width(key_width(n)), options(given), ranks(all_ranks), memory(budget), workers(given.threads) {}

  [[nodiscard]] bool owns(Keys key) const { return owner_of(key, ranks.size()) == ranks.rank(); }

  // For a set that is to have about `likely` classes on this rank, with room for `room` from the start.
  [[nodiscard]] ClassSet::Layout layout(std::uint64_t likely, std::uint64_t room, Salt salt) const;

  // Moves the set's keys to the end of the list.
  void drain(ClassSet& set, KeyList& list);

  // Calls visit(i, first, piece) on the threads, for pieces that make up each lists[i]. `first` is where one begins.
  void share_out(const std::vector<Keys>& lists, const std::function<void(std::size_t, std::size_t, Keys)>& visit);

  // All ranks call these two together, each with its own lists. Both throw runtime::Stopped if any rank is to stop.
  // A scan gives each thread a few chunks in a round. All ranks call `after_round` equally often.
  void scan(
      const KeyList& list, const std::function<void(Keys)>& visit, const std::function<void()>& after_round = [] {});
  void copy_distinct(const KeyList& from, KeyList& into);

  const int n;
  const std::size_t width;
  const Options& options;
  runtime::Ranks& ranks;
  Memory& memory;
  runtime::Workers workers;
};

}  // namespace sortcert::checker

// The passes over spools that the layers and the sweep are made of. A pass uses up its input, and can be stopped and
// resumed: at a checkpoint, each record is either still in the input or has all its results in the outputs.
#pragma once

#include <functional>
#include <initializer_list>
#include <vector>

#include "solver/search/errands.hpp"
#include "solver/search/monitor.hpp"
#include "solver/search/team.hpp"
#include "solver/store/key_table.hpp"
#include "solver/store/sink.hpp"

namespace sortcert {

// Replaces the contents of `table` with the keys in `blocks`.
void load_keys(const std::vector<Block>& blocks, KeyTable& table);

struct Passes {
  using Sinks = std::initializer_list<Sink*>;

  // `shards` is Sink::kUnsharded or comes from shards_for().
  Sink sink(Spool& spool, std::uint32_t shards) { return {store, spool, shards, team.workers, team.ranks}; }
  // For about this many keys, so that one shard fits the cache and every worker gets some. All ranks call it together.
  [[nodiscard]] std::uint32_t shards_for(std::uint64_t keys) const;

  // This rank's part of an empty filter, within the memory budget.
  [[nodiscard]] Filter new_filter(Filter::Shape shape, const runtime::Ranks& ranks, const std::string& of_what);

  // The steps of an errand on a few keys.
  struct KeyWork {
    std::span<Filter> filters;
    std::function<void(int worker, int slot, std::span<const Word> keys, Lookup& lookup)> first_step;
    std::vector<Errands::Step> later_steps;
  };

  // Hands out the keys of `input`, a few to an errand.
  void by_keys(Spool& input, Errands& errands, const KeyWork& work, Sinks sinks);

  // Hands out the blocks of `input`, a shard at a time.
  void by_shard(Spool& input, const std::function<void(int worker, const std::vector<Block>& blocks)>& work,
                Sinks sinks);

  // Moves the keys of `found` to `classes`, without repeats. Returns how many are there, on all ranks.
  std::uint64_t deduplicate(Spool& found, Spool& classes);

  Team& team;
  Store& store;
  Monitor& monitor;
};

}  // namespace sortcert

#include "checker/fast/sweep/sweeper.hpp"

namespace sortcert::checker {

Sweeper::Sweeper(int n, const std::string& certificate_sha256, const Options& options, runtime::Ranks& ranks,
                 Memory& memory, Observer& observer)
    : team_(n, options, ranks, memory),
      store_(n, options.work_dir, certificate_sha256, ranks, memory),
      observer_(observer) {
  if (!store_.earlier_sources().empty()) observer_.resumed(store_.earlier_sources());
}

// In a parcel, each key follows a word with the number of its list.
std::deque<KeyList> Sweeper::deal_seeds(int lists, const std::function<void(const AddSeed&)>& name_all) {
  std::deque<KeyList> shares;
  for (int i = 0; i < lists; ++i) shares.emplace_back(team_.n, &team_.memory);
  Parcels parcels(team_.ranks.size());
  const auto deal = [&](bool more) {
    const Parcels arrived = team_.ranks.exchange(std::exchange(parcels, Parcels(team_.ranks.size())));
    for (Keys rest = arrived.front(); !rest.empty(); rest = rest.subspan(1 + team_.width)) {
      shares.at(rest.front()).push_back(rest.subspan(1, team_.width));
    }
    return team_.ranks.any(more);
  };
  if (team_.ranks.leads()) {
    std::size_t named = 0;
    name_all([&](const Poset& p, int list) {
      const Key key = key_of(p);
      const Keys stored = Keys(key).first(team_.width);
      std::vector<Word>& parcel = parcels[owner_of(stored, team_.ranks.size())];
      parcel.push_back(list);
      append(parcel, stored);
      ++named;
      if (named % kBatchWords == 0) deal(/*more=*/true);
    });
  }
  for (bool more = true; more;) more = deal(/*more=*/false);
  return shares;
}

SweepResult Sweeper::derive(const Sweep& sweep, const KeyList& seeds) {
  const Index seed_index(team_, seeds);
  const std::optional<Tally> saved = store_.tally(sweep.target);
  const Tally tally = saved ? *saved : build_target(sweep, seeds, seed_index);
  return {.target = tally.size,
          .seeds = team_.ranks.sum(seed_index.own.size()),
          .seeded = tally.seeded,
          .milliseconds = tally.milliseconds};
}

Tally Sweeper::build_target(const Sweep& sweep, const KeyList& seeds, const Index& seed_index) {
  began_ = Clock::now() - std::chrono::milliseconds(store_.tally(kSpilled).value_or(Tally{}).milliseconds);
  const KeyList& source = store_.finished_list(sweep.source);
  ClassSet found(team_.n, team_.layout(source.size() + seeds.size(), 0, kTargetSalt), &team_.memory, team_.workers);
  Tally tally;
  {  // The layer's memory is needed again below.
    const KeyList& layer = store_.finished_list(sweep.layer);
    const Index layer_index(team_, layer);
    const Filter filter = filter_of(team_, layer, seeds);
    Rounds rounds(team_, {.layer = layer_index.own, .seeds = seed_index.own, .target = found}, filter, sweep.limit);
    tally.seeded = apply_to_seeds(sweep, seeds, rounds);
    tally.size = apply_to_source(sweep, rounds, found);
    if (tally.size > sweep.limit) return tally;
  }

  KeyList& target = store_.list(sweep.target);
  if (team_.ranks.any(store_.list(kSpilled).size() > 0)) {
    save_midway(sweep, source.end(), found);
    team_.copy_distinct(store_.list(kSpilled), target);
  } else {
    team_.drain(found, target);
  }
  tally.size = team_.ranks.sum(target.size());
  tally.milliseconds = milliseconds_taken();
  store_.finish(sweep.source, sweep.target, tally);
  if (store_.on_disk()) observer_.saved();
  return tally;
}

// Returns the number of classes found. Nothing is spilled meanwhile, and a resumed sweep does this again.
std::uint64_t Sweeper::apply_to_seeds(const Sweep& sweep, const KeyList& seeds, Rounds& rounds) const {
  ChunkReader reader(seeds, {}, keys_per_chunk());
  while (true) {
    const Vote vote = rounds.run(&sweep.seed, reader);
    if (vote.stop) throw runtime::Stopped();
    if (vote.keys_left == 0 && !vote.under_way) return vote.found;
  }
}

// Leaves the classes in `found` or spilled, and returns the number of the former. To save or to stop, the ranks first
// pause until no offer is under way. Only then has all arrived that stems from the keys that have been read.
std::uint64_t Sweeper::apply_to_source(const Sweep& sweep, Rounds& rounds, ClassSet& found) {
  const KeyList& source = store_.list(sweep.source);
  const std::uint64_t total = team_.ranks.sum(source.size());
  ChunkReader reader(source, store_.swept(sweep.source), keys_per_chunk());
  Clock::time_point save_time = next_save_time();
  bool pausing = false;
  bool stopping = false;
  while (true) {
    const Vote vote = rounds.run(pausing ? nullptr : &sweep.step, reader, save_time);
    if (vote.found > sweep.limit) return vote.found;
    observer_.advanced(total - vote.keys_left, total);
    stopping = stopping || vote.stop;
    pausing = pausing || vote.stop || (vote.save && vote.keys_left > 0);

    if (!vote.under_way) {
      if (pausing && store_.on_disk()) {
        save_midway(sweep, reader.place(), found);
        save_time = next_save_time();
      }
      if (stopping) throw runtime::Stopped();
      if (vote.keys_left == 0) return vote.found;
      pausing = false;
    }
    if (rounds.is_crowded()) team_.drain(found, store_.list(kSpilled));
  }
}

void Sweeper::save_midway(const Sweep& sweep, Prefix swept, ClassSet& found) {
  team_.drain(found, store_.list(kSpilled));
  store_.save_midway(sweep.source, swept, milliseconds_taken());
  observer_.saved();
}

// About a millisecond's work, since a round ends, and a check stops, only between chunks.
std::uint64_t Sweeper::keys_per_chunk() const {
  constexpr int kMostElementsIfQuick = 20;
  constexpr std::uint64_t kQuickChunk = 128;
  constexpr std::uint64_t kSlowChunk = 4;
  return team_.n <= kMostElementsIfQuick ? kQuickChunk : kSlowChunk;
}

Clock::time_point Sweeper::next_save_time() const {
  return store_.on_disk() ? Clock::now() + std::chrono::seconds(team_.options.save_every) : Clock::time_point::max();
}

std::uint64_t Sweeper::milliseconds_taken() const { return (Clock::now() - began_) / std::chrono::milliseconds(1); }

}  // namespace sortcert::checker

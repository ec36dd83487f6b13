#include "checker/fast/sweep/rounds.hpp"

namespace sortcert::checker {
namespace {

constexpr std::size_t kMostWordsToSend = 1 << 15;  // by a thread in a round, give or take a chunk

}  // namespace

Rounds::Thread::Thread(Team& team, const Index& layer, const Index& seeds, ClassSet& found)
    : counters(&team.memory),
      outbox(team, {.layer = layer.own, .seeds = seeds.own, .target = found}),
      worker{.counters = counters, .layer = layer.filter, .seeds = seeds.filter, .offer = [this](const Offer& offer) {
               outbox.post(offer);
             }} {}

Rounds::Rounds(Team& team, const Index& layer, const Index& seeds, ClassSet& found, std::uint64_t limit)
    : team_(team), found_(found), limit_(limit) {
  for (int i = 0; i < team.workers.count(); ++i) threads_.emplace_back(team, layer, seeds, found);
}

Vote Rounds::run(const Sweep::Rule* rule, ChunkReader& reader, Clock::time_point save_time) {
  const Clock::time_point deadline = std::min(Clock::now() + kRoundTime, save_time);
  const std::size_t pieces = bundles_.size() + (rule != nullptr ? reader.chunks_left() : 0);
  std::atomic<std::size_t> next_bundle = 0;
  team_.workers.run(std::min(threads_.size(), pieces), [&](int /*worker*/, std::size_t task) {
    Thread& thread = threads_[task];
    for (std::size_t i = next_bundle++; i < bundles_.size(); i = next_bundle++) thread.outbox.receive(bundles_[i]);
    if (rule != nullptr) apply(*rule, reader, deadline, thread);
    thread.outbox.flush();
  });
  trade();

  const auto [keys_left, found, bundles, stops, saves] =
      team_.ranks.sum<5>({reader.keys_left(), found_.size(), bundles_.size(), team_.options.stop() ? 1U : 0U,
                          Clock::now() >= save_time ? 1U : 0U});
  return {.keys_left = keys_left, .found = found, .under_way = bundles > 0, .stop = stops > 0, .save = saves > 0};
}

// A chunk that is taken is finished, so that the reader's place divides what is done from what is not.
void Rounds::apply(const Sweep::Rule& rule, ChunkReader& reader, Clock::time_point deadline, Thread& thread) const {
  std::vector<Word> keys;
  while (!team_.options.stop() && reader.next(keys)) {
    for (std::size_t at = 0; at < keys.size(); at += team_.width) rule(poset_of(&keys[at], team_.n), thread.worker);
    if (thread.outbox.words_to_send() >= kMostWordsToSend || Clock::now() >= deadline) return;
    if (found_.size() > limit_ || is_crowded()) return;
  }
}

// Empties every outbox.
void Rounds::trade() {
  bundles_.clear();
  parcels_.assign(team_.ranks.size(), {});
  for (int to = 0; to < team_.ranks.size(); ++to) {
    if (to == team_.ranks.rank()) continue;
    for (Thread& thread : threads_) thread.outbox.pack(to, parcels_[to]);
  }
  parcels_ = team_.ranks.exchange(std::move(parcels_));
  for (const std::vector<Word>& parcel : parcels_) Outbox::unpack(parcel, bundles_);
}

// The tables double at about the same time, so a spill must come while there is still room for that, and for the keys
// that each thread has yet to insert.
bool Rounds::is_crowded() const {
  constexpr std::uint64_t kRoomPerKey = 4;  // in keys
  const std::uint64_t words = found_.size() * team_.width + threads_.size() * kBatchWords;
  return !team_.options.work_dir.empty() && kRoomPerKey * words * sizeof(Word) > team_.memory.left();
}

}  // namespace sortcert::checker

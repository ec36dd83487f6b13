#include "checker/fast/sweep/rounds.hpp"

namespace sortcert::checker {
namespace {

constexpr Clock::duration kRoundTime = std::chrono::seconds(1);
constexpr std::size_t kMostWordsToSend = 1 << 15;  // of keys, by a thread in a round, give or take a chunk

}  // namespace

Rounds::Thread::Thread(Team& team, const OwnSets& sets, const Filter& filter, bool has_seeds)
    : counters(&team.memory),
      outbox(team, sets),
      screen(team, filter, has_seeds, outbox),
      worker{.counters = counters, .offer = std::bind_front(&Screen::offer, &screen)} {}

Rounds::Rounds(Team& team, const OwnSets& sets, const Filter& filter, std::uint64_t limit)
    : team_(team), found_(sets.target), filter_(filter), limit_(limit) {
  const bool has_seeds = team.ranks.any(sets.seeds.size() > 0);
  for (int i = 0; i < team.workers.count(); ++i) threads_.emplace_back(team, sets, filter, has_seeds);
}

Vote Rounds::run(const Sweep::Rule* rule, ChunkReader& reader, Clock::time_point save_time) {
  const Clock::time_point deadline = std::min(Clock::now() + kRoundTime, save_time);
  const std::size_t pieces = bundles_.size() + (rule != nullptr ? reader.chunks_left() : 0);
  const std::size_t tasks = has_waiting_offers() ? threads_.size() : std::min(threads_.size(), pieces);
  std::atomic<std::size_t> next_bundle = 0;
  has_batch_ = false;
  team_.workers.run(tasks, [&](int /*worker*/, std::size_t task) {
    Thread& thread = threads_[task];
    thread.screen.apply_replies();
    for (std::size_t i = next_bundle++; i < bundles_.size(); i = next_bundle++) thread.outbox.receive(bundles_[i]);
    if (rule != nullptr) apply(*rule, reader, deadline, thread);
    thread.screen.flush();
    thread.outbox.flush();
  });
  reply_to(trade());

  const bool has_offers = !bundles_.empty() || has_waiting_offers();
  const auto [keys_left, found, offers, stops, saves] =
      team_.ranks.sum<5>({reader.keys_left(), found_.size(), has_offers ? 1U : 0U, team_.options.stop() ? 1U : 0U,
                          Clock::now() >= save_time ? 1U : 0U});
  return {.keys_left = keys_left, .found = found, .under_way = offers > 0, .stop = stops > 0, .save = saves > 0};
}

// A chunk that is taken is finished, so that the reader's place divides what is done from what is not.
void Rounds::apply(const Sweep::Rule& rule, ChunkReader& reader, Clock::time_point deadline, Thread& thread) {
  std::vector<Word> keys;
  while (!team_.options.stop() && reader.next(keys)) {
    for (std::size_t at = 0; at < keys.size(); at += team_.width) rule(poset_of(&keys[at], team_.n), thread.worker);
    const bool is_full = thread.outbox.words_to_send() >= kMostWordsToSend || thread.screen.is_full();
    if (is_full && team_.ranks.size() > 1) has_batch_ = true;
    if (has_batch_ || Clock::now() >= deadline) return;
    if (found_.size() > limit_ || is_crowded()) return;
  }
}

// Empties every outbox, and returns the questions from each rank. A parcel is the number of its questions, those
// questions thread by thread, and then bundles.
std::vector<Keys> Rounds::trade() {
  bundles_.clear();
  parcels_.assign(team_.ranks.size(), {});
  for (int to = 0; to < team_.ranks.size(); ++to) {
    std::vector<Word>& parcel = parcels_[to];
    parcel = {0};
    for (const Thread& thread : threads_) append(parcel, thread.screen.questions_to(to));
    parcel.front() = parcel.size() - 1;
    if (to == team_.ranks.rank()) continue;
    for (Thread& thread : threads_) thread.outbox.pack(to, parcel);
  }
  parcels_ = team_.ranks.exchange(std::move(parcels_));
  std::vector<Keys> questions;
  for (const Keys parcel : parcels_) {
    questions.push_back(parcel.subspan(1, parcel.front()));
    Outbox::unpack(parcel.subspan(1 + parcel.front()), bundles_);
  }
  return questions;
}

// Also gives each thread the replies to its own questions.
void Rounds::reply_to(const std::vector<Keys>& questions) {
  replies_.clear();
  for (const Keys of_one_rank : questions) replies_.emplace_back(of_one_rank.size());
  team_.share_out(questions, [&](std::size_t from, std::size_t first, Keys invariants) {
    filter_.answer(invariants, &replies_[from][first]);
  });
  replies_ = team_.ranks.exchange(std::move(replies_));
  for (int from = 0; from < team_.ranks.size(); ++from) {
    std::size_t first = 0;
    for (Thread& thread : threads_) {
      thread.screen.set_replies(from, replies_[from].data() + first);
      first += thread.screen.questions_to(from).size();
    }
    assert(first == replies_[from].size());
  }
}

bool Rounds::has_waiting_offers() const {
  return std::ranges::any_of(threads_, [](const Thread& thread) { return !thread.screen.is_empty(); });
}

// The tables double at about the same time, so a spill must come while there is still room for that, and for the keys
// that each thread has yet to insert.
bool Rounds::is_crowded() const {
  constexpr std::uint64_t kRoomPerKey = 4;  // in keys
  const std::uint64_t words = found_.size() * team_.width + threads_.size() * kBatchWords;
  return !team_.options.work_dir.empty() && kRoomPerKey * words * sizeof(Word) > team_.memory.left();
}

}  // namespace sortcert::checker

#include "solver/search/homes.hpp"

#include <cstring>

#include "solver/store/sink.hpp"

namespace sortcert {
namespace {

constexpr std::uint32_t kHomesToWorker = 16;  // so that the workers end at about the same time
constexpr int kLengthBits = 12;
constexpr std::size_t kSpareBoxes = 4;  // keep those of two workers off one cache line

}  // namespace

Homes Homes::shared(Team& team) {
  const int workers = std::ranges::max(team.ranks.concatenate(std::vector{team.workers.count()}));
  return {team, team.ranks, workers == 1 ? 2 : static_cast<int>(std::bit_width(kHomesToWorker * workers - 1))};
}

Homes Homes::single(Team& team) { return {team, team.this_rank, 0}; }

std::uint32_t Homes::of(Key key) const { return shard_of(hash(key), ranks.size() << shift_); }

std::optional<std::uint32_t> Homes::local_of(Key key) const {
  const std::uint32_t home = of(key);
  return rank(home) == ranks.rank() ? std::optional(local(home)) : std::nullopt;
}

void Homes::each(const Task& task, bool few) const {
  if (few) {
    for (std::uint32_t local = 0; local < count(); ++local) task(0, local);
  } else {
    team.workers.run(count(), [&](int worker, std::size_t local) { task(worker, local); });
  }
}

std::uint64_t Homes::sum(const std::function<std::uint64_t(std::uint32_t)>& count_at) const {
  std::uint64_t mine = 0;
  for (std::uint32_t local = 0; local < count(); ++local) mine += count_at(local);
  return ranks.sum(mine);
}

Mail::Mail(const Homes& homes)
    : homes_(homes),
      sent_(homes.count() == 1 ? 1 : homes.team.workers.count(), std::vector<Words>(homes.count() + kSpareBoxes)),
      delivered_(sent_),
      abroad_(sent_.size(), std::vector<Words>(homes.ranks.size() + kSpareBoxes)) {}

void Mail::send(int worker, std::uint32_t home, std::initializer_list<Word> head, std::span<const Word> rest,
                std::span<const Word> more) {
  const bool here = homes_.rank(home) == homes_.ranks.rank();
  Words& box = here ? sent_[worker][homes_.local(home)] : abroad_[worker][homes_.rank(home)];
  const std::size_t length = head.size() + rest.size() + more.size();
  assert(length < 1U << kLengthBits);
  if (!here) box.push_back(homes_.local(home) << kLengthBits | length);
  append(box, head);
  append(box, rest);
  append(box, more);
}

Mail::Counts Mail::deliver(Counts counts) {
  if (homes_.ranks.size() > 1) {
    runtime::Workers& workers = homes_.team.workers;
    using CountWords = std::array<Word, sizeof(Counts) / sizeof(Word)>;
    const auto mine = std::bit_cast<CountWords>(std::exchange(counts, {}));
    std::vector<Words> parcels(homes_.ranks.size(), Words(mine.begin(), mine.end()));
    workers.run(parcels.size(), [&](int /*worker*/, std::size_t rank) {
      for (auto& boxes : abroad_) {
        parcels[rank].insert(parcels[rank].end(), boxes[rank].begin(), boxes[rank].end());
        boxes[rank].clear();
      }
    });
    const std::vector<Words> received = homes_.ranks.exchange(std::move(parcels));
    workers.run(received.size(), [&](int worker, std::size_t rank) {
      for (WordReader letters(std::span(received[rank]).subspan(mine.size())); !letters.empty();) {
        const Word envelope = letters.next();
        append(sent_[worker][envelope >> kLengthBits], letters.next(envelope & first_bits(kLengthBits)));
      }
    });
    for (const Words& parcel : received) {
      Counts theirs;
      std::memcpy(theirs.data(), parcel.data(), sizeof theirs);
      std::ranges::transform(counts, theirs, counts.begin(), std::plus());
    }
  }
  sent_.swap(delivered_);
  return counts;
}

}  // namespace sortcert

#include "solver/store/sink.hpp"

namespace sortcert {

Sink::Sink(Store& store, Spool& spool, std::uint32_t shards, int workers, runtime::Ranks& ranks)
    : store_(store),
      spool_(spool),
      ranks_(ranks),
      shards_(shards),
      mine_(std::max(shards, 1U), true),
      waiting_(workers) {
  // The buffers take about a thirty-second of the budget. Each stays just under a power of two, which is its capacity.
  const std::uint64_t owned = (mine_.size() + ranks.size() - 1) / ranks.size();
  const std::uint64_t share = store.budget() / 32 / sizeof(Word) / workers / owned;
  block_words_ = std::bit_floor(std::clamp<std::uint64_t>(share, 256, 1 << 13)) - 64;
  for (std::uint32_t shard = 0; shard < shards; ++shard) mine_[shard] = ranks.owns(shard);
  // The spare buffers keep those of two workers off one cache line.
  buffers_.assign(workers, std::vector<Words>(mine_.size() + 4));
}

void Sink::seal(std::uint32_t shard, Words& buffer) {
  // Unsharded blocks get numbers that spread them over the ranks of a resumed run. They are logs, read only in order,
  // so a rank keeps them on disk and its memory for what it must hold whole: the filters and the Prover's memo.
  const bool log = shards_ == kUnsharded;
  const auto place = log && ranks_.size() > 1 ? Store::Place::kDisk : Store::Place::kMemoryIfRoom;
  store_.add(spool_, log ? sealed_++ : shard, buffer, place);
  buffer.clear();
}

void Sink::deliver() {
  if (ranks_.size() == 1 || shards_ == kUnsharded) return;
  std::vector<Words> parcels(ranks_.size());
  for (auto& buffers : buffers_) {
    for (std::uint32_t shard = 0; shard < shards_; ++shard) {
      if (mine_[shard] || buffers[shard].empty()) continue;
      Words& parcel = parcels[ranks_.owner(shard)];
      parcel.insert(parcel.end(), {shard, static_cast<Word>(buffers[shard].size())});
      parcel.insert(parcel.end(), buffers[shard].begin(), buffers[shard].end());
      buffers[shard] = Words();
    }
  }
  std::ranges::fill(waiting_, Waiting{});
  for (const Words& parcel : ranks_.exchange(std::move(parcels))) {
    for (WordReader reader(parcel); !reader.empty();) {
      const Word shard = reader.next();
      const std::span<const Word> records = reader.next(reader.next());
      Words& buffer = buffers_[0][shard];
      if (buffer.size() + records.size() > block_words_) seal(shard, buffer);
      buffer.insert(buffer.end(), records.begin(), records.end());
    }
  }
}

void Sink::flush() {
  deliver();
  for (auto& buffers : buffers_) {
    for (std::uint32_t shard = 0; shard < mine_.size(); ++shard) seal(shard, buffers[shard]);
  }
}

}  // namespace sortcert

#include "solver/store/sink.hpp"

namespace sortcert {

Sink::Sink(Store& store, Spool& spool, std::uint32_t shards, runtime::Workers& workers, runtime::Ranks& ranks)
    : store_(store),
      spool_(spool),
      workers_(workers),
      ranks_(ranks),
      shards_(shards),
      turn_(shards == kUnsharded ? 1 : ranks.size()),
      rank_(shards == kUnsharded ? 0 : ranks.rank()) {
  // The buffers take about a thirty-second of the budget. Each stays just under a power of two, which is its capacity.
  const std::uint64_t owned = (std::max(shards, 1U) + turn_ - 1) / turn_;
  const std::uint64_t share = store.budget() / 32 / sizeof(Word) / workers.count() / owned;
  block_words_ = std::bit_floor(std::clamp<std::uint64_t>(share, 256, 1 << 13)) - 64;
  constexpr std::size_t kSpare = 4;  // buffers, which keep those of two workers off one cache line
  buffers_.assign(workers.count(),
                  {.shards = std::vector<Words>(owned + kSpare), .abroad = std::vector<Words>(turn_ + kSpare)});
}

void Sink::seal(std::uint32_t shard, Words& buffer) {
  // Unsharded blocks get numbers that spread them over the ranks of a resumed run.
  store_.add(spool_, shards_ == kUnsharded ? sealed_++ : shard, buffer);
  buffer.clear();
}

void Sink::deliver() {
  if (turn_ == 1) return;
  std::vector<Words> parcels(turn_);
  workers_.run(turn_, [&](int /*worker*/, std::size_t rank) {
    for (Buffers& buffers : buffers_) {
      parcels[rank].insert(parcels[rank].end(), buffers.abroad[rank].begin(), buffers.abroad[rank].end());
      buffers.abroad[rank].clear();
    }
  });
  for (Buffers& buffers : buffers_) buffers.waiting = 0;
  const std::vector<Words> received = ranks_.exchange(std::move(parcels));
  workers_.run(turn_, [&](int worker, std::size_t rank) {
    for (WordReader records(received[rank]); !records.empty();) {
      const Word head = records.next();
      keep(worker, head >> kLengthBits, records.next(head & first_bits(kLengthBits)), {});
    }
  });
}

void Sink::flush() {
  deliver();
  workers_.run((std::max(shards_, 1U) + turn_ - 1) / turn_, [&](int /*worker*/, std::size_t own) {
    for (Buffers& buffers : buffers_) {
      seal(own * turn_ + rank_, buffers.shards[own]);
      buffers.shards[own] = Words();
    }
  });
}

}  // namespace sortcert

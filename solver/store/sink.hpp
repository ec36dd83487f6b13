// Records on their way into a spool, dealt to shards and so to ranks.
#pragma once

#include <cstdint>
#include <vector>

#include "runtime/ranks.hpp"
#include "solver/poset/key.hpp"
#include "solver/store/store.hpp"

namespace sortcert {

constexpr std::uint32_t shard_of(std::uint64_t hash, std::uint32_t shards) { return (hash >> 32) * shards >> 32; }

class Sink {
 public:
  static constexpr std::uint32_t kUnsharded = 0;  // records stay on this rank

  Sink(Store& store, Spool& spool, std::uint32_t shards, int workers, runtime::Ranks& ranks);

  // A record is `key` and then `rest`.
  void put(int worker, std::uint64_t hash, Key key, std::span<const Word> rest = {}) {
    const std::uint32_t shard = shard_of(hash, shards_);
    Words& buffer = buffers_[worker][shard];
    append(buffer, key);
    append(buffer, rest);
    if (!mine_[shard]) {
      waiting_[worker].words += key.size() + rest.size();
    } else if (buffer.size() >= block_words_) {
      seal(shard, buffer);
    }
  }

  // Whether this worker has so much for other ranks that it should wait for a delivery.
  [[nodiscard]] bool full(int worker) const { return waiting_[worker].words >= kMostWaitingWords; }

  // Sends the other ranks their records. All ranks call these together, while no worker runs.
  void deliver();
  void flush();  // delivers, and leaves every record in the spool

 private:
  static constexpr std::size_t kMostWaitingWords = 1 << 17;

  struct alignas(128) Waiting {
    std::size_t words = 0;
  };

  void seal(std::uint32_t shard, Words& buffer);

  Store& store_;
  Spool& spool_;
  runtime::Ranks& ranks_;
  std::uint32_t shards_;
  std::size_t block_words_;
  std::vector<bool> mine_;
  std::vector<std::vector<Words>> buffers_;  // by worker and shard
  std::vector<Waiting> waiting_;             // by worker
  std::atomic<std::uint32_t> sealed_ = 0;
};

}  // namespace sortcert

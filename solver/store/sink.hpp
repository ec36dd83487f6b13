// Records on their way into a spool, dealt to shards and so to ranks.
#pragma once

#include <cstdint>
#include <vector>

#include "runtime/ranks.hpp"
#include "runtime/workers.hpp"
#include "solver/poset/key.hpp"
#include "solver/store/store.hpp"

namespace sortcert {

constexpr std::uint32_t shard_of(std::uint64_t hash, std::uint32_t shards) { return (hash >> 32) * shards >> 32; }

class Sink {
 public:
  static constexpr std::uint32_t kUnsharded = 0;  // records stay on this rank

  Sink(Store& store, Spool& spool, std::uint32_t shards, runtime::Workers& workers, runtime::Ranks& ranks);

  // A record is `key` and then `rest`.
  void put(int worker, std::uint64_t hash, Key key, std::span<const Word> rest = {}) {
    const std::uint32_t shard = shard_of(hash, shards_);
    if (turn_ == 1 || shard % turn_ == rank_) return keep(worker, shard, key, rest);
    Words& parcel = buffers_[worker].abroad[shard % turn_];
    parcel.push_back(shard << kLengthBits | (key.size() + rest.size()));
    append(parcel, key);
    append(parcel, rest);
    buffers_[worker].waiting += key.size() + rest.size();
  }

  // Whether this worker has so much for other ranks that it should wait for a delivery.
  [[nodiscard]] bool full(int worker) const { return buffers_[worker].waiting >= kMostWaitingWords; }

  // Sends the other ranks their records. All ranks call these together, while no worker runs.
  void deliver();
  void flush();  // delivers, and leaves every record in the spool

 private:
  static constexpr std::size_t kMostWaitingWords = 1 << 17;
  static constexpr int kLengthBits = 8;  // of a record that travels

  struct alignas(128) Buffers {
    std::vector<Words> shards;  // those of this rank
    std::vector<Words> abroad;  // by rank, each record after a word with its shard and its length
    std::size_t waiting = 0;    // words of those
  };

  void keep(int worker, std::uint32_t shard, Key key, std::span<const Word> rest) {
    Words& buffer = buffers_[worker].shards[turn_ == 1 ? shard : shard / turn_];
    append(buffer, key);
    append(buffer, rest);
    if (buffer.size() >= block_words_) seal(shard, buffer);
  }
  void seal(std::uint32_t shard, Words& buffer);

  Store& store_;
  Spool& spool_;
  runtime::Workers& workers_;
  runtime::Ranks& ranks_;
  std::uint32_t shards_;
  std::uint32_t turn_;  // the ranks that the shards are dealt to
  std::uint32_t rank_;  // among those
  std::size_t block_words_;
  std::vector<Buffers> buffers_;  // by worker
  std::atomic<std::uint32_t> sealed_ = 0;
};

}  // namespace sortcert

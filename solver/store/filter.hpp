// A Bloom filter of three bytes a class, with all the bits of one class in half a cache line.
// "Absent" is exact. "Present" is wrong about once in 5,000 times, and alike on every run.
#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <span>
#include <vector>

#include "runtime/ranks.hpp"
#include "solver/poset/key.hpp"

namespace sortcert {

class Filter {
 public:
  static constexpr std::uint64_t kBytesPerClass = 3;

  static std::uint64_t bytes_for(std::uint64_t classes) {
    return (classes * kBytesPerClass / sizeof(Block) + 1) * sizeof(Block);
  }

  explicit Filter(std::uint64_t classes = 0);

  // Any number of threads may add at once.
  void add(std::uint64_t hash) {
    Block& block = blocks_[place(hash)];
    for (int i = 0; i < kLanes; ++i)
      std::atomic_ref(block.bits[i]).fetch_or(pattern(hash, i), std::memory_order_relaxed);
  }

  // Hashes the keys, and fetches what may_hold() will read for them.
  void prefetch(const Keys& keys, std::vector<std::uint64_t>& hashes) const {
    hashes.resize(keys.size());
    for (std::size_t i = 0; i < hashes.size(); ++i) {
      hashes[i] = hash(keys[i]);
      __builtin_prefetch(&blocks_[place(hashes[i])]);
    }
  }

  [[nodiscard]] bool may_hold(std::uint64_t hash) const {
    const Block& block = blocks_[place(hash)];
    std::uint64_t missing = 0;
    for (int i = 0; i < kLanes; ++i) missing |= pattern(hash, i) & ~block.bits[i];
    return missing == 0;
  }

  // The bits as words, to be saved and loaded a slice at a time.
  [[nodiscard]] std::size_t words() const { return blocks_.size() * sizeof(Block) / sizeof(Word); }
  [[nodiscard]] Words read(std::size_t first, std::size_t most) const;
  void write(std::size_t first, std::span<const Word> some);

  // Adds what the other ranks have in theirs. All call it together.
  void merge(runtime::Ranks& ranks);

 private:
  static constexpr int kLanes = 4;

  struct alignas(32) Block {
    std::array<std::uint64_t, kLanes> bits{};
  };

  [[nodiscard]] std::size_t place(std::uint64_t hash) const { return Count{hash} * blocks_.size() >> 64; }

  static std::uint64_t pattern(std::uint64_t hash, int i) {
    return std::uint64_t{1} << (hash >> 10 * i & 31) | std::uint64_t{1} << 32 << (hash >> (10 * i + 5) & 31);
  }

  std::vector<Block> blocks_;
};

}  // namespace sortcert

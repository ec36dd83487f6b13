// A Bloom filter of three bytes a class, with all the bits of one class in half a cache line.
// "Absent" is exact. "Present" is wrong about once in 5,000 times, and alike on every run.
#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <span>
#include <vector>

#include "runtime/machine.hpp"
#include "solver/poset/key.hpp"

namespace sortcert {

class Filter {
 public:
  static std::uint64_t bytes_for(std::uint64_t classes) { return (classes * 3 / sizeof(Block) + 1) * sizeof(Block); }

  explicit Filter(std::uint64_t classes = 0) {
    blocks_.reserve(bytes_for(classes) / sizeof(Block));
    runtime::prefer_huge_pages(blocks_.data(), bytes_for(classes));
    blocks_.resize(bytes_for(classes) / sizeof(Block));
  }

  // Any number of threads may add at once.
  void add(std::uint64_t hash) {
    Block& block = blocks_[place(hash)];
    for (int i = 0; i < 4; ++i) std::atomic_ref(block.bits[i]).fetch_or(pattern(hash, i), std::memory_order_relaxed);
  }

  void prefetch(std::uint64_t hash) const { __builtin_prefetch(&blocks_[place(hash)]); }

  [[nodiscard]] bool may_hold(std::uint64_t hash) const {
    const Block& block = blocks_[place(hash)];
    std::uint64_t missing = 0;
    for (int i = 0; i < 4; ++i) missing |= pattern(hash, i) & ~block.bits[i];
    return missing == 0;
  }

  // The bits, for saving and for merging with those of other ranks.
  std::span<std::byte> bytes() { return std::as_writable_bytes(std::span(blocks_)); }

 private:
  struct alignas(32) Block {
    std::array<std::uint64_t, 4> bits{};
  };

  [[nodiscard]] std::size_t place(std::uint64_t hash) const { return Count{hash} * blocks_.size() >> 64; }

  static std::uint64_t pattern(std::uint64_t hash, int i) {
    return std::uint64_t{1} << (hash >> 10 * i & 31) | std::uint64_t{1} << 32 << (hash >> (10 * i + 5) & 31);
  }

  std::vector<Block> blocks_;
};

}  // namespace sortcert

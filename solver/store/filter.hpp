// A Bloom filter of three bytes a class, with all the bits of one class in half a cache line.
// "Absent" is exact. "Present" is wrong about once in 5,000 times, and alike on every run and any number of ranks.
//
// Its blocks are cut into slices, which are dealt to the ranks in turn. A rank has only its own, and may be asked only
// about the hashes that it owns.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <span>

#include "runtime/ranks.hpp"
#include "runtime/workers.hpp"
#include "solver/poset/key.hpp"

namespace sortcert {

class Filter {
 public:
  static constexpr std::uint64_t kBytesPerClass = 3;

  struct Shape {
    std::uint64_t classes = 0;
    std::uint64_t slice_words = 0;  // a power of two, and at least a block

    // With enough slices to spread evenly over a large cluster.
    static Shape of(std::uint64_t classes);
    [[nodiscard]] std::uint64_t bytes_to_rank(const runtime::Ranks& ranks) const;
  };

  Filter() = default;  // of no class
  Filter(Shape shape, const runtime::Ranks& ranks, runtime::Workers& workers);

  // If so, no hash has an owner, and none is present.
  [[nodiscard]] bool empty() const { return block_count_ == 0; }
  [[nodiscard]] std::uint32_t owner(std::uint64_t hash) const {
    const std::size_t slice = place(hash) >> slice_shift_;
    return slice - turn_of(slice) * ranks_;
  }

  // Any number of threads may add at once.
  void add(std::span<const std::uint64_t> hashes);
  // Writes 1 or 0 for each hash.
  void test(std::span<const std::uint64_t> hashes, std::span<std::uint8_t> present) const;

  // The bits as words, to be saved and loaded a slice at a time.
  [[nodiscard]] std::size_t slices() const { return empty() ? 0 : ((block_count_ - 1) >> slice_shift_) + 1; }
  [[nodiscard]] Words read(std::size_t slice) const;
  void write(std::size_t slice, std::span<const Word> words);

 private:
  static constexpr int kLanes = 4;

  struct alignas(32) Block {
    std::array<std::uint64_t, kLanes> bits;
  };

  [[nodiscard]] std::size_t place(std::uint64_t hash) const { return Count{hash} * block_count_ >> 64; }
  // slice / ranks, without a division for each hash. It is exact while slice * ranks < 2^32.
  [[nodiscard]] std::size_t turn_of(std::size_t slice) const { return slice * reciprocal_ >> 32; }
  [[nodiscard]] Block& block_of(std::uint64_t hash) const;
  [[nodiscard]] std::span<Block> blocks_of(std::size_t slice) const;

  std::uint64_t block_count_ = 0;  // on all ranks
  int slice_shift_ = 0;
  std::uint32_t ranks_ = 1;
  std::uint64_t reciprocal_ = 0;     // 2^32 / ranks, rounded up
  std::unique_ptr<Block[]> blocks_;  // no vector, which one thread would zero
};

}  // namespace sortcert

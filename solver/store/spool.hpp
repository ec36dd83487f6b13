// The state of a search: named numbers, and named lists of words that lie in memory or on disk.
#pragma once

#include <atomic>
#include <cstdint>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "solver/poset/key.hpp"
#include "solver/store/data_file.hpp"

namespace sortcert {

// Words that were written at once and never change: in `memory` until they have a `file`.
struct Segment {
  std::shared_ptr<const Words> memory;
  std::shared_ptr<DataFile> file;
  std::uint64_t offset = 0;
};

// Whole records, all of one shard, within a segment.
struct Block {
  std::shared_ptr<Segment> segment;
  std::uint32_t shard = 0;
  std::uint32_t begin = 0;
  std::uint32_t end = 0;

  [[nodiscard]] std::size_t size() const { return end - begin; }

  // Cuts off the first words, or all if there are no more.
  Block take(std::size_t most) {
    Block first = *this;
    first.end = begin + std::min(size(), most);
    begin = first.end;
    return first;
  }

  // The result lies in the segment or in `scratch`.
  std::span<const Word> read(Words& scratch) const {
    if (!segment->file) return std::span(*segment->memory).subspan(begin, size());
    scratch.resize(size());
    segment->file->read(segment->offset + begin, scratch);
    return scratch;
  }
};

inline std::uint64_t count_words(const std::vector<Block>& blocks) {
  std::uint64_t sum = 0;
  for (const Block& block : blocks) sum += block.size();
  return sum;
}

// This rank's share of a list.
struct Spool {
  std::vector<Block> blocks;
  std::shared_ptr<DataFile> file;  // where its next segments spill
  std::mutex mutex;                // over both, while workers run

  void clear() {
    blocks = {};
    file.reset();
  }
};

// The same on every rank. It is saved only if it has a value.
using SavedNumber = std::optional<std::uint64_t>;

struct State {
  std::map<std::string, SavedNumber> numbers;
  std::map<std::string, Spool> spools;
};

}  // namespace sortcert

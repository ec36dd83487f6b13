#include "solver/store/filter.hpp"

#include <cstring>

#include "runtime/machine.hpp"

namespace sortcert {

Filter::Filter(std::uint64_t classes) {
  blocks_.reserve(bytes_for(classes) / sizeof(Block));
  runtime::prefer_huge_pages(blocks_.data(), bytes_for(classes));
  blocks_.resize(bytes_for(classes) / sizeof(Block));
}

Words Filter::read(std::size_t first, std::size_t most) const {
  Words some(std::min(most, words() - first));
  std::memcpy(some.data(), &std::as_bytes(std::span(blocks_))[first * sizeof(Word)], some.size() * sizeof(Word));
  return some;
}

void Filter::write(std::size_t first, std::span<const Word> some) {
  const auto rest = std::as_writable_bytes(std::span(blocks_)).subspan(std::min(first, words()) * sizeof(Word));
  std::copy_n(std::as_bytes(some).begin(), std::min(some.size_bytes(), rest.size()), rest.begin());
}

// Shards are ranges of the filter, so most of a rank's copy is empty. Only the other blocks travel.
void Filter::merge(runtime::Ranks& ranks) {
  constexpr std::size_t kBlocksAtOnce = 1 << 15;
  struct Placed {
    std::size_t place;
    decltype(Block::bits) bits;
  };
  for (std::size_t first = 0; ranks.size() > 1 && first < blocks_.size(); first += kBlocksAtOnce) {
    std::vector<Placed> mine;
    for (std::size_t i = first; i < std::min(first + kBlocksAtOnce, blocks_.size()); ++i) {
      if (blocks_[i].bits != Block().bits) mine.push_back({.place = i, .bits = blocks_[i].bits});
    }
    for (const Placed& theirs : ranks.concatenate(mine)) {
      for (int i = 0; i < kLanes; ++i) blocks_[theirs.place].bits[i] |= theirs.bits[i];
    }
  }
}

}  // namespace sortcert

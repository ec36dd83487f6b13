#include "solver/store/filter.hpp"

#include <atomic>
#include <cstring>

#include "runtime/machine.hpp"

namespace sortcert {
namespace {

constexpr std::uint64_t kBlockBytes = 32;
constexpr std::uint64_t kBlockWords = kBlockBytes / sizeof(Word);
constexpr std::uint64_t kLeastSliceWords = 1 << 10;
constexpr std::uint64_t kMostSlices = 1 << 10;
constexpr std::size_t kLookAhead = 32;  // hashes whose blocks are on their way from memory

std::uint64_t blocks_for(std::uint64_t classes) {
  return classes == 0 ? 0 : classes * Filter::kBytesPerClass / kBlockBytes + 1;
}

std::uint64_t bits_in_lane(std::uint64_t hash, int lane) {
  return std::uint64_t{1} << (hash >> 10 * lane & 31) | std::uint64_t{1} << 32 << (hash >> (10 * lane + 5) & 31);
}

}  // namespace

Filter::Shape Filter::Shape::of(std::uint64_t classes) {
  const std::uint64_t words = blocks_for(classes) * kBlockWords;
  return {.classes = classes, .slice_words = std::max(kLeastSliceWords, std::bit_ceil(words / kMostSlices + 1))};
}

std::uint64_t Filter::Shape::bytes_to_rank(const runtime::Ranks& ranks) const {
  const std::uint64_t turn = slice_words * ranks.size();
  return (blocks_for(classes) * kBlockWords + turn - 1) / turn * slice_words * sizeof(Word);
}

Filter::Filter(Shape shape, const runtime::Ranks& ranks, runtime::Workers& workers)
    : block_count_(blocks_for(shape.classes)),
      slice_shift_(std::countr_zero(shape.slice_words / kBlockWords)),
      ranks_(ranks.size()),
      reciprocal_(std::uint64_t{UINT32_MAX} / ranks_ + 1),
      blocks_(std::make_unique_for_overwrite<Block[]>(shape.bytes_to_rank(ranks) / kBlockBytes)) {
  static_assert(sizeof(Block) == kBlockBytes);
  assert(slices() * ranks_ <= UINT32_MAX);
  runtime::prefer_huge_pages(blocks_.get(), shape.bytes_to_rank(ranks));
  workers.run(slices(), [&](int /*worker*/, std::size_t slice) {
    if (ranks.owns(slice)) std::ranges::fill(blocks_of(slice), Block{});
  });
}

Filter::Block& Filter::block_of(std::uint64_t hash) const {
  const std::size_t whole = place(hash);
  if (ranks_ == 1) return blocks_[whole];
  const std::size_t slice = whole >> slice_shift_;
  return blocks_[whole - ((slice - turn_of(slice)) << slice_shift_)];
}

std::span<Filter::Block> Filter::blocks_of(std::size_t slice) const {
  const std::size_t count = std::min(std::size_t{1} << slice_shift_, block_count_ - (slice << slice_shift_));
  return {&blocks_[turn_of(slice) << slice_shift_], count};
}

void Filter::add(std::span<const std::uint64_t> hashes) {
  for (std::size_t i = 0; i < hashes.size(); ++i) {
    __builtin_prefetch(&block_of(hashes[std::min(i + kLookAhead, hashes.size() - 1)]));
    Block& block = block_of(hashes[i]);
    for (int lane = 0; lane < kLanes; ++lane) {
      std::atomic_ref(block.bits[lane]).fetch_or(bits_in_lane(hashes[i], lane), std::memory_order_relaxed);
    }
  }
}

void Filter::test(std::span<const std::uint64_t> hashes, std::span<std::uint8_t> present) const {
  if (empty()) {
    std::ranges::fill(present, 0);
    return;
  }
  std::array<const Block*, kLookAhead> coming;
  const auto fetch = [&](std::size_t i) {
    coming[i % kLookAhead] = &block_of(hashes[i]);
    __builtin_prefetch(coming[i % kLookAhead]);
  };
  for (std::size_t i = 0; i < std::min(kLookAhead, hashes.size()); ++i) fetch(i);
  for (std::size_t i = 0; i < hashes.size(); ++i) {
    const std::uint64_t hash = hashes[i];
    const Block& block = *coming[i % kLookAhead];
    if (i + kLookAhead < hashes.size()) fetch(i + kLookAhead);
    std::uint64_t missing = 0;
    for (int lane = 0; lane < kLanes; ++lane) missing |= bits_in_lane(hash, lane) & ~block.bits[lane];
    present[i] = missing == 0 ? 1 : 0;
  }
}

Words Filter::read(std::size_t slice) const {
  const std::span<const Block> blocks = blocks_of(slice);
  Words words(blocks.size() * kBlockWords);
  std::memcpy(words.data(), blocks.data(), blocks.size_bytes());
  return words;
}

void Filter::write(std::size_t slice, std::span<const Word> words) {
  if (slice >= slices()) return;
  const std::span<Block> blocks = blocks_of(slice);
  std::memcpy(blocks.data(), words.data(), std::min(words.size_bytes(), blocks.size_bytes()));
}

}  // namespace sortcert

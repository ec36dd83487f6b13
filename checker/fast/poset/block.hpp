// Several slots of a Row at a time, as one vector. The operators work slot by slot, and a number stands for a block of
// copies.
//
// Left to vectorize plain loops, the compiler keeps their sums in memory, and a key takes twice as long. Only source
// files of the checker may include this: they are all built for one kind of processor.
#pragma once

#include <algorithm>
#include <cstring>
#include <numeric>

#include "checker/fast/poset/poset.hpp"

namespace sortcert::checker {

// A vector that is wider than the processor's would be taken apart slot by slot.
#if defined(__AVX512F__)
constexpr int kBlockSlots = 16;
#elif defined(__AVX2__)
constexpr int kBlockSlots = 8;
#else
constexpr int kBlockSlots = 4;
#endif
using Block = std::uint32_t __attribute__((vector_size(kBlockSlots * sizeof(std::uint32_t))));
using SignedBlock = std::int32_t __attribute__((vector_size(sizeof(Block))));

constexpr Row row_of(auto number_in) {
  Row row{};
  for (int v = 0; v < kMaxElements; ++v) row[v] = number_in(v);
  return row;
}

// The slots of one block, in any row.
class Slots {
 public:
  explicit Slots(int block) : first_(block * kBlockSlots) { assert(first_ >= 0 && first_ < kMaxElements); }

  [[nodiscard]] Block of(const Row& row) const {
    Block block;
    std::memcpy(&block, &row[first_], sizeof block);
    return block;
  }
  void set(Row& row, Block block) const { std::memcpy(&row[first_], &block, sizeof block); }

  // For each slot v: the number v, and the set of v alone.
  [[nodiscard]] SignedBlock numbers() const { return std::bit_cast<SignedBlock>(of(kNumbers)); }
  [[nodiscard]] Block bits() const { return of(kBits); }

  // A comparison gives all ones where it holds, and else 0. So `where(a == b) & c` picks, and `-where(a == b)` counts.
  static Block where(SignedBlock comparison) { return std::bit_cast<Block>(comparison); }
  [[nodiscard]] Block where_in(Mask set) const { return where((set & bits()) == bits()); }

 private:
  static constexpr Row kNumbers = row_of([](int v) { return v; });
  static constexpr Row kBits = row_of(bit);

  int first_;
};

// Loops over the rows of a poset whose n elements fit in so many slots. In each Row that is made, the rest is zero.
template <int kSlots>
struct RowLoops {
  static constexpr int kBlocks = kSlots / kBlockSlots;

  // The row that has make(slots) in each block.
  [[nodiscard]] Row map(auto make) const {
    Row row{};
#pragma GCC unroll 8
    for (int b = 0; b < kBlocks; ++b) Slots(b).set(row, make(Slots(b)));
    return row;
  }

  // The row that has in each block the sum of term(u, slots) over the elements u. Or else the union.
  [[nodiscard]] Row sum_over_elements(auto term) const {
    return fold([&](Block sum, int u, Slots v) { return sum + term(u, v); });
  }
  [[nodiscard]] Row union_over_elements(auto term) const {
    return fold([&](Block all, int u, Slots v) { return all | term(u, v); });
  }

  // The sum of term(slots) over all slots, modulo 2^32.
  [[nodiscard]] std::uint32_t total(auto term) const {
    Block sum{};
#pragma GCC unroll 8
    for (int b = 0; b < kBlocks; ++b) sum += term(Slots(b));
    const auto slots = std::bit_cast<std::array<std::uint32_t, kBlockSlots>>(sum);
    return std::accumulate(slots.begin(), slots.end(), std::uint32_t{0});
  }

  [[nodiscard]] Row fold(auto step) const {
    std::array<Block, kBlocks> so_far{};
#pragma GCC unroll 2
    for (int u = 0; u < n; ++u) {
#pragma GCC unroll 8
      for (int b = 0; b < kBlocks; ++b) so_far[b] = step(so_far[b], u, Slots(b));
    }
    Row row{};
    std::memcpy(row.data(), so_far.data(), sizeof so_far);
    return row;
  }

  int n;
};

// Returns work(loops), with the narrowest loops that will do, and with all that it calls compiled in place.
template <int kSlots = kMaxElements / 2>
[[gnu::flatten]] auto with_loops(int n, auto work) {
  if constexpr (kSlots < kMaxElements) {
    if (n > kSlots) return with_loops<kSlots + std::max(kBlockSlots, kMaxElements / 4)>(n, work);
  }
  return work(RowLoops<kSlots>{n});
}

// The number of elements in each set. Without an instruction for that, they are summed in twos, fours and bytes.
inline Block sizes_of(Block sets) {
#ifdef __AVX512VPOPCNTDQ__
  auto sizes = std::bit_cast<std::array<std::uint32_t, kBlockSlots>>(sets);
#pragma GCC unroll 1  // or there is no loop left to vectorize
  for (std::uint32_t& size : sizes) size = std::popcount(size);
  return std::bit_cast<Block>(sizes);
#else
  const Block in_twos = sets - (sets >> 1 & 0x55555555);
  const Block in_fours = (in_twos & 0x33333333) + (in_twos >> 2 & 0x33333333);
  const Block in_bytes = (in_fours + (in_fours >> 4)) & 0x0f0f0f0f;
  return in_bytes * 0x01010101 >> 24;
#endif
}

}  // namespace sortcert::checker

#include "solver/strategy/census.hpp"

#include <cmath>

namespace sortcert::strategy {
namespace {

// Lists the down-sets of the extras in rising order, unless they are too many.
bool list_down_sets(const Position& part, std::vector<std::uint32_t>& sets) {
  sets.assign(1, 0);
  for (int x = 0; x < part.count && sets.size() <= kMaxDownSets; ++x) {
    const std::size_t without = sets.size();
    for (std::size_t i = 0; i < without; ++i) {
      if ((part.extras[x].below & ~sets[i]) == 0) sets.push_back(sets[i] | bit(x));
    }
  }
  return sets.size() <= kMaxDownSets;
}

// The bits of each byte, as floats.
constexpr auto kBitLanes = [] {
  std::array<std::array<float, kLanes>, 1 << kLanes> table{};
  for (std::size_t byte = 0; byte < table.size(); ++byte) {
    for (int lane = 0; lane < kLanes; ++lane) table[byte][lane] = static_cast<float>(byte >> lane & 1);
  }
  return table;
}();

// Each entry of a row becomes the sum of those up to it.
[[gnu::always_inline]] inline void sum_upwards(float* row, int width) {
  const Lanes zero{};
  Lanes carry{};
  for (int gap = 0; gap < width; gap += kLanes) {
    Lanes sums = load(row + gap);
    sums += __builtin_shufflevector(sums, zero, 8, 0, 1, 2, 8, 4, 5, 6);
    sums += __builtin_shufflevector(sums, zero, 8, 8, 0, 1, 8, 8, 4, 5);
    sums += __builtin_shufflevector(sums, zero, 8, 8, 8, 8, 3, 3, 3, 3);
    store(row + gap, sums + carry);
    carry += __builtin_shufflevector(sums, sums, 7, 7, 7, 7, 7, 7, 7, 7);
  }
}

// Each entry of a row becomes the sum of those from it on.
[[gnu::always_inline]] inline void sum_downwards(float* row, int width) {
  const Lanes zero{};
  Lanes carry{};
  for (int gap = width - kLanes; gap >= 0; gap -= kLanes) {
    Lanes sums = load(row + gap);
    sums += __builtin_shufflevector(sums, zero, 1, 2, 3, 8, 5, 6, 7, 8);
    sums += __builtin_shufflevector(sums, zero, 2, 3, 8, 8, 6, 7, 8, 8);
    sums += __builtin_shufflevector(sums, zero, 4, 4, 4, 4, 8, 8, 8, 8);
    store(row + gap, sums + carry);
    carry += __builtin_shufflevector(sums, sums, 0, 0, 0, 0, 0, 0, 0, 0);
  }
}

constexpr int block_start(int gap) { return gap / kLanes * kLanes; }

}  // namespace

bool countable(const Position& part, std::size_t most_down_sets) {
  constexpr int kSmallCount = 19;  // 64^19 < 2^120
  std::vector<std::uint32_t> sets;
  if (!list_down_sets(part, sets) || sets.size() > most_down_sets) return false;
  if (part.count <= kSmallCount) return true;
  Census census(Instructions::kPortable);
  census.take(part);
  return census.extensions() < 0x1p120F;  // false for the not-a-number that an overflow leaves
}

void Census::list_steps(const Position& part) {
  [[maybe_unused]] const bool listed = list_down_sets(part, sets_);
  assert(listed);
  steps_.clear();
  first_step_.assign(1, 0);
  // Adding one extra keeps the order of the down-sets, so the search for the larger one never goes back.
  std::array<std::uint16_t, kMaxExtras> cursor{};
  for (const std::uint32_t set : sets_) {
    for (const int x : Members(first_bits(part.count) & ~set)) {
      if ((part.extras[x].below & ~set) != 0) continue;
      while (sets_[cursor[x]] != (set | bit(x))) ++cursor[x];
      steps_.push_back({.larger = cursor[x], .extra = static_cast<std::uint16_t>(x)});
    }
    first_step_.push_back(steps_.size());
  }
}

[[gnu::always_inline]] inline void Census::count_heads(const Position& part, int width) {
  heads_[0] = 1;
  for (std::size_t i = 0; i < sets_.size(); ++i) {
    float* const head = &heads_[i * width];
    sum_upwards(head, width);
    for (std::uint32_t s = first_step_[i]; s < first_step_[i + 1]; ++s) {
      const Step step = steps_[s];
      const Extra extra = part.extras[step.extra];
      float* const larger = &heads_[static_cast<std::size_t>(step.larger) * width];
      for (int gap = block_start(extra.low); gap <= extra.high; gap += kLanes) {
        add_to(larger + gap, load(head + gap) * load(&allowed_[step.extra][gap]));
      }
    }
  }
  extensions_ = heads_.back();
}

[[gnu::always_inline]] inline void Census::count_tails(const Position& part, int width) {
  tails_.back() = 1;
  for (std::size_t i = sets_.size(); i-- > 0;) {
    const float* const head = &heads_[i * width];
    float* const tail = &tails_[i * width];
    for (std::uint32_t s = first_step_[i]; s < first_step_[i + 1]; ++s) {
      const Step step = steps_[s];
      const Extra extra = part.extras[step.extra];
      const float* const larger = &tails_[static_cast<std::size_t>(step.larger) * width];
      Lanes through{};
      for (int gap = block_start(extra.low); gap <= extra.high; gap += kLanes) {
        const Lanes onward = load(larger + gap) * load(&allowed_[step.extra][gap]);
        const Lanes ways = onward * load(head + gap);
        add_to(tail + gap, onward);
        add_to(&in_gap_[step.extra][gap], ways);
        through += ways;
      }
      const float ways = lane_sum(through);
      for (int x = 0; x < part.count; x += kLanes) {
        add_to(&before_[step.extra][x], load(kBitLanes[sets_[i] >> x & first_bits(kLanes)].data()) * ways);
      }
    }
    sum_downwards(tail, width);
  }
}

[[gnu::always_inline]] inline void Census::make_shares(const Position& part, int width) {
  const float scale = 1 / extensions_;
  for (int x = 0; x < part.count; ++x) {
    for (int gap = 0; gap < width; gap += kLanes) {
      const Lanes shares = load(&in_gap_[x][gap]) * scale;
      store(&in_gap_[x][gap], shares);
      store(&up_to_[x][gap], shares);
    }
    sum_upwards(up_to_[x].data(), width);
    for (int y = 0; y < part.count; y += kLanes) store(&before_[x][y], load(&before_[x][y]) * scale);
  }
}

void Census::take(const Position& part) {
  list_steps(part);
  const int width = block_start(part.gaps + kLanes - 1);
  heads_.assign(sets_.size() * width, 0);
  tails_.assign(sets_.size() * width, 0);
  vectorized(instructions_, [&] {
    for (int x = 0; x < part.count; ++x) {
      const std::uint64_t gaps = ~0ULL >> (kMaxGaps - part.extras[x].places()) << part.extras[x].low;
      for (int gap = 0; gap < width; gap += kLanes) {
        store(&allowed_[x][gap], load(kBitLanes[gaps >> gap & first_bits(kLanes)].data()));
        store(&in_gap_[x][gap], Lanes{});
      }
      for (int y = 0; y < part.count; y += kLanes) store(&before_[x][y], Lanes{});
    }
    count_heads(part, width);
    count_tails(part, width);
    make_shares(part, width);
  });
}

Move Census::cut(const Position& part, int x, float below) const {
  int element = part.extras[x].low;
  while (element + 1 < part.extras[x].high && up_to(x, element) + up_to(x, element + 1) < 2 * below) ++element;
  return Move::to_chain(x, element);
}

}  // namespace sortcert::strategy

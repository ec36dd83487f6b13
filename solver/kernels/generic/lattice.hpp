// The down-sets of a poset, and the means to link them.
//
// Labels are a linear extension, so doubling the list once for each element leaves it in rising order. Two elements of
// a chain are never both at the top of a down-set, so a set has at most one link each way for each chain. Sets are
// numbered from 1, and number 0 stands for "none".
#pragma once

#include "solver/kernels/generic/row.hpp"
#include "solver/poset/guard.hpp"

SORTCERT_BEGIN_PATH

constexpr int kManyDownSets = 1 << 14;

// The sets S with S & care == want.
struct Pattern {
  std::uint32_t care, want;
};

template <class Mask>
struct Order {
  Sets<Mask> below, above;

  [[nodiscard]] std::uint32_t near(int x) const { return below[x] | above[x]; }
};

// Twins have the same elements below and above, and in a key they stand next to each other.
class Twins {
 public:
  Twins() = default;
  template <class Mask>
  Twins(const Order<Mask>& order, int elements) {
    for (int x = 1; x < elements; ++x) repeats_ |= static_cast<std::uint32_t>(order.near(x) == order.near(x - 1)) << x;
  }

  [[nodiscard]] std::uint32_t repeats() const { return repeats_; }  // the twins of the element before

  // Of a run of twins only the first is compared with others, and with the second.
  [[nodiscard]] bool first_of_its_kind(int u, int v) const {
    const int first = std::min(u, v);
    const int last = std::max(u, v);
    const std::uint32_t adjacent = first + 1 == last ? 1 : 0;
    return (~(repeats_ >> first) & (~(repeats_ >> last) | adjacent) & 1U) != 0;
  }

 private:
  std::uint32_t repeats_ = 0;
};

// Here and below, `order` is anything with the `below` and `above` of an Order.
Pattern can_take(const auto& order, int x) { return {order.below[x] | bit(x), order.below[x]}; }
Pattern can_give(const auto& order, int x) { return {order.above[x] | bit(x), bit(x)}; }

// Calls `body` with a count that is a constant where it is small, so that loops over it unroll.
template <bool kUnroll, int kCount = 1, int kMost = 0, class Body>
void with_count(int count, Body body) {
  if constexpr (!kUnroll || kCount > 8) {
    body(count);
  } else if constexpr (kCount == kMost && kMost != 0) {
    body(std::integral_constant<int, kCount>{});
  } else if (count == kCount) {
    body(std::integral_constant<int, kCount>{});
  } else {
    with_count<kUnroll, kCount + 1, kMost>(count, body);
  }
}

template <class Mask>
class Lattice {
 public:
  using Pack = Packer<Mask>;
  using V = typename Pack::Vector;
  static constexpr int kStep = kLanes<V>;

  // Lists the down-sets of the order on `free`, which has no relation to other elements, and covers it with chains.
  void list(const auto& order, std::uint32_t free) {
    Mask* sets = room(sets_, 4 * kLanes<Vec<Mask>>);
    int size = 1;
    std::uint32_t rest = free;
    V first{};
    for (; rest != 0; rest &= rest - 1) {  // in a register, for as long as it fits
      const int x = std::countr_zero(rest);
      const V need = splat<V>(order.below[x]);
      const std::uint32_t lanes = Pack::equal(first & need, need) & first_bits(size);
      if (size + std::popcount(lanes) > kStep) break;
      begin_[x + 1] = size;
      first = Pack::expand(first, first_bits(kStep) ^ first_bits(size),
                           Pack::compress(first | static_cast<Mask>(bit(x)), lanes));
      size += std::popcount(lanes);
    }
    store(sets, first);
    for (const int x : Members(rest)) {
      if (size > kMaxListedDownSets) too_wide();
      sets = room(sets_, 2 * static_cast<std::size_t>(size + kLanes<Vec<Mask>>));
      const V need = splat<V>(order.below[x]);
      int end = size;
      begin_[x + 1] = size;
      for (int i = begin_[std::bit_width(std::uint32_t{order.below[x]})]; i < size; i += kStep) {
        const V some = load<V>(sets + i);
        const std::uint32_t lanes = Pack::equal(some & need, need) & first_bits(std::min(kStep, size - i));
        store(sets + end, Pack::compress(some | static_cast<Mask>(bit(x)), lanes));
        end += std::popcount(lanes);
      }
      size = end;
    }
    size_ = size;
    stride_ = static_cast<std::size_t>(size + kStep - 1) / kStep * kStep;
    listed_ += size;
    cover_with_chains(order, free);
    if (size > kManyDownSets) [[unlikely]] {
      ask_guard();
    }
  }

  // Writes the numbers of the sets that match, and up to a vector of junk after them. Returns the end of the numbers.
  Mask* select(Pattern pattern, Mask* numbers) const {
    return select(pattern, numbers, begin_[std::bit_width(pattern.want)], size_);
  }

  // Likewise, of the sets at the places from `begin` to just before `end`.
  Mask* select(Pattern pattern, Mask* numbers, int begin, int end) const {
    const Mask* sets = sets_.data();
    const V care = splat<V>(pattern.care);
    const V want = splat<V>(pattern.want);
    V number = iota<V>() + static_cast<Mask>(begin + 1);
    int i = begin;
    for (const int whole = end - kStep; i < whole; i += kStep, number += kStep) {
      const std::uint32_t lanes = Pack::equal(load<V>(sets + i) & care, want);
      store(numbers, Pack::compress(number, lanes));
      numbers += std::popcount(lanes);
    }
    const std::uint32_t lanes = Pack::equal(load<V>(sets + i) & care, want) & first_bits(end - i);
    store(numbers, Pack::compress(number, lanes));
    return numbers + std::popcount(lanes);
  }

  [[nodiscard]] const Mask* sets() const { return sets_.data(); }
  [[nodiscard]] int size() const { return size_; }
  [[nodiscard]] std::size_t stride() const { return stride_; }  // of a column
  [[nodiscard]] int chains() const { return chains_; }
  [[nodiscard]] int chain_of(int x) const { return chain_of_[x + 1]; }
  [[nodiscard]] std::uint64_t listed() const { return listed_; }

 private:
  void cover_with_chains(const auto& order, std::uint32_t free) {
    std::uint32_t tops = 0;
    int chains = 0;
    for (const int x : Members(free)) {
      const int top = std::bit_width(tops & order.below[x]);  // 0 if x must start a chain
      chain_of_[0] = chains;
      chain_of_[x + 1] = chain_of_[top];
      chains += top == 0 ? 1 : 0;
      tops = (tops & ~static_cast<std::uint32_t>(std::uint64_t{1} << top >> 1)) | bit(x);
    }
    chains_ = chains;
  }

  // Once for all that the users of this lattice will allocate, so that a refusal can name the whole need.
  void ask_guard() {
    constexpr std::uint64_t kBytesToASet = 256;  // its counts, a lane of each
    constexpr std::uint64_t kBytesToALink = 10;  // both ways, with the slack of room()
    const std::uint64_t bytes = size_ * (kBytesToASet + kBytesToALink * chains_);
    Guarded::ask_ahead(bytes - std::min(bytes, granted_));
    granted_ = std::max(granted_, bytes);
  }

  std::vector<Mask> sets_;
  int size_ = 0;
  int begin_[kWidth<Mask> + 1]{};  // at x + 1: the place of the first set that holds x
  int chains_ = 0;
  int chain_of_[kWidth<Mask> + 1]{};
  std::size_t stride_ = 0;
  std::uint64_t listed_ = 0;
  std::uint64_t granted_ = 0;  // bytes
};

SORTCERT_END_PATH

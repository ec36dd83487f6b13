// For one cover (u, v) of a poset P: each Q with Q + u<v = P and e(Q + v<u) <= e(P).
//
// Q is P less some relations x < y with x <= u and v <= y, and with each it lacks those that lie within it. Relations
// are numbered as they come to be covers, and a *candidate* is a set of those numbers. Each relation in turn is added
// to the candidates that have all within it. A candidate whose sibling is too heavy is *lost*, with all that hold it.
//
// Dropping one cover at most doubles e, so a candidate that holds no lost one has a sibling of at most 3 e(P).
// T must hold that. Other counts may wrap, and are never used.
#pragma once

#include "solver/kernels/generic/siblings.hpp"

SORTCERT_BEGIN_PATH

// Makes the cover x < y of `order` no relation. Returns the new covers: bit z for z < y, and bit 32 + z for x < z.
template <class Mask>
[[gnu::always_inline]] inline std::uint64_t drop(Order<Mask>& order, int x, int y) {
  using Some = typename Sets<Mask>::Vector;
  const std::uint32_t under = order.below[y] ^ bit(x);
  const std::uint32_t over = order.above[x] ^ bit(y);
  const std::uint32_t lows = order.below[x];
  const std::uint32_t highs = order.above[y];
  for (int p = 0; p < Sets<Mask>::kParts; ++p) {
    const int shift = p * Sets<Mask>::kStep;
    order.below.parts[p] ^= keep(splat<Some>(bit(x)), bit(y) >> shift);
    order.above.parts[p] ^= keep(splat<Some>(bit(y)), bit(x) >> shift);
  }
  return (lows & ~order.above.meeting(under)) | std::uint64_t{highs & ~order.below.meeting(over)} << 32;
}

// A candidate takes kWords words.
template <class Mask, class T, int kWords>
class Weakenings {
 public:
  using Candidate = std::array<std::uint32_t, kWords>;
  struct Found {
    Candidate candidate;
    T sibling;
  };

  // Finds those Q whose sibling has at least `need` extensions. Returns false if the relations do not fit the words.
  bool search(Siblings<Mask, T>& siblings, const Orders<Mask, T>& orders, const Order<Mask>& order, int u, int v,
              T extensions, T need) {
    found_.clear();
    make_room(1);
    Order<Mask> weakest = order;
    // At each element: the relations whose lower end is it or above it, and those whose upper end is it or below it.
    Row<std::uint32_t, kWidth<Mask>> from[kWords]{};
    Row<std::uint32_t, kWidth<Mask>> upto[kWords]{};
    Bare bare[kMostRelations + 2];
    Bare* next = bare;
    Bare* last = bare;
    *last++ = {.ends = bit(u), .x = u, .y = v};
    for (int w = 0; w < kWords; ++w) words_[w][0] = 0;
    size_ = 1;
    counted_ = 1;
    relations_ = 0;
    for (;;) {
      while (next != last && size_ < counted_ + kBatch) {
        const int end = std::countr_zero(next->ends);
        const int x = pick(end < 32, end, next->x);
        const int y = pick(end < 32, next->y, end - 32);
        next->ends &= next->ends - 1;
        next += next->ends == 0 ? 1 : 0;
        if (relations_ == kMostRelations) return false;
        Candidate within;
        for (int w = 0; w < kWords; ++w) within[w] = from[w][x] & upto[w][y];
        if (!add_relation(within)) continue;
        const int word = kWords == 1 ? 0 : relations_ / 32;
        from[word].add(order.below[x] | bit(x), bit(relations_ % 32));
        upto[word].add(order.above[y] | bit(y), bit(relations_ % 32));
        ends_[relations_++] = {static_cast<std::uint16_t>(x), static_cast<std::uint16_t>(y)};
        *last = {.ends = drop(weakest, x, y), .x = x, .y = y};
        last += last->ends != 0 ? 1 : 0;
      }
      if (size_ == counted_) return true;
      const int lanes = std::min(size_ - counted_, kBatch);
      Counts counts;
      count(siblings, orders, order, lanes, counts);
      judge(counts, lanes, extensions, need);
    }
  }

  [[nodiscard]] std::span<const Found> found() const { return found_; }

  // Makes P into the candidate's Q, and returns how many more edges that has.
  int weaken(const Candidate& candidate, Order<Mask>& order) const {
    int edges = 0;
    for (int w = 0; w < kWords; ++w) {
      for (const int i : Members(candidate[w]))
        edges += std::popcount(drop(order, ends_[32 * w + i].x, ends_[32 * w + i].y)) - 1;
    }
    return edges;
  }

 private:
  static constexpr int kBatch = Siblings<Mask, T>::kBatch;
  static constexpr int kMostRelations = 32 * kWords;
  using Counts = typename Siblings<Mask, T>::Counts;
  using Pack = Packer<std::uint32_t>;
  using V = Pack::Vector;
  static constexpr int kStep = kLanes<V>;

  // Covers that the drop of x < y has laid bare, and that are yet to be tried.
  struct Bare {
    std::uint64_t ends;
    int x, y;
  };
  struct Ends {
    std::uint16_t x, y;
  };

  void make_room(int size) {
    if (size <= room_) return;
    room_ = 2 * size;
    for (auto& words : words_) grow(words, room_ + kBatch + kStep);
  }

  // Of the candidates from the i-th on, those that hold `part`.
  [[nodiscard]] std::uint32_t holding(const Candidate& part, int i) const {
    std::uint32_t lanes = first_bits(kStep);
    for (int w = 0; w < kWords; ++w) lanes &= Pack::equal(load<V>(&words_[w][i]) & part[w], splat<V>(part[w]));
    return lanes;
  }

  [[nodiscard]] Candidate at(int i) const {
    Candidate candidate;
    for (int w = 0; w < kWords; ++w) candidate[w] = words_[w][i];
    return candidate;
  }

  // Returns whether any candidate can take the next relation.
  bool add_relation(const Candidate& within) {
    make_room(2 * size_);
    const int size = size_;
    int end = size;
    for (int i = 0; i < size; i += kStep) {
      const std::uint32_t lanes = holding(within, i) & first_bits(std::min(kStep, size - i));
      for (int w = 0; w < kWords; ++w) {
        const std::uint32_t own = kWords == 1 || w == relations_ / 32 ? bit(relations_ % 32) : 0;
        store(&words_[w][end], Pack::compress(load<V>(&words_[w][i]) | own, lanes));
      }
      end += std::popcount(lanes);
    }
    size_ = end;
    return end != size;
  }

  // The siblings of the next few candidates.
  void count(Siblings<Mask, T>& siblings, const Orders<Mask, T>& orders, const Order<Mask>& order, int lanes,
             Counts& counts) {
    const auto [u, v] = ends_[0];
    Sets<Mask> below = order.below;
    below.set(v, below[v] ^ bit(u));
    std::uint32_t over = order.above[u];
    Dropped dropped[kMostRelations];
    Dropped* end = dropped;
    for (int w = 0; w < kWords; ++w) {
      Row<std::uint32_t, kBatch> batch;
      std::memcpy(&batch, &words_[w][counted_], sizeof batch);
      for (int i = std::max(32 * w, 1), stop = std::min(relations_, 32 * w + 32); i < stop; ++i) {
        const auto [x, y] = ends_[i];
        const std::uint32_t droppers = batch.meeting(bit(i % 32)) & first_bits(lanes);
        const std::uint32_t any = droppers != 0 ? 1 : 0;
        below.set(y, below[y] ^ any << x);
        over &= ~(any << y);  // who drops x < y drops u < y
        *end = {.ends = bit(x) | bit(y), .upper = bit(y), .keepers = ~droppers};
        end += any;
      }
    }
    siblings.count(orders, below, over, u, v, {dropped, end}, counts);
  }

  // Keeps the batch's candidates that are not lost, and those after it that hold no lost one.
  void judge(const Counts& counts, int lanes, T extensions, T need) {
    std::uint32_t heavy = ~counts.within(0, extensions) & first_bits(lanes);
    std::uint32_t kept = first_bits(lanes);
    Candidate lost[kBatch];  // those that hold no other
    int losses = 0;
    for (; heavy != 0; heavy &= kept) {
      lost[losses] = at(counted_ + std::countr_zero(heavy));
      for (int i = 0; i < kBatch; i += kStep) kept &= ~(holding(lost[losses], counted_ + i) << i);
      ++losses;
    }
    for (const int lane : Members(kept & counts.within(need, extensions))) {
      found_.push_back({.candidate = at(counted_ + lane), .sibling = counts[lane]});
    }
    int end = counted_;
    for (int i = counted_, size = size_; i < size; i += kStep) {
      std::uint32_t stay = first_bits(std::min(kStep, size - i));
      for (const Candidate& part : std::span(lost, losses)) stay &= ~holding(part, i);
      for (auto& words : words_) store(&words[end], Pack::compress(load<V>(&words[i]), stay));
      end += std::popcount(stay);
    }
    counted_ += std::popcount(kept);
    size_ = end;
  }

  std::vector<std::uint32_t> words_[kWords];  // of the candidates. The first has no relation, and stands for P
  int size_ = 0;
  int counted_ = 0;
  int room_ = 0;
  int relations_ = 0;
  Ends ends_[kMostRelations]{};
  std::vector<Found> found_;
};

SORTCERT_END_PATH

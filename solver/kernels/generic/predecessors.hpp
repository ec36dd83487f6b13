// One step back from a poset P: each Q with Q + u<v = P and e(Q + v<u) <= e(P).
//
// For a cover (u, v), Q is P less some relations x < y with x <= u and v <= y. A candidate drops one more cover
// than its parent, and never one that an elder child of that parent dropped, which meets each Q once.
//
// Dropping one cover at most doubles e, so a candidate whose parent was kept has a sibling of at most 3 e(P).
// T must hold that. Other candidates may wrap, and are never read.
#pragma once

#include "solver/kernels/generic/siblings.hpp"
#include "solver/kernels/generic/sieve.hpp"

SORTCERT_BEGIN_PATH

template <class Mask, class T>
class Predecessors {
 public:
  explicit Predecessors(int elements) : size_(elements), orders_(elements) {}

  // Appends to `posets` and `moves`, as Kernels::predecessors describes them.
  void run(const Order<Mask>& order, const format::Layer& claim, Count least, std::vector<Sets<Mask>>& posets,
           std::vector<Move>& moves) {
    // Twins give the same classes, so only the first of a run is used.
    std::uint32_t firsts = 1;
    for (int x = 1; x < size_; ++x) firsts |= static_cast<std::uint32_t>(order.near(x) != order.near(x - 1)) << x;
    Sets<Mask> lower{};  // the elements that each one covers
    int edges = 0;
    for (int v = 1; v < size_; ++v) {
      lower.set(v, order.below[v] & ~order.above.meeting(order.below[v]));
      edges += std::popcount(lower[v]);
    }
    if (edges == 0) return;
    const T extensions = orders_.count(order);
    if (Count{2} * extensions < claim.least_extensions) return;
    const T need = claim.least_extensions > extensions ? static_cast<T>(claim.least_extensions - extensions) : 0;

    for (const auto [u, v, base, free] : sieve_.run(order, lower, firsts, orders_, need)) {
      search(order, u, v, edges, extensions);
      for (const Candidate& candidate : std::span(candidates_.data(), count_)) {
        if (!(candidate.kept & (candidate.sibling >= need) & (candidate.edges <= claim.most_edges))) continue;
        const auto balance = static_cast<std::uint32_t>(static_cast<float>(extensions) * Move::kWhole /
                                                        static_cast<float>(extensions + candidate.sibling));
        moves.emplace_back() = {.poset = static_cast<std::uint32_t>(posets.size()),
                                .u = static_cast<std::uint8_t>(u),
                                .v = static_cast<std::uint8_t>(v),
                                .heavy_in_scope = true,
                                .light_in_scope = candidate.sibling >= least,
                                .balance = balance};
        posets.push_back(candidate.order.below);
      }
    }
  }

 private:
  static constexpr int kBatch = Siblings<Mask, T>::kBatch;
  // More would fill a batch, but weaken its order and so widen its lattice.
  static constexpr int kAhead = kBatch / 2 + 2;
  using Counts = typename Siblings<Mask, T>::Counts;

  struct Candidate {
    Order<Mask> order;
    T sibling;
    std::uint32_t parent;
    std::uint32_t brood_end;  // past the last child of the same parent
    std::uint32_t lanes;      // of the batch in hand, those that descend from this candidate
    std::uint32_t edges;      // its parent's until it is expanded
    std::uint8_t x, y;        // the last relation dropped
    bool kept;
  };

  static void drop(const Order<Mask>& from, int x, int y, Candidate& child) {
    for (int p = 0; p < Sets<Mask>::kParts; ++p) {
      using Some = typename Sets<Mask>::Vector;
      const int shift = p * Sets<Mask>::kStep;
      child.order.below.parts[p] = from.below.parts[p] ^ keep(splat<Some>(bit(x)), bit(y) >> shift);
      child.order.above.parts[p] = from.above.parts[p] ^ keep(splat<Some>(bit(y)), bit(x) >> shift);
    }
    child.x = x;
    child.y = y;
    child.lanes = 0;
  }

  // The children drop a cover that a younger child of the same parent dropped, or one that the last drop laid bare.
  void expand(std::uint32_t i) {
    Candidate* candidates = room(candidates_, count_ + kWidth<Mask> * kWidth<Mask> / 4);
    Candidate& candidate = candidates[i];
    const Order<Mask> order = candidate.order;
    const int x = candidate.x;
    const int y = candidate.y;
    const std::uint32_t under = candidate.order.below[y];
    const std::uint32_t over = candidate.order.above[x];
    const std::uint32_t lows = candidate.order.below[x] & ~order.above.meeting(under);
    const std::uint32_t highs = candidate.order.above[y] & ~order.below.meeting(over);
    candidate.edges += std::popcount(lows) + std::popcount(highs) - 1;
    const std::uint32_t edges = candidate.edges;
    const std::uint32_t end = count_ + (candidate.brood_end - i - 1) + std::popcount(lows) + std::popcount(highs);
    // One loop for all three kinds, as the end of each would be a branch that cannot be predicted.
    std::uint64_t bare = lows | std::uint64_t{highs} << 32;
    for (std::uint32_t at = count_, younger = i + 1; at < end; ++at) {
      const int place = std::countr_zero(bare);
      const int kind = place >> 5;
      const int xs[]{place, x, candidates[younger].x};
      const int ys[]{y, place & 31, candidates[younger].y};
      younger += place >> 6;
      bare &= bare - 1;
      Candidate& child = candidates[at];
      drop(order, xs[kind], ys[kind], child);
      child.parent = i;
      child.brood_end = end;
      child.edges = edges;
    }
    count_ = end;
  }

  // Leaves in candidates_ every Q for this cover, among others that are not `kept`.
  void search(const Order<Mask>& order, int u, int v, int edges, T extensions) {
    Candidate& root = *room(candidates_, 1);
    drop(order, u, v, root);
    root.parent = 0;
    root.brood_end = 1;
    count_ = 1;
    root.edges = edges;
    root.kept = true;
    for (std::uint32_t expanded = 0, counted = 0;;) {
      // Candidates are expanded before their own count is known, so that a batch has enough of them.
      for (; expanded < count_ && count_ < counted + kAhead; ++expanded) {
        if (expanded >= counted || candidates_[expanded].kept) expand(expanded);
      }
      // Past the last count, the children of a lost candidate are lost too.
      while (counted < count_ && !candidates_[candidates_[counted].parent].kept) candidates_[counted++].kept = false;
      if (counted == count_ && expanded == count_) return;
      if (counted == count_) continue;
      const std::uint32_t end = std::min(count_, counted + kBatch);
      Counts siblings;
      count_siblings(order, u, v, counted, end, siblings);
      for (int lane = 0; counted < end; ++lane) {
        Candidate& candidate = candidates_[counted++];
        candidate.sibling = siblings[lane];
        candidate.kept = candidates_[candidate.parent].kept & (candidate.sibling <= extensions);
      }
    }
  }

  void count_siblings(const Order<Mask>& order, int u, int v, std::uint32_t begin, std::uint32_t end, Counts& total) {
    Order<Mask> weak = order;
    Candidate* candidates = candidates_.data();
    for (std::uint32_t i = begin; i < end; ++i) {
      candidates[i].lanes = bit(static_cast<int>(i - begin));
      for (int p = 0; p < Sets<Mask>::kParts; ++p) {
        weak.below.parts[p] &= candidates[i].order.below.parts[p];
        weak.above.parts[p] &= candidates[i].order.above.parts[p];
      }
    }
    // A lane lacks what its candidate and each ancestor dropped, and different candidates may drop one relation.
    Dropped* const first = room(dropped_, end);
    Dropped* last = first;
    for (std::uint32_t i = end - 1; i > 0; --i) {
      Candidate& candidate = candidates[i];
      const std::uint32_t lanes = std::exchange(candidate.lanes, 0);
      candidates[candidate.parent].lanes |= lanes;
      std::uint32_t& all = droppers_[candidate.y][candidate.x];
      *last = {candidate.x, candidate.y, 0};
      last += all == 0 && lanes != 0;
      all |= lanes;
    }
    for (Dropped& one : std::span(first, last)) one.lanes = std::exchange(droppers_[one.y][one.x], 0);
    siblings_.count(orders_, weak, u, v, {first, last}, total);
  }

  int size_;
  Orders<Mask, T> orders_;
  Sieve<Mask, T> sieve_;
  Siblings<Mask, T> siblings_;
  std::vector<Candidate> candidates_;
  std::uint32_t count_ = 0;
  std::uint32_t droppers_[kWidth<Mask>][kWidth<Mask>]{};  // [y][x]: the lanes that drop x < y
  std::vector<Dropped> dropped_;
};

SORTCERT_END_PATH

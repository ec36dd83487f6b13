// A poset less some of its maximal elements, which are *held*. The rest is its core, and has far fewer down-sets.
//
// Once all below a held element is placed, it is *released*: nothing constrains it, and it can be shuffled in anywhere.
// With R(C) the number of elements neither in the core's down-set C nor released by it,
//
//     e(P) = n! * the sum, over the paths through the core's down-sets, of the product of 1 / R(C) along the path.
//
// The whole core, where R is 0, counts as 1.
#pragma once

#include "solver/kernels/generic/block_links.hpp"
#include "solver/kernels/generic/step_links.hpp"

SORTCERT_BEGIN_PATH

constexpr auto kFactorial = [] {
  std::array<Count, kMaxElements + 1> table{1};
  for (int n = 1; n <= kMaxElements; ++n) table[n] = table[n - 1] * n;
  return table;
}();

// Which of some connected parts' members to hold. The minimal ones will do as well, as the maximal ones of the dual.
struct Split {
  std::uint32_t members, held;
  bool dual;

  template <class Mask>
  static Split choose(const Order<Mask>& order, std::uint32_t members) {
    const Split top{members, members & ~order.above.meeting(~0U), false};
    const Split bottom{members, members & ~order.below.meeting(~0U), true};
    // An element with few relations is released early, and so doubles more of the down-sets.
    int lead = 0;
    for (const int x : Members(top.held ^ bottom.held)) {
      const int loose = std::popcount(members) - std::popcount(order.near(x));
      lead += (top.held >> x & 1U) != 0 ? loose : -loose;
    }
    return lead >= 0 ? top : bottom;
  }

  [[nodiscard]] Split holding_at_most(int count) const {
    std::uint32_t fewer = held;
    while (std::popcount(fewer) > count) fewer ^= std::bit_floor(fewer);
    return {members, fewer, dual};
  }
};

// The core's elements are numbered from 0 along a linear extension, and the held ones follow.
template <class Mask>
class Core {
 public:
  static constexpr int kMostHeld = kWidth<Mask> / 2 - 1;
  using Links = std::conditional_t<sizeof(Mask) == 2, StepLinks<Mask>, BlockLinks>;

  // Sets are numbered in a Mask too, so a core that fills it must have a relation.
  template <class Wide>
  static bool fits(const Order<Wide>& whole, Split split) {
    const std::uint32_t core = split.members ^ split.holding_at_most(kMostHeld).held;
    const int spare = kWidth<Mask> - std::popcount(core);
    return spare > 0 || (spare == 0 && (whole.below.meeting(core) & core) != 0);
  }

  // Lists and links the core's down-sets.
  template <class Wide>
  void take(const Order<Wide>& whole, Split split) {
    const std::uint32_t held = split.holding_at_most(kMostHeld).held;
    elements_ = std::popcount(split.members);
    size_ = elements_ - std::popcount(held);
    const Sets<Wide>& below = split.dual ? whole.above : whole.below;
    const Sets<Wide>& above = split.dual ? whole.below : whole.above;
    Row<Mask, kWidth<Wide>> new_below{};
    Row<Mask, kWidth<Wide>> new_above{};
    int next_core = split.dual ? size_ - 1 : 0;
    int next_held = size_;
    for (const int x : Members(held)) label_[next_held++] = x;
    for (const int x : Members(split.members ^ held)) {
      label_[next_core] = x;
      new_below.add(above[x], bit(next_core));
      new_above.add(below[x], bit(next_core));
      next_core += split.dual ? -1 : 1;
    }
    for (int x = 0; x < size_; ++x) {
      order_.below.set(x, new_below[label_[x]]);
      order_.above.set(x, new_above[label_[x]]);
    }
    for (int x = size_; x < elements_; ++x) needs_[x - size_] = new_below[label_[x]];
    links_.link(order_, first_bits(size_));
    release();
  }

  // e(P), in integers. The values of R along a path are distinct, so each division is exact.
  Count extensions() {
    Count* heads = room(heads_, links_.size() + 1);
    heads[0] = 0;
    for (int i = 0; i < links_.size(); ++i) {
      Count head = i == 0 ? kFactorial[elements_] : 0;
      for (int c = 0; c < links_.chains(); ++c) head += heads[links_.below(c, i)];
      heads[i + 1] = head / std::max<Mask>(waiting_[i], 1);
    }
    return heads[links_.size()];
  }

  [[nodiscard]] int elements() const { return elements_; }
  [[nodiscard]] int size() const { return size_; }
  [[nodiscard]] int held() const { return elements_ - size_; }
  [[nodiscard]] int label(int x) const { return label_[x]; }  // in the whole poset
  [[nodiscard]] const Links& links() const { return links_; }
  [[nodiscard]] Pattern giving(int x) const { return can_give(order_, x); }
  [[nodiscard]] Pattern releasing(int m) const { return {needs_[m], needs_[m]}; }  // the m-th held element
  // For each set in order: R, and the held elements that it releases.
  [[nodiscard]] const Mask* waiting() const { return waiting_.data(); }
  [[nodiscard]] const Mask* released() const { return released_.data(); }

 private:
  void release() {
    using V = Vec<Mask>;
    const int size = links_.size();
    Mask* waiting = room(waiting_, size + kLanes<V>);
    Mask* released = room(released_, size + kLanes<V>);
    for (int i = 0; i < size; i += kLanes<V>) {
      const V sets = load<V>(links_.sets() + i);
      V free{};
      for (int m = 0; m < held(); ++m) free |= V((sets & needs_[m]) == needs_[m]) & static_cast<Mask>(bit(m));
      store(released + i, free);
      store(waiting + i, static_cast<Mask>(elements_) - popcount(sets) - popcount(free));
    }
  }

  Order<Mask> order_{};
  Mask needs_[kMostHeld]{};  // what lies below each held element
  int label_[kMaxElements]{};
  int elements_ = 0, size_ = 0;
  Links links_;
  std::vector<Mask> waiting_, released_;
  std::vector<Count> heads_;
};

SORTCERT_END_PATH

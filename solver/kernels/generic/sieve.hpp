// Most covers of a poset P lead to no predecessor in scope. One count shows this for many of them.
//
// The weakest Q with Q + u<v = P is P's diagram less that one edge, and it has the largest sibling Q + v<u. An
// extension of a sibling runs through down-sets of P up to v and again from u on. The down-sets between differ only in
// the *free* elements, neither below v nor above u. Where those are few, their subsets are gone through with no branch.
#pragma once

#include "solver/kernels/generic/orders.hpp"

SORTCERT_BEGIN_PATH

struct Cover {
  int u, v;
  std::uint32_t base, free;  // in the weakest Q: the elements below v, and the free ones
};

template <class Mask, class T>
class Sieve {
 public:
  // The covers among `elements`, less some whose siblings all have fewer than `need` extensions.
  // `lower` has the elements that each one covers.
  std::span<const Cover> run(const Order<Mask>& order, const Sets<Mask>& lower, std::uint32_t elements,
                             const Orders<Mask, T>& orders, T need) {
    const bool counting = sizeof(T) == 4 && orders.direct();
    int counts[kFew + 2]{};
    for (const int v : Members(lower.meeting(elements) & elements)) {
      for (const int u : Members(lower[v] & elements)) {
        const std::uint32_t lows = lower[v] ^ bit(u);
        const std::uint32_t highs = lower.meeting(bit(u)) ^ bit(v);
        const std::uint32_t base = lows | order.above.meeting(lows);
        const std::uint32_t free = orders.all() & ~(base | highs | order.below.meeting(highs) | bit(u) | bit(v));
        const int kind = counting ? std::min(std::popcount(free), kFew + 1) : kFew + 1;
        covers_[kind][counts[kind]++] = {u, v, base, free};
      }
    }
    Cover* end = covers_[kFew + 1] + counts[kFew + 1];
    if constexpr (sizeof(T) == 4) sift<0>(order, orders, counts, need, end);
    return {covers_[kFew + 1], end};
  }

 private:
  static constexpr int kFew = 6;  // with more free elements a cover is seldom ruled out
  // At j: the subsets that hold the j-th free element.
  static constexpr std::uint64_t kHolding[kFew]{0xaaaaaaaaaaaaaaaa, 0xcccccccccccccccc, 0xf0f0f0f0f0f0f0f0,
                                                0xff00ff00ff00ff00, 0xffff0000ffff0000, 0xffffffff00000000};

  template <int kFree>
  void sift(const Order<Mask>& order, const Orders<Mask, T>& orders, const int* counts, T need, Cover*& end) const {
    for (const Cover& cover : std::span(covers_[kFree], counts[kFree])) {
      *end = cover;
      end += largest_sibling<kFree>(order, orders, cover) >= need;
    }
    if constexpr (kFree < kFew) sift<kFree + 1>(order, orders, counts, need, end);
  }

  // There are at most 20 elements, so 64 bits hold it.
  template <int kFree>
  static std::uint64_t largest_sibling(const Order<Mask>& order, const Orders<Mask, T>& orders, const Cover& cover) {
    constexpr int kSubsets = 1 << kFree;
    constexpr int kLow = kFree / 2;  // a subset's slot is the sum of those of its low and its high elements
    std::size_t lows[1 << kLow]{};
    std::size_t highs[kSubsets >> kLow]{};
    std::uint64_t valid = ~std::uint64_t{0};  // a bit for each subset
    int labels[kFree + 1];
    std::uint32_t rest = cover.free;
#pragma GCC unroll 8
    for (int j = 0; j < kFree; ++j, rest &= rest - 1) {
      const int x = std::countr_zero(rest);
      labels[j] = x;
      const std::uint32_t dropped = (order.above[cover.v] >> x & 1U) * order.below[cover.u];
      const std::uint32_t needs = order.below[x] & ~dropped;
#pragma GCC unroll 8
      for (int i = 0; i < j; ++i)
        valid &= (needs >> labels[i] & 1U) != 0 ? kHolding[i] | ~kHolding[j] : ~std::uint64_t{0};
      std::size_t* const slots = j < kLow ? lows : highs;
      const int half = 1 << (j < kLow ? j : j - kLow);
#pragma GCC unroll 8
      for (int i = 0; i < half; ++i) slots[half + i] = slots[i] + orders.slot(bit(x));
    }
    const auto* before = orders.slots() + orders.slot(cover.base);
    const auto* after = before + orders.slot(bit(cover.u) | bit(cover.v));
    std::uint64_t paths[kSubsets];
    std::uint64_t total = 0;
#pragma GCC unroll 128
    for (int i = 0; i < kSubsets; ++i) {
      const std::size_t slot = highs[i >> kLow] + lows[i % (1 << kLow)];
      std::uint64_t sum = before[slot].head;
#pragma GCC unroll 8
      for (int j = 0; j < kFree; ++j) sum += (i >> j & 1) != 0 ? paths[i ^ 1 << j] : 0;
      paths[i] = sum & static_cast<std::uint64_t>(static_cast<std::int64_t>(valid << (63 - i)) >> 63);
      total += paths[i] * after[slot].tail;
    }
    return total;
  }

  // By their number of free elements. A diagram has no triangle, which bounds its edges.
  Cover covers_[kFew + 2][kWidth<Mask> * kWidth<Mask> / 4]{};
};

SORTCERT_END_PATH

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
    std::uint32_t sets[kSubsets];
    std::uint32_t lacking[kSubsets];  // what lies below a member, and is none
    std::size_t slots[kSubsets];
    sets[0] = 0;
    lacking[0] = 0;
    slots[0] = 0;
    std::uint32_t rest = cover.free;
#pragma GCC unroll 8
    for (int j = 0; j < kFree; ++j, rest &= rest - 1) {
      const int x = std::countr_zero(rest);
      const std::uint32_t dropped = (order.above[cover.v] >> x & 1U) * order.below[cover.u];
      const std::uint32_t needs = order.below[x] & cover.free & ~dropped;
#pragma GCC unroll 64
      for (int i = 0; i < 1 << j; ++i) {
        sets[i + (1 << j)] = sets[i] | bit(x);
        slots[i + (1 << j)] = slots[i] + orders.slot(bit(x));
        lacking[i + (1 << j)] = lacking[i] | (needs & ~sets[i]);
      }
    }
    const auto* before = orders.slots() + orders.slot(cover.base);
    const auto* after = before + orders.slot(bit(cover.u) | bit(cover.v));
    std::uint64_t paths[kSubsets];
    std::uint64_t total = 0;
#pragma GCC unroll 128
    for (int i = 0; i < kSubsets; ++i) {
      std::uint64_t sum = before[slots[i]].head;
#pragma GCC unroll 8
      for (int j = 0; j < kFree; ++j) sum += (i >> j & 1) != 0 ? paths[i ^ 1 << j] : 0;
      paths[i] = sum & -static_cast<std::uint64_t>(lacking[i] == 0);
      total += paths[i] * after[slots[i]].tail;
    }
    return total;
  }

  // By their number of free elements. A diagram has no triangle, which bounds its edges.
  Cover covers_[kFew + 2][kWidth<Mask> * kWidth<Mask> / 4]{};
};

SORTCERT_END_PATH

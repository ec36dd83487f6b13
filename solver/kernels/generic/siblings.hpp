// e(Q + v<u) for a batch of posets Q with Q + u<v = P, one to a lane.
//
// An extension of such a sibling runs through down-sets of P up to v and again from u on, so only the down-sets between
// are counted anew. Those of the batch's weakest order are listed, and each counts in the lanes that it is valid in.
#pragma once

#include "solver/kernels/generic/orders.hpp"

SORTCERT_BEGIN_PATH

// A relation x < y of P that some lanes lack.
struct Dropped {
  std::uint32_t ends, upper;  // as sets: x and y, and y alone
  std::uint32_t keepers;      // the lanes that have it
};

template <class Mask, class T>
class Siblings {
 public:
  static constexpr int kBatch = kVectorBytes == 64 && sizeof(T) == 4 ? 16 : 8;
  using Counts = Row<T, kBatch>;

  // `below` has the relations that all lanes share, with `over` above u, and `dropped` each other one of P but u < v.
  void count(const Orders<Mask, T>& orders, const Sets<Mask>& below, std::uint32_t over, int u, int v,
             std::span<const Dropped> dropped, Counts& total) {
    const std::uint32_t base = below[v];
    const std::uint32_t free = orders.all() & ~(base | over | bit(u) | bit(v));
    grid_.list(below, free);
    mark_sets(v, dropped);

    const std::uint32_t ends = bit(u) | bit(v);
    if (orders.direct()) {
      const auto* before = orders.slots() + orders.slot(base);
      const auto* after = before + orders.slot(ends);
      sum_paths<sizeof(T) == 4 ? 4 : 0>(
          total, [=, slots = slots_.data()](int i) { return std::pair(before[slots[i]].head, after[slots[i]].tail); });
    } else {
      sum_paths<0>(total, [&, sets = grid_.sets()](int i) {
        return std::pair(orders.find(sets[i] | base).head, orders.find(sets[i] | base | ends).tail);
      });
    }
  }

 private:
  using V = Vec<std::uint32_t>;

  // Gives each set its slot, and the lanes in which it is a down-set. For x < y, x is u or free, and y is v or free.
  void mark_sets(int v, std::span<const Dropped> dropped) {
    constexpr int kAtOnce = 4;  // vectors; most lattices then take one pass
    static_assert(kAtOnce * kLanes<V> <= Grid<Mask, Counts>::kJunk);
    const int size = grid_.size();
    const std::uint32_t* const sets = grid_.sets();
    std::uint32_t* const slots = room(slots_, size + kAtOnce * kLanes<V>);
    std::uint32_t* const valid = room(valid_, size + kAtOnce * kLanes<V>);
    for (int i = 0; i < size; i += kAtOnce * kLanes<V>) {
      V some[kAtOnce];
      V barred[kAtOnce]{};
      for (int k = 0; k < kAtOnce; ++k) {
        some[k] = load<V>(sets + i + k * kLanes<V>);
        store(slots + i + k * kLanes<V>, Orders<Mask, T>::slot(some[k]));
        some[k] |= bit(v);
      }
      for (const auto [ends, upper, keepers] : dropped) {
        for (int k = 0; k < kAtOnce; ++k) barred[k] |= V((some[k] & ends) == upper) & keepers;
      }
      for (int k = 0; k < kAtOnce; ++k) store(valid + i + k * kLanes<V>, ~barred[k]);
    }
  }

  // `ends(i)` gives the ways to reach the i-th set before v, and to go on from it after u.
  template <int kChains, class Ends>
  void sum_paths(Counts& total, Ends ends) {
    grid_.template with_cells<kChains>([&total, ends, size = grid_.size(), valid = valid_.data()](const auto& cells) {
      using Some = typename Counts::Vector;
      Counts sum{};
      for (int i = 0; i < size; ++i) {
        const auto [entry, exit] = ends(i);
        Counts& own = cells.own(i);
        for (int p = 0; p < Counts::kParts; ++p) {
          Some head = splat<Some>(entry);
          for (int c = cells.chains - 1; c >= 0; --c) head += cells.less(c, i).parts[p];
          head = keep(head, valid[i] >> p * Counts::kStep);
          sum.parts[p] += head * exit;
          own.parts[p] = head;
        }
      }
      total = sum;
    });
  }

  Grid<Mask, Counts> grid_;
  std::vector<std::uint32_t> slots_, valid_;
};

SORTCERT_END_PATH

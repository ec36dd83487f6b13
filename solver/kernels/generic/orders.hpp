// For any set of a poset's elements, the orders of that set (its head) and of the rest (its tail). Both are zero unless
// it is a down-set. Up to 20 elements each set has a slot, and beyond that the down-sets are searched.
#pragma once

#include "solver/kernels/generic/grid.hpp"

SORTCERT_BEGIN_PATH

template <class Mask, class T>
class Orders {
 public:
  struct Ends {
    T head, tail;
  };

  explicit Orders(int elements) : size_(elements) {}

  // Returns e(P), which must fit T.
  T count(const Order<Mask>& order) {
    if (direct()) grow(slots_, slot(all()) + 1);
    Ends* const slots = slots_.data();
#pragma GCC unroll 4
    for (const std::uint32_t used : std::span(used_.data(), direct() ? grid_.size() : 0)) slots[used] = {};

    grid_.list(order.below, all());
    const int size = grid_.size();
    grid_.template with_cells<sizeof(T) == 4 ? 5 : 0>([size](const auto& cells) {
      cells.own(0).head = 1;
      cells.own(size - 1).tail = 1;
      for (int i = 1, j = size - 2; i < size; ++i, --j) {  // both at once, as each waits on its own last sums
        T head = 0;
        T tail = 0;
        for (int c = 0; c < cells.chains; ++c) {
          head += cells.less(c, i).head;
          tail += cells.more(c, j).tail;
        }
        cells.own(i).head = head;
        cells.own(j).tail = tail;
      }
    });
    if (direct()) fill_slots();
    return grid_.cell(0).tail;
  }

  [[nodiscard]] bool direct() const { return sizeof(Mask) == 2 || size_ <= kMostDirect; }
  [[nodiscard]] std::uint32_t all() const { return first_bits(size_); }
  [[nodiscard]] const Ends& find(std::uint32_t set) const { return grid_.find(set); }

  // If direct(). Slots add up for disjoint sets. The skew keeps sets that share their low bits apart in the cache.
  [[nodiscard]] const Ends* slots() const { return slots_.data(); }
  template <class Set>
  static Set slot(Set set) {
    return set + (set >> 7);
  }

 private:
  static constexpr int kMostDirect = 20;

  void fill_slots() {
    using V = Vec<std::uint32_t>;
    const int size = grid_.size();
    std::uint32_t* const used = room(used_, size + kLanes<V>);
    for (int i = 0; i < size; i += kLanes<V>) store(used + i, slot(load<V>(grid_.sets() + i)));
    grid_.template with_cells<0>([=, slots = slots_.data()](const auto& cells) {
#pragma GCC unroll 4
      for (int i = 0; i < size; ++i) slots[used[i]] = cells.own(i);
    });
  }

  int size_;
  Grid<Mask, Ends> grid_;
  std::vector<Ends> slots_;
  std::vector<std::uint32_t> used_;  // the slots of the down-sets
};

SORTCERT_END_PATH

// e(Q + v<u) for a batch of posets Q with Q + u<v = P, one to a lane.
//
// An extension of such a sibling runs through down-sets of P up to v and again from u on, so only the down-sets between
// are counted anew. Those of the batch's weakest order are listed, and each counts in the lanes that it is valid in.
#pragma once

#include "solver/kernels/generic/orders.hpp"

SORTCERT_BEGIN_PATH

// The relation x < y of P is missing in these lanes.
struct Dropped {
  int x, y;
  std::uint32_t lanes;
};

template <class Mask, class T>
class Siblings {
 public:
  static constexpr int kBatch = kVectorBytes == 64 && sizeof(T) == 4 ? 16 : 8;
  using Counts = Row<T, kBatch>;

  // `weak` has the relations that all lanes share, and `dropped` each other one of P but u < v.
  void count(const Orders<Mask, T>& orders, const Order<Mask>& weak, int u, int v, std::span<const Dropped> dropped,
             Counts& total) {
    const std::uint32_t base = weak.below[v] | bit(v);
    const std::uint32_t free = orders.all() & ~(base | weak.above[u] | bit(u));
    if constexpr (sizeof(Mask) > 2) {
      // Free elements mostly have labels close together, and then half the width will do.
      const int shift = std::countr_zero(free) % 32;
      const Window window{{weak.below, free, shift}, {weak.above, free, shift}};
      if (free >> shift >= 0xffff || sizeof(T) > 4)
        return count_in(wide_, orders, window.unshifted(), base, u, v, dropped, total);
      if constexpr (sizeof(T) == 4) count_in(narrow_, orders, window, base, u, v, dropped, total);
    } else {
      count_in(narrow_, orders, {{weak.below, free, 0}, {weak.above, free, 0}}, base, u, v, dropped, total);
    }
  }

 private:
  // An order on the free elements, with labels lowered by `shift`.
  struct Window {
    struct Side {
      const Sets<Mask>& sets;
      std::uint32_t free;
      int shift;

      [[nodiscard]] std::uint32_t lowered(std::uint32_t set) const { return (set & free) >> shift; }
      std::uint32_t operator[](int x) const { return lowered(sets[x + shift]); }
    };
    Side below, above;

    [[nodiscard]] Window unshifted() const { return {{below.sets, below.free, 0}, {above.sets, above.free, 0}}; }
  };

  template <class Narrow>
  struct Between {
    Lattice<Narrow> lattice;
    std::vector<Narrow> columns, numbers;
  };

  template <class Narrow>
  [[gnu::always_inline]] void count_in(Between<Narrow>& between, const Orders<Mask, T>& orders, const Window& window,
                                       std::uint32_t base, int u, int v, std::span<const Dropped> dropped,
                                       Counts& total) {
    using V = typename Packer<Narrow>::Vector;
    Lattice<Narrow>& lattice = between.lattice;
    const std::uint32_t free = window.below.lowered(~0U);
    lattice.list(window, free);
    const int size = lattice.size();
    const Narrow* sets = lattice.sets();

    // Columns: the valid lanes, and then the links of each chain.
    const std::size_t stride = lattice.stride();
    Narrow* columns = lattice.columns(between.columns, 1 + lattice.chains());
    Narrow* next = room(between.numbers, (lattice.chains() + 1) * stride + 2 * kLanes<V>);
    Narrow* from[kWidth<Narrow>];
    for (const int x : Members(free)) {
      from[x] = next;
      next = lattice.select(can_take(window, x), next);
    }
    for (int i = 0; i < size; i += kLanes<V>) {
      const V some = load<V>(sets + i);
      V lanes = ~V{};
      for (const auto [x, y, allowed] : dropped) {  // x is u or free, and y is v or free
        const V top = splat<V>(window.below.lowered(bit(y)));
        lanes &= V((some & static_cast<Narrow>(window.below.lowered(bit(x) | bit(y)))) != top) |
                 static_cast<Narrow>(allowed);
      }
      store(columns + i, lanes);
    }
    for (const int x : Members(free)) {
      lattice.spread(can_give(window, x), from[x], columns + (1 + lattice.chain_of(x)) * stride);
    }

    Counts* heads = room(heads_, size + 1);
    heads[0] = Counts{};
    orders.with_find([&](auto find) {
      const auto* slots = orders.slots();
      const int shift = window.below.shift;
      with_count<sizeof(T) == 4 && sizeof(Narrow) == 2 && decltype(find)::kDirect, 0>(
          lattice.chains(), [=, &total](auto chains) {
            using Some = typename Counts::Vector;
            Counts sum{};
            for (int i = 0; i < size; ++i) {
              const auto [before, after] = find.both(std::uint32_t{sets[i]} << shift, base ^ bit(v), base | bit(u));
              const T entry = slots[before].head;
              const T exit = slots[after].tail;
              for (int p = 0; p < Counts::kParts; ++p) {
                Some head = splat<Some>(entry);
                for (int c = chains; c > 0; --c) head += heads[columns[c * stride + i]].parts[p];
                head = keep(head, columns[i] >> p * Counts::kStep);
                heads[i + 1].parts[p] = head;
                sum.parts[p] += head * exit;
              }
            }
            total = sum;
          });
    });
  }

  Between<std::uint16_t> narrow_;
  Between<std::uint32_t> wide_;
  std::vector<Counts> heads_;
};

SORTCERT_END_PATH

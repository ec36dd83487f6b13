// For any set of a poset's elements, the orders of that set (its head) and of the rest (its tail). Both are zero unless
// it is a down-set. Up to 20 elements each set has a slot, and beyond that the down-sets are searched.
#pragma once

#include "solver/kernels/generic/lattice.hpp"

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
    if (direct()) {
      grow(slots_, slot(all()) + 1);
      for (const Mask set : std::span(lattice_.sets(), lattice_.size())) slots_[slot(set)] = {};
    }
    lattice_.list(order, all());
    if (!direct()) std::fill_n(room(slots_, lattice_.size() + 1), lattice_.size() + 1, Ends{});
    const int size = lattice_.size();
    const std::size_t stride = lattice_.stride();
    const std::size_t half = lattice_.chains() * stride;
    Mask* const less = room(neighbours_, 2 * half);
    list_neighbours(less, less + half);

    Ends* const slots = slots_.data();
    const Mask* const sets = lattice_.sets();
    slots[find(0)].head = 1;
    slots[find(all())].tail = 1;
    with_find([&](auto find) {
      with_count<sizeof(T) == 4 && decltype(find)::kDirect>(lattice_.chains(), [=](auto chains) {
        for (int i = 1, j = size - 2; i < size; ++i, --j) {  // both at once, as each waits on its own last sums
          T head = 0;
          T tail = 0;
          for (int c = 0; c < chains; ++c) {
            head += slots[find(less[c * stride + i])].head;
            tail += slots[find(less[half + c * stride + j])].tail;
          }
          slots[find(sets[i])].head = head;
          slots[find(sets[j])].tail = tail;
        }
      });
    });
    return slots[find(0)].tail;
  }

  [[nodiscard]] bool direct() const { return sizeof(Mask) == 2 || size_ <= 20; }
  [[nodiscard]] const Ends* slots() const { return slots_.data(); }
  [[nodiscard]] std::uint32_t all() const { return first_bits(size_); }
  // If direct(). Slots add up for disjoint sets. The skew keeps sets that share their low bits apart in the cache.
  static std::size_t slot(std::uint32_t set) { return set + (set >> 7); }

  // Calls `body` with the function from a set to its slot.
  template <class Body>
  void with_find(Body body) const {
    if constexpr (sizeof(Mask) > 2) {
      if (!direct()) return body(Searching{this});
    }
    body(Direct{});
  }

 private:
  struct Direct {
    static constexpr bool kDirect = true;
    std::size_t operator()(std::uint32_t set) const { return slot(set); }
    // The slots of `set` joined with each of two sets that it does not meet.
    [[nodiscard]] std::array<std::size_t, 2> both(std::uint32_t set, std::uint32_t one, std::uint32_t other) const {
      return {slot(set) + slot(one), slot(set) + slot(other)};
    }
  };
  struct Searching {
    static constexpr bool kDirect = false;
    const Orders* orders;
    std::size_t operator()(std::uint32_t set) const { return orders->find(set); }
    [[nodiscard]] std::array<std::size_t, 2> both(std::uint32_t set, std::uint32_t one, std::uint32_t other) const {
      return {orders->find(set | one), orders->find(set | other)};
    }
  };

  [[nodiscard]] std::size_t find(std::uint32_t set) const {
    if (direct()) return slot(set);
    const std::span sets(lattice_.sets(), lattice_.size());
    const auto at = std::ranges::lower_bound(sets, set);
    return at != sets.end() && *at == set ? at - sets.begin() : sets.size();
  }

  // For each chain and set: the set less its last element of that chain, and the set with the next one. Where there is
  // none, the set itself, whose own count is still zero when that is read.
  void list_neighbours(Mask* less, Mask* more) const {
    using V = typename Packer<Mask>::Vector;
    const std::size_t stride = lattice_.stride();
    Mask members[kWidth<Mask>]{};
    for (int x = 0; x < size_; ++x) members[lattice_.chain_of(x)] |= bit(x);
    for (int c = 0; c < lattice_.chains(); ++c) {
      for (std::size_t i = 0; i < stride; i += kLanes<V>) {
        const V sets = load<V>(lattice_.sets() + i);
        V lower = (sets & members[c]) >> 1;
        for (int shift = 1; shift < kWidth<Mask>; shift *= 2) lower |= lower >> shift;
        store(less + c * stride + i, sets & ~(members[c] & ~lower));
        const V missing = ~sets & members[c];
        store(more + c * stride + i, sets | (missing & -missing));
      }
    }
  }

  int size_;
  Lattice<Mask> lattice_;
  std::vector<Mask> neighbours_;
  std::vector<Ends> slots_;
};

SORTCERT_END_PATH

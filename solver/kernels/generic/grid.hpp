// A number, or a row of them, for each down-set of a poset, laid out so that neighbours need no links.
//
// Cover the poset with chains. A down-set holds the first few elements of each, and those counts are the digits of its
// *cell*. So one element of a chain more or less is a fixed stride away. Each digit has one value to spare, and cells
// of no down-set hold zero, so no step needs a test. Where that grid would be too large, the sets are searched.
#pragma once

#include "solver/kernels/generic/chains.hpp"

SORTCERT_BEGIN_PATH

template <class Mask, class Cell>
class Grid {
 public:
  static constexpr int kJunk = 64;

  // Lists the down-sets of the order on `free`, in rising order, with all cells zero.
  void list(const Sets<Mask>& below, std::uint32_t free) {
    clear();
    const std::uint64_t bytes = cover_with_chains(below, free);
    const std::uint32_t origin = strides_[std::max(chains_ - 1, 0)];
    list_sets(below, free, origin);
    strided_ = bytes <= kMostBytes;
    if (!strided_) [[unlikely]] {
      for (int i = 0; i < size_; ++i) lists_[0].places[i] = (i + 1) * sizeof(Cell);
    }
    room(table_, strided_ ? (origin + bytes) / sizeof(Cell) + 1 : size_ + 1);
  }

  // Calls `body` with a view that has the number of `chains`, and for the i-th set its own(i) cell and those of the
  // sets with one element of chain c less(c, i) or more(c, i).
  // For speed their number is a constant where it is at most kUsual or a little more, and then some may be empty.
  template <int kUsual, class Body>
  void with_cells(Body body) {
    if (!strided_) [[unlikely]] {
      return body(Searched{.grid = this, .chains = chains_});
    }
    static_assert(kUsual + 2 <= kMostUnrolled);
    if constexpr (kUsual > 0) {
      if (chains_ <= kUsual) return body(strided(std::integral_constant<int, kUsual>{}));
      if (chains_ <= kUsual + 2) return body(strided(std::integral_constant<int, kUsual + 2>{}));
    }
    body(strided(chains_));
  }

  // Zero unless `set` is a down-set.
  [[nodiscard]] const Cell& find(std::uint32_t set) const {
    const std::span all(sets(), size_);
    const auto found = std::ranges::lower_bound(all, set);
    return found != all.end() && *found == set ? cell(found - all.begin()) : kNone;
  }

  [[nodiscard]] const Cell& cell(std::size_t i) const { return table_[lists_[0].places[i] / sizeof(Cell)]; }
  [[nodiscard]] const std::uint32_t* sets() const { return lists_[0].sets.data(); }  // and kJunk more words
  [[nodiscard]] int size() const { return size_; }

 private:
  static constexpr std::uint64_t kMostBytes = 1 << 21;
  static constexpr int kMostUnrolled = 8;  // chains
  static constexpr Cell kNone{};
  using Pack = Packer<std::uint32_t>;
  using V = Pack::Vector;
  static constexpr int kStep = kLanes<V>;

  static constexpr int kGroup = std::max(std::countr_zero(static_cast<unsigned>(kStep)), 1);  // elements
  static constexpr int kParts = (1 << kGroup) / kStep;

  // A lane for each subset of a few elements.
  struct Group {
    V sets[kParts], closures[kParts], places[kParts];
    std::uint32_t members, lanes;
  };

  static constexpr std::size_t kRun = 256;  // entries that are extended between two checks for room

  struct List {
    std::vector<std::uint32_t> sets;
    std::vector<std::uint32_t> places;  // of each set's cell, in bytes

    // For a run of entries more.
    void make_room(std::size_t size) {
      const std::size_t need = size + (kRun << kGroup) + kJunk;
      if (need <= places.size()) return;
      if (size > kMaxListedDownSets) too_wide();
      room(sets, need);
      room(places, need);
    }
  };

  static Cell& at(char* table, std::uint32_t place) { return *reinterpret_cast<Cell*>(table + place); }

  template <class Number>
  struct Strided {
    Number chains;
    const std::uint32_t* places;
    char* table;
    char* lower[kMaxElements];
    char* higher[kMaxElements];

    [[nodiscard]] Cell& own(int i) const { return at(table, places[i]); }
    [[nodiscard]] const Cell& less(int c, int i) const { return at(lower[c], places[i]); }
    [[nodiscard]] const Cell& more(int c, int i) const { return at(higher[c], places[i]); }
  };

  // Where a set has no such neighbour this finds the set itself, whose cell is still zero when that is read.
  struct Searched {
    Grid* grid;
    int chains;

    [[nodiscard]] Cell& own(int i) const { return grid->table_[i + 1]; }
    [[nodiscard]] const Cell& less(int c, int i) const {
      return grid->find(grid->sets()[i] ^ std::bit_floor(grid->sets()[i] & grid->members_[c]));
    }
    [[nodiscard]] const Cell& more(int c, int i) const {
      const std::uint32_t missing = ~grid->sets()[i] & grid->members_[c];
      return grid->find(grid->sets()[i] | (missing & -missing));
    }
  };

  template <class Number>
  Strided<Number> strided(Number chains) {
    Strided<Number> view;
    view.chains = chains;
    view.places = lists_[0].places.data();
    view.table = reinterpret_cast<char*>(table_.data());
    for (int c = 0; c < chains; ++c) {
      view.lower[c] = view.table - strides_[c];
      view.higher[c] = view.table + strides_[c];
    }
    return view;
  }

  void clear() {
    char* const table = reinterpret_cast<char*>(table_.data());
    const std::uint32_t* const places = lists_[0].places.data();
#pragma GCC unroll 4
    for (const std::uint32_t place : std::span(places, size_)) at(table, place) = Cell{};
  }

  // Returns the bytes of the grid.
  std::uint64_t cover_with_chains(const Sets<Mask>& below, std::uint32_t free) {
    std::fill_n(strides_, kMostUnrolled, 0);
    std::uint64_t stride = sizeof(Cell);
    std::uint64_t bytes = 2 * stride;  // if the chain in hand ended here
    chains_ = cover(below, free, members_, [&](int x, int chain, std::uint64_t ends) {
      stride_of_[x] = static_cast<std::uint32_t>(stride);
      strides_[chain] = static_cast<std::uint32_t>(stride);
      bytes += stride;
      stride ^= (stride ^ bytes) & ends;
      bytes += bytes & ends;
    });
    return stride;
  }

  // Takes the lowest few elements from `rest`.
  void take_group(const Sets<Mask>& below, std::uint32_t free, std::uint32_t& rest, Group& taken) const {
    Group group;
    for (int p = 0; p < kParts; ++p) {
      group.sets[p] = V{};
      group.closures[p] = V{};
      group.places[p] = V{};
    }
    group.members = rest;
    group.lanes = 0;
#pragma GCC unroll 4
    for (int j = 0; j < kGroup; ++j) {
      const std::uint32_t own = rest & -rest;
      const int x = std::countr_zero(rest) % kWidth<Mask>;
      rest ^= own;
      group.lanes = own != 0 ? first_bits(2 << j) : group.lanes;
      for (int p = 0; p < kParts; ++p) {
        const V holds = V(((iota<V>() + p * kStep) & bit(j)) != 0);
        group.sets[p] |= holds & own;
        group.closures[p] |= holds & ((below[x] & free) | own);
        group.places[p] += holds & stride_of_[x];
      }
    }
    group.members ^= rest;
    taken = group;
  }

  // From the top down, a group at a time. An entry is a choice among the groups so far, with all that lies below it.
  void list_sets(const Sets<Mask>& below, std::uint32_t free, std::uint32_t origin) {
    Group groups[kMaxElements / kGroup + 1];
    const int count = (std::popcount(free) + kGroup - 1) / kGroup;
    std::uint32_t rest = free;
    for (int g = 0; g < count; ++g) take_group(below, free, rest, groups[g]);
    lists_[count % 2].make_room(0);
    lists_[count % 2].sets[0] = 0;
    lists_[count % 2].places[0] = origin;
    std::size_t size = 1;
    for (int g = count - 1; g >= 0; --g) size = extend(lists_[1 - g % 2], size, groups[g], lists_[g % 2]);
    size_ = static_cast<int>(size);
  }

  // Returns the size of the new list.
  static std::size_t extend(const List& old, std::size_t size, const Group& any, List& list) {
    const Group group = any;
    const std::uint32_t* const old_sets = old.sets.data();
    const std::uint32_t* const old_places = old.places.data();
    std::size_t end = 0;
    for (std::size_t i = 0; i < size;) {
      list.make_room(end);
      std::uint32_t* const sets = list.sets.data();
      std::uint32_t* const places = list.places.data();
      for (const std::size_t stop = std::min(size, i + kRun); i < stop; ++i) {
        for (int p = 0; p < kParts; ++p) {
          const V closures = group.closures[p] | old_sets[i];
          const std::uint32_t lanes = Pack::equal(closures & group.members, group.sets[p]) & group.lanes >> p * kStep;
          const V new_sets = Pack::compress(closures, lanes);
          const V new_places = Pack::compress(group.places[p] + old_places[i], lanes);
          store(sets + end, new_sets);
          store(places + end, new_places);
          end += std::popcount(lanes);
        }
      }
    }
    return end;
  }

  int chains_ = 0;
  std::uint32_t members_[kMaxElements]{};
  std::uint32_t strides_[kMaxElements]{};    // in bytes
  std::uint32_t stride_of_[kMaxElements]{};  // by element
  bool strided_ = true;
  int size_ = 0;
  List lists_[2];  // the first has the down-sets
  std::vector<Cell> table_;
};

SORTCERT_END_PATH

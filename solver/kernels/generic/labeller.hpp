// Relabels a batch of posets by colour, one poset to a lane of 16 bits.
//
// An invariant picks between a poset and its dual, two rounds of colour refinement tell the elements apart, and the
// key is the poset with its elements sorted by colour. A set of more than 16 elements takes two *planes*.
#pragma once

#include "solver/kernels/generic/row.hpp"

SORTCERT_BEGIN_PATH

template <class Mask>
class Labeller {
  using Short = std::uint16_t;
  using V = Vec<Short>;
  static constexpr int kPlanes = kWidth<Mask> / 16;

 public:
  static constexpr int kBatch = kLanes<V>;

  // For each lane, two sets of elements that get colours of their own, and which way to turn on a tie.
  struct Marks {
    Short odd[kPlanes][kBatch], even[kPlanes][kBatch], dual[kBatch];

    void set(int lane, Mask odd_marks, Mask even_marks, bool dual_on_tie) {
      for (int p = 0; p < kPlanes; ++p) {
        odd[p][lane] = odd_marks >> 16 * p;
        even[p][lane] = even_marks >> 16 * p;
      }
      dual[lane] = dual_on_tie ? 0xffff : 0;
    }
  };

  explicit Labeller(int elements) : size_(elements), width_(key_words(elements)) {
    for (int x = 0; x < 16; ++x) bits_[x] = splat<V>(bit(x));
  }

  void run(const Sets<Mask>* posets, const Marks& marks) {
    transpose(posets);
    orient(load<V>(marks.dual));
    each_element([&](int x, int plane, V own) {
      colour_[x] = add_where(colour_[x], load<V>(marks.odd[plane]), own, splat<V>(0xf373));
      colour_[x] = add_where(colour_[x], load<V>(marks.even[plane]), own, splat<V>(0x527f));
    });
    refine();
    refine();
    rank();
    relabel();
  }

  void read_key(int lane, Word* key) const {
    for (std::size_t i = 0; i < width_; ++i) key[i] = packed_[2 * i][lane] | Word{packed_[2 * i + 1][lane]} << 16;
  }

  // The lanes with an open cell, or with a tie between the poset and its dual.
  [[nodiscard]] std::uint32_t unsettled() const { return nonzero(open_[0] | open_[kPlanes - 1] | tied_); }
  [[nodiscard]] bool tied(int lane) const { return tied_[lane] != 0; }
  // Of the cells that are not all twins, the one of least colour.
  [[nodiscard]] std::uint32_t open_cell(int lane) const { return read(open_, lane); }
  [[nodiscard]] bool twins(int lane, int x, int y) const { return read(near_[x], lane) == read(near_[y], lane); }

 private:
  static constexpr int kMost = kWidth<Mask>;
  using Set = V[kPlanes];

  static std::uint32_t read(const Set& set, int lane) {
    std::uint32_t members = 0;
    for (int p = 0; p < kPlanes; ++p) members |= std::uint32_t{set[p][lane]} << 16 * p;
    return members;
  }

  static V size_of(const Set& set) {
    V size{};
    for (const V plane : set) size += popcount(plane);
    return size;
  }

  static V mix(V x) {
    x *= 0x352d;
    x ^= x >> 7;
    x *= 0xa68b;
    return x ^ x >> 9;
  }

  // Calls `body` with each element, its plane, and its bit there. Each plane but the last is full.
  template <class Body>
  [[gnu::always_inline]] void each_element(Body body) const {
#pragma GCC unroll 16
    for (int x = 0; x < 16 * (kPlanes - 1); ++x) body(x, 0, bits_[x]);
    for (int x = 16 * (kPlanes - 1); x < size_; ++x) body(x, kPlanes - 1, bits_[x - 16 * (kPlanes - 1)]);
  }

  template <int kOffset, std::size_t... kLane>
  static V alternate(V first, V second, std::index_sequence<kLane...> /*lanes*/) {
    return __builtin_shufflevector(first, second, (2 * kLane + kOffset)...);
  }

  // From a poset to a vector to an element to a vector. Each round moves one bit of the index from bottom to top.
  void transpose(const Sets<Mask>* posets) {
    constexpr int kCount = kMost * kPlanes;
    constexpr int kRounds = std::countr_zero(static_cast<unsigned>(kCount));
    V rounds[2][kCount];
    std::memcpy(rounds[0], posets, sizeof rounds[0]);
#pragma GCC unroll 6
    for (int round = 0; round < kRounds; ++round) {
      const V* from = rounds[round % 2];
      V* to = rounds[1 - round % 2];
      for (int i = 0; i < kCount / 2; ++i) {
        to[i] = alternate<0>(from[2 * i], from[2 * i + 1], std::make_index_sequence<kBatch>{});
        to[kCount / 2 + i] = alternate<1>(from[2 * i], from[2 * i + 1], std::make_index_sequence<kBatch>{});
      }
    }
    for (int x = 0; x < size_; ++x) {
      for (int p = 0; p < kPlanes; ++p) below_[x][p] = rounds[kRounds % 2][x * kPlanes + p];
    }
  }

  // Fills above_, turns each poset the way that its class prefers, and gives the first colours.
  void orient(V dual_on_tie) {
    V straight{};
    V turned{};
    V turned_colour[kMost];
    for (int x = 0; x < size_; ++x) {
      Set above{};
      const V own = bits_[x % 16];
      each_element(
          [&](int y, int plane, V its) { above[plane] = add_where(above[plane], below_[y][x / 16], own, its); });
      for (int p = 0; p < kPlanes; ++p) {
        above_[x][p] = above[p];
        near_[x][p] = above[p] | below_[x][p];
      }
      const V low = size_of(below_[x]);
      const V high = size_of(above);
      colour_[x] = mix(low * 37 + high + 0x1234);
      turned_colour[x] = mix(high * 37 + low + 0x1234);
      straight += colour_[x];
      turned += turned_colour[x];
    }
    tied_ = V(straight == turned);
    const V turn = V(turned < straight) | (tied_ & dual_on_tie);
    for (int x = 0; x < size_; ++x) {
      for (int p = 0; p < kPlanes; ++p) {
        below_[x][p] ^= near_[x][p] & turn;
        above_[x][p] ^= near_[x][p] & turn;
      }
      colour_[x] ^= (colour_[x] ^ turned_colour[x]) & turn;
    }
  }

  void refine() {
    V next[kMost];
    for (int x = 0; x < size_; ++x) {
      V low{};
      V high{};
      each_element([&](int y, int plane, V its) {
        low = add_where(low, below_[x][plane], its, colour_[y]);
        high = add_where(high, above_[x][plane], its, colour_[y]);
      });
      next[x] = mix(colour_[x] * 5 + low * 0x79b1 + (high ^ high >> 5));
    }
    for (int x = 0; x < size_; ++x) colour_[x] = next[x];
  }

  // Sorts the elements by colour into ranks_, and finds the open cell.
  void rank() {
    // The size of the down-set leads, which makes the order a linear extension.
    constexpr int kSizeBits = kPlanes == 1 ? 4 : 5;
    for (int x = 0; x < size_; ++x) colour_[x] = size_of(below_[x]) << (16 - kSizeBits) | colour_[x] >> kSizeBits;
    for (int x = 0; x < size_; ++x) ranks_[x] = splat<V>(size_ - 1 - x);  // until shown otherwise, after all later ones
    V least = ~V{};
    V any{};
    for (int x = 0; x < size_; ++x) {
      const V colour = colour_[x];
      V place = ranks_[x];
      V clash{};
      for (int y = 0; y < x; ++y) {
        const auto earlier = colour_[y] <= colour;
        place = earlier ? place + 1 : place;
        ranks_[y] = earlier ? ranks_[y] - 1 : ranks_[y];
        // Twins are just the elements that are comparable with the same others.
        const V unlike = (near_[x][0] ^ near_[y][0]) | (near_[x][kPlanes - 1] ^ near_[y][kPlanes - 1]);
        clash |= colour_[y] == colour ? unlike : V{};
      }
      ranks_[x] = place;
      const V bound = clash != 0 ? colour : least;
      least = bound < least ? bound : least;
      any |= clash;
    }
    Set cell{};
    each_element([&](int x, int plane, V own) { cell[plane] |= colour_[x] == least ? own : V{}; });
    for (int p = 0; p < kPlanes; ++p) open_[p] = any != 0 ? cell[p] : V{};
  }

  void relabel() {
    for (std::size_t i = 0; i <= 2 * width_; ++i) packed_[i] = V{};
    V labels[kMost];  // as single bits
    V rows[kMost];
    // Only elements of a later rank can lie above a plane's first.
    for (int plane = 0; 16 * plane + 1 < size_; ++plane) {
      for (int x = 0; x < size_; ++x) {
        V label = ranks_[x] >> 4 == static_cast<Short>(plane) ? bits_[0] : V{};
        for (int shift = 1; shift < 16; shift *= 2)
          label = (ranks_[x] & static_cast<Short>(shift)) != 0 ? label << shift : label;
        labels[x] = label;
      }
      for (int x = 0; x < size_; ++x) {
        V row{};
        each_element([&](int y, int p, V its) { row = add_where(row, below_[x][p], its, labels[y]); });
        rows[x] = row;
      }
      for (int v = 16 * plane + 1; v < size_; ++v) {
        V row{};
        each_element(
            [&](int x, int /*plane*/, V /*own*/) { row |= ranks_[x] == static_cast<Short>(v) ? rows[x] : V{}; });
        const int place = v * (v - 1) / 2 + 16 * plane;
        packed_[place / 16] |= row << place % 16;
        packed_[place / 16 + 1] |= row >> 1 >> (15 - place % 16);
      }
    }
  }

  alignas(kVectorBytes) V bits_[16];
  Set below_[kMost], above_[kMost], near_[kMost], open_;
  V colour_[kMost], ranks_[kMost], tied_;
  V packed_[2 * key_words(kMost) + 1];
  int size_;
  std::size_t width_;
};

SORTCERT_END_PATH

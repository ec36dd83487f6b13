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
    // Batcher's merge exchange.
    const int top = static_cast<int>(std::bit_ceil(static_cast<unsigned>(elements))) / 2;
    for (int p = top; p > 0; p /= 2) {
      for (int q = 2 * top, gap = p, side = 0; q > p; side = p) {
        for (int x = 0; x + gap < elements; ++x) {
          if ((x & p) == side) network_.push_back({.first = x, .second = x + gap});
        }
        q /= 2;
        gap = q - p;
      }
    }
  }

  void run(const Sets<Mask>* posets, const Marks& marks) {
    transpose(posets);
    orient(load<V>(marks.dual));
    each_element([&](int x, int plane, V own) {
      colour_[x] += V((load<V>(marks.odd[plane]) & own) == own) & 0xf373;
      colour_[x] += V((load<V>(marks.even[plane]) & own) == own) & 0x527f;
    });
    spell_out();
    refine();
    refine();
    sort();
    pack();
  }

  void read_key(int lane, Word* key) const {
    for (std::size_t i = 0; i < width_; ++i) key[i] = words_[i][lane];
  }

  // The lanes with an open cell, or with a tie between the poset and its dual.
  [[nodiscard]] std::uint32_t unsettled() const { return nonzero(open_[0] | open_[kPlanes - 1] | tied_); }
  [[nodiscard]] bool tied(int lane) const { return tied_[lane] != 0; }
  // Of the cells that are not all twins, the one of least colour.
  [[nodiscard]] std::uint32_t open_cell(int lane) const { return read(open_, lane); }
  [[nodiscard]] bool twins(int lane, int x, int y) const { return read(near_[x], lane) == read(near_[y], lane); }

 private:
  static constexpr int kMost = kWidth<Mask>;
  static constexpr int kMostExchanges = kPlanes == 1 ? 63 : 191;
  static constexpr int kAtOnce = 4;  // elements whose sums stay in registers
  using Set = V[kPlanes];

  struct Exchange {
    int first, second;
  };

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

  template <int kOffset, std::size_t... kLane>
  static V interleave(V first, V second, std::index_sequence<kLane...> /*lanes*/) {
    return __builtin_shufflevector(first, second, (kLane % 2 * kBatch + kLane / 2 + kOffset)...);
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
    std::memcpy(below_, rounds[kRounds % 2], sizeof below_);
  }

  // In each lane, to[x] holds y just if from[y] holds x. Each round swaps the corners of squares of one size.
  static void reverse(const Set* from, Set* to) {
    constexpr Short kLowHalves[]{0x5555, 0x3333, 0x0f0f, 0x00ff};
    for (int block = 0; block < kPlanes * kPlanes; ++block) {
      V rows[16];
#pragma GCC unroll 16
      for (int y = 0; y < 16; ++y) rows[y] = from[block / kPlanes * 16 + y][block % kPlanes];
#pragma GCC unroll 32
      for (int i = 0; i < 4 * 8; ++i) {
        const int gap = 1 << i / 8;
        const int y = i % 8 / gap * 2 * gap + i % gap;
        const V change = (rows[y] >> gap ^ rows[y + gap]) & kLowHalves[i / 8];
        rows[y] ^= change << gap;
        rows[y + gap] ^= change;
      }
#pragma GCC unroll 16
      for (int x = 0; x < 16; ++x) to[block % kPlanes * 16 + x][block / kPlanes] = rows[x];
    }
  }

  // Fills above_, turns each poset the way that its class prefers, and gives the first colours.
  void orient(V dual_on_tie) {
    V straight{};
    V turned{};
    V turned_colour[kMost];
    V highs[kMost];
    reverse(below_, above_);
    for (int x = 0, size = size_; x < size; ++x) {
      const V low = size_of(below_[x]);
      const V high = size_of(above_[x]);
      lows_[x] = low;
      highs[x] = high;
      colour_[x] = mix(low * 37 + high + 0x1234);
      turned_colour[x] = mix(high * 37 + low + 0x1234);
      straight += colour_[x];
      turned += turned_colour[x];
    }
    tied_ = V(straight == turned);
    const V turn = V(turned < straight) | (tied_ & dual_on_tie);
    for (int x = 0, size = size_; x < size; ++x) {
      for (int p = 0; p < kPlanes; ++p) {
        const V near = below_[x][p] | above_[x][p];
        near_[x][p] = near;
        below_[x][p] ^= near & turn;
        above_[x][p] ^= near & turn;
      }
      colour_[x] ^= (colour_[x] ^ turned_colour[x]) & turn;
      lows_[x] ^= (lows_[x] ^ highs[x]) & turn;
    }
  }

  void spell_out() {
    for (int first = 0, size = size_; first < size; first += kAtOnce) {
      V sets[kAtOnce];
      for (int i = 0; i < kAtOnce; ++i) sets[i] = above_[first + i][0];
      for (int y = 0; y < size; ++y) {
        if (kPlanes > 1 && y == 16) {
          for (int i = 0; i < kAtOnce; ++i) sets[i] = above_[first + i][kPlanes - 1];
        }
        const V own = bits_[y % 16];
        for (int i = 0; i < kAtOnce; ++i) less_[first + i][y] = V((sets[i] & own) == own);
      }
    }
  }

  void refine() {
    V next[kMost];
    const int size = size_;
    for (int first = 0; first < size; first += kAtOnce) {
      V low[kAtOnce]{};
      V high[kAtOnce]{};
      for (int y = 0; y < size; ++y) {
        const V colour = colour_[y];
        for (int i = 0; i < kAtOnce; ++i) {
          low[i] += colour & less_[y][first + i];
          high[i] += colour & less_[first + i][y];
        }
      }
#pragma GCC unroll 4
      for (int i = 0; i < kAtOnce; ++i) {
        next[first + i] = mix(colour_[first + i] * 5 + low[i] * 0x79b1 + (high[i] ^ high[i] >> 5));
      }
    }
    for (int x = 0; x < size; ++x) colour_[x] = next[x];
  }

  static void swap_where(V lanes, Set& one, Set& other) {
    for (int p = 0; p < kPlanes; ++p) {
      const V first = one[p];
      const V second = other[p];
      one[p] = first ^ ((first ^ second) & lanes);
      other[p] = second ^ ((first ^ second) & lanes);
    }
  }

  // Sorts the elements by colour: first the rows of above_, which are the columns of below_, and then the rows of that.
  // Finds the open cell too.
  void sort() {
    // The size of the down-set leads, which makes the order a linear extension.
    constexpr int kSizeBits = kPlanes == 1 ? 4 : 5;
    const int size = size_;
    V sorted[kMost];
    for (int x = 0; x < size; ++x) {
      colour_[x] = lows_[x] << (16 - kSizeBits) | colour_[x] >> kSizeBits;
      sorted[x] = colour_[x];
    }
    V swapped[kMostExchanges];
    const std::span<const Exchange> network = network_;
    for (std::size_t i = 0; i < network.size(); ++i) {
      const auto [x, y] = network[i];
      const V first = sorted[x];
      const V second = sorted[y];
      const V lesser = first < second ? first : second;
      const V lanes = V(lesser == second);
      sorted[x] = lesser;
      sorted[y] = first > second ? first : second;
      swapped[i] = lanes;
      swap_where(lanes, above_[x], above_[y]);
    }
    reverse(above_, below_);
    for (std::size_t i = 0; i < network.size(); ++i) {
      const auto [x, y] = network[i];
      swap_where(swapped[i], below_[x], below_[y]);
    }

    V least{};
    V any{};
    for (int x = size - 1; x > 0; --x) {
      V unlike{};
      for (int p = 0; p < kPlanes; ++p) unlike |= (below_[x][p] ^ below_[x - 1][p]) | (above_[x][p] ^ above_[x - 1][p]);
      const V clash = V(sorted[x] == sorted[x - 1]) & V(unlike != 0);
      least ^= (least ^ sorted[x]) & clash;
      any |= clash;
    }
    Set cell{};
    each_element([&](int x, int plane, V own) { cell[plane] |= own & V(colour_[x] == least); });
    for (int p = 0; p < kPlanes; ++p) open_[p] = cell[p] & any;
  }

  // Rows past the last element are empty.
  void pack() {
    V packed[2 * key_words(kMost) + 1]{};
#pragma GCC unroll 32
    for (int v = 1; v < kMost; ++v) {
      for (int plane = 0; 16 * plane < v; ++plane) {
        const int place = v * (v - 1) / 2 + 16 * plane;
        packed[place / 16] |= below_[v][plane] << place % 16;
        packed[place / 16 + 1] |= below_[v][plane] >> 1 >> (15 - place % 16);
      }
    }
    for (std::size_t i = 0; i < width_; ++i) {
      store(&words_[i][0], interleave<0>(packed[2 * i], packed[2 * i + 1], std::make_index_sequence<kBatch>{}));
      store(&words_[i][kBatch / 2],
            interleave<kBatch / 2>(packed[2 * i], packed[2 * i + 1], std::make_index_sequence<kBatch>{}));
    }
  }

  alignas(kVectorBytes) V bits_[16];
  Set below_[kMost], above_[kMost], near_[kMost], open_;
  V less_[kMost][kMost + 1]{};  // all bits where x < y. A row is odd in length, to spread a column over the cache
  V colour_[kMost]{}, tied_;
  V lows_[kMost];  // how many elements lie below each
  Word words_[key_words(kMost)][kBatch];
  std::vector<Exchange> network_;  // sorts any list of colours
  int size_;
  std::size_t width_;
};

SORTCERT_END_PATH

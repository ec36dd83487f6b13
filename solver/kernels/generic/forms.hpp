// Exact keys for a batch of posets, one poset to a lane.
//
// An invariant picks between a poset and its dual, two rounds of colour refinement tell the elements apart, and the
// key is the poset with its elements sorted by colour. Where a cell is left that is not all twins, each of its members
// is marked in turn and the least key wins. Posets too symmetric for that go to representative(). Every choice
// depends on the class alone, and a key is always a true relabelling, so a chance clash of colours costs only time.
#pragma once

template <class Mask>
class Forms {
 public:
  explicit Forms(int elements) : size_(elements), width_(key_words(elements)) {
    for (int x = 0; x < kWidth<Mask>; ++x) bits_[x] = splat<V>(bit(x));
  }

  // `fetch(i, sets)` writes the i-th poset.
  template <class Fetch>
  void run(std::size_t count, Fetch fetch, Keys& keys) {
    keys.width = width_;
    keys.words.resize(count * width_);
    jobs_.clear();
    symmetric_.clear();
    for (std::size_t first = 0; first < count; first += kBatch) {
      const int lanes = static_cast<int>(std::min<std::size_t>(kBatch, count - first));
      for (int lane = 0; lane < lanes; ++lane) fetch(first + lane, staged_[lane]);
      label(V{}, V{}, V{});
      for (int lane = 0; lane < lanes; ++lane) read_key(lane, &keys.words[(first + lane) * width_]);
      for (const int lane : Members(nonzero(open_ | tied_) & first_bits(lanes))) {
        const Job job{static_cast<std::uint32_t>(first + lane)};
        if (tied_[lane] != 0) jobs_.push_back({job.poset, 0, 0, 0, true});
        if (open_[lane] == 0) continue;
        std::fill_n(&keys.words[job.poset * width_], width_, ~Word{0});
        branch(job, lane);
      }
    }
    for (std::size_t first = 0; first < jobs_.size();) first += run_jobs(first, fetch, keys);
    std::sort(symmetric_.begin(), symmetric_.end());
    symmetric_.erase(std::unique(symmetric_.begin(), symmetric_.end()), symmetric_.end());
    for (const std::uint32_t i : symmetric_) {
      fetch(i, staged_[0]);
      std::vector<std::uint32_t> below(size_);
      for (int x = 0; x < size_; ++x) below[x] = staged_[0][x];
      std::ranges::copy(pack(representative(Poset::from_below(below))), &keys.words[i * width_]);
    }
  }

 private:
  using V = Vec<Mask>;
  static constexpr int kBatch = kLanes<V>;
  static constexpr int kBits = kWidth<Mask>;
  static constexpr int kMaxDepth = 3;  // marks are two bits
  static constexpr int kMaxBranches = 6;

  struct Job {
    std::uint32_t poset = 0;
    Mask odd_marks = 0, even_marks = 0;  // an element's mark is the depth at which it was singled out
    std::uint8_t depth = 0;
    bool dual = false;  // on a tie
  };

  template <class Fetch>
  int run_jobs(std::size_t first, Fetch fetch, Keys& keys) {
    const int lanes = static_cast<int>(std::min<std::size_t>(kBatch, jobs_.size() - first));
    Mask odd[kBatch]{};
    Mask even[kBatch]{};
    Mask dual[kBatch]{};
    for (int lane = 0; lane < lanes; ++lane) {
      const Job& job = jobs_[first + lane];
      fetch(job.poset, staged_[lane]);
      odd[lane] = job.odd_marks;
      even[lane] = job.even_marks;
      dual[lane] = job.dual ? ~Mask{0} : 0;
    }
    label(load<V>(odd), load<V>(even), load<V>(dual));
    for (int lane = 0; lane < lanes; ++lane) {
      const Job job = jobs_[first + lane];
      if (open_[lane] != 0) {
        branch(job, lane);
        continue;
      }
      Word key[key_words(kBits)];
      read_key(lane, key);
      Word* best = &keys.words[job.poset * width_];
      if (std::lexicographical_compare(key, key + width_, best, best + width_)) std::copy_n(key, width_, best);
    }
    return lanes;
  }

  void branch(const Job& job, int lane) {
    std::uint32_t cell = open_[lane];
    if ((cell & (job.odd_marks | job.even_marks)) == 0) {
      for (const int x : Members(cell)) {
        for (const int y : Members(cell & first_bits(x))) cell &= near_[x][lane] == near_[y][lane] ? ~bit(x) : ~0U;
      }
    }
    if (job.depth == kMaxDepth || std::popcount(cell) > kMaxBranches) {
      symmetric_.push_back(job.poset);
      return;
    }
    for (const int x : Members(cell)) {
      Job next = job;
      ++next.depth;
      next.odd_marks |= (next.depth & 1) != 0 ? bit(x) : 0;
      next.even_marks |= (next.depth & 2) != 0 ? bit(x) : 0;
      jobs_.push_back(next);
    }
  }

  void read_key(int lane, Word* key) const {
    for (std::size_t i = 0; i < width_; ++i) {
      key[i] = kBits == 32 ? packed_[i][lane] : packed_[2 * i][lane] | Word{packed_[2 * i + 1][lane]} << 16;
    }
  }

  static V mix(V x) {
    x *= static_cast<Mask>(0x7feb352d);
    x ^= x >> (kBits / 2 - 1);
    x *= static_cast<Mask>(0x846ca68b);
    return x ^ x >> (kBits / 2 + 1);
  }

  static V popcount(V x) {
    x -= x >> 1 & static_cast<Mask>(0x55555555);
    x = (x & static_cast<Mask>(0x33333333)) + (x >> 2 & static_cast<Mask>(0x33333333));
    return ((x + (x >> 4)) & static_cast<Mask>(0x0f0f0f0f)) * static_cast<Mask>(0x01010101) >> (kBits - 8);
  }

  template <int kOffset, std::size_t... kLane>
  static V alternate(V first, V second, std::index_sequence<kLane...> /*lanes*/) {
    return __builtin_shufflevector(first, second, (2 * kLane + kOffset)...);
  }

  // From a poset to a vector to an element to a vector. Each round moves one bit of the index from bottom to top.
  void transpose() {
    V rounds[2][kBits];
    std::memcpy(rounds[0], staged_, sizeof staged_);
    constexpr int kRounds = std::countr_zero(static_cast<unsigned>(kBits));
#pragma GCC unroll 5
    for (int round = 0; round < kRounds; ++round) {
      const V* from = rounds[round % 2];
      V* to = round + 1 == kRounds ? below_ : rounds[1 - round % 2];
      for (int i = 0; i < kBits / 2; ++i) {
        to[i] = alternate<0>(from[2 * i], from[2 * i + 1], std::make_index_sequence<kBatch>{});
        to[kBits / 2 + i] = alternate<1>(from[2 * i], from[2 * i + 1], std::make_index_sequence<kBatch>{});
      }
    }
  }

  // Fills above_, turns each poset the way that its class prefers, and gives the first colours.
  void orient(V dual_on_tie) {
    V straight{};
    V turned{};
    V turned_colour[kBits];
    for (int x = 0; x < size_; ++x) {
      V above{};
      for (int y = 0; y < size_; ++y) above = add_where(above, below_[y], bits_[x], bits_[y]);
      above_[x] = above;
      near_[x] = above | below_[x];
      const V low = popcount(below_[x]);
      const V high = popcount(above);
      straight += colour_[x] = mix(low * 37 + high + 0x1234);
      turned += turned_colour[x] = mix(high * 37 + low + 0x1234);
    }
    tied_ = V(straight == turned);
    const V turn = V(turned < straight) | (tied_ & dual_on_tie);
    for (int x = 0; x < size_; ++x) {
      below_[x] ^= near_[x] & turn;
      above_[x] ^= near_[x] & turn;
      colour_[x] ^= (colour_[x] ^ turned_colour[x]) & turn;
    }
  }

  void refine() {
    V next[kBits];
    for (int x = 0; x < size_; ++x) {
      V low{};
      V high{};
      for (int y = 0; y < size_; ++y) {
        low = add_where(low, below_[x], bits_[y], colour_[y]);
        high = add_where(high, above_[x], bits_[y], colour_[y]);
      }
      next[x] = mix(colour_[x] * 5 + low * static_cast<Mask>(0x9e3779b1) + (high ^ high >> 5));
    }
    for (int x = 0; x < size_; ++x) colour_[x] = next[x];
  }

  // Sorts the elements by colour into `labels`, as single bits, and finds the open cell of least colour.
  void rank(V* labels) {
    // The size of the down-set leads, which makes the order a linear extension.
    constexpr int kSizeBits = kBits == 16 ? 4 : 5;
    for (int x = 0; x < size_; ++x) colour_[x] = popcount(below_[x]) << (kBits - kSizeBits) | colour_[x] >> kSizeBits;
    V least = ~V{};
    V any{};
    for (int x = 0; x < size_; ++x) {
      const V colour = colour_[x];
      V place = bits_[0];
      V clash{};
      for (int y = 0; y < x; ++y) {
        place = colour_[y] <= colour ? place + place : place;
        // Twins are just the elements that are comparable with the same others.
        clash |= colour_[y] == colour ? near_[x] ^ near_[y] : V{};
      }
      for (int y = x + 1; y < size_; ++y) place = colour_[y] < colour ? place + place : place;
      labels[x] = place;
      const V bound = clash != 0 ? colour : least;
      least = bound < least ? bound : least;
      any |= clash;
    }
    V cell{};
    for (int x = 0; x < size_; ++x) cell |= colour_[x] == least ? bits_[x] : V{};
    open_ = any != 0 ? cell : V{};
  }

  void relabel(const V* labels) {
    V rows[kBits];
    for (int x = 0; x < size_; ++x) {
      V row{};
      for (int y = 0; y < size_; ++y) row = add_where(row, below_[x], bits_[y], labels[y]);
      rows[x] = row;
    }
    for (std::size_t i = 0; i <= width_ * 32 / kBits; ++i) packed_[i] = V{};
    for (int v = 1, place = 0; v < size_; place += v++) {
      V row{};
      for (int x = 0; x < size_; ++x) row = add_where(row, labels[x], bits_[v], rows[x]);
      packed_[place / kBits] |= row << place % kBits;
      packed_[place / kBits + 1] |= row >> 1 >> (kBits - 1 - place % kBits);
    }
  }

  // Works on staged_, and leaves packed_, open_ and tied_.
  void label(V odd_marks, V even_marks, V dual_on_tie) {
    transpose();
    orient(dual_on_tie);
    for (int x = 0; x < size_; ++x) {
      colour_[x] = add_where(colour_[x], odd_marks, bits_[x], splat<V>(0x3c6ef373));
      colour_[x] = add_where(colour_[x], even_marks, bits_[x], splat<V>(0x510e527f));
    }
    refine();
    refine();
    V labels[kBits];
    rank(labels);
    relabel(labels);
  }

  Sets<Mask> staged_[kBatch]{};
  alignas(kVectorBytes) V bits_[kBits];
  V below_[kBits], above_[kBits], near_[kBits], colour_[kBits];
  V packed_[kBits / 2 + 1];
  V open_, tied_;
  int size_;
  std::size_t width_;
  std::vector<Job> jobs_;
  std::vector<std::uint32_t> symmetric_;
};

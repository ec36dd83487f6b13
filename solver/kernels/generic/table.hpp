// The table of all e(P + u<v), and the comparisons that it leaves.
//
// Each connected part is counted alone, in the narrowest type that must hold its count. A comparison across two parts
// follows from where each of its elements stands in the extensions of its own part.
#pragma once

// Binomial coefficients up to 32 over 16, which fit 32 bits.
constexpr auto kChoose = [] {
  std::array<std::array<std::uint32_t, kMaxElements + 1>, kMaxElements + 1> table{};
  for (int n = 0; n <= kMaxElements; ++n) {
    table[n][0] = 1;
    for (int k = 1; k <= n; ++k) table[n][k] = table[n - 1][k - 1] + table[n - 1][k];
  }
  return table;
}();

// T holds e(P).
template <class Mask, class T>
class Table {
 public:
  Table(int elements, Paths<Mask>& paths, AllSums& sums) : size_(elements), paths_(paths), sums_(sums) {}

  // Appends the moves of one poset, as Kernels::comparisons describes them.
  void moves(const Order<Mask>& order, std::uint32_t poset, int level, Count least, std::vector<Move>& found) {
    // Of a run of twins only the first is compared with others, and with the second.
    std::uint32_t repeats = 0;
    for (int x = 1; x < size_; ++x) repeats |= static_cast<std::uint32_t>(order.near(x) == order.near(x - 1)) << x;
    for (int x = 0; x < size_; ++x) {
      rivals_[x] = first_bits(x) & ~order.below[x] & ~repeats & ((repeats >> x & 1U) != 0 ? bit(x) >> 1 : ~0U);
    }
    const T all = fill(order, level);
    const T most = static_cast<T>(std::min<Count>(Count{1} << (level - 1), all));
    if (all - most > most) return;

    // Packed four rows to a word, so that the loop below seldom runs dry.
    constexpr int kRows = 64 / kWidth<Mask>;
    std::uint64_t balanced[kWidth<Mask> / kRows]{};
    for (int x = 1; x < size_; ++x) {
      balanced[x / kRows] |= std::uint64_t{before_[x].within(all - most, most) & rivals_[x]}
                             << x % kRows * kWidth<Mask>;
    }
    const float share = Move::kWhole / static_cast<float>(all);
    const T scope = static_cast<T>(std::min<Count>(least, all));  // no outcome has all the extensions
    for (int word = 0; word * kRows < size_; ++word) {
      for (std::uint64_t rest = balanced[word]; rest != 0; rest &= rest - 1) {
        const int x = word * kRows + std::countr_zero(rest) / kWidth<Mask>;
        const int y = std::countr_zero(rest) % kWidth<Mask>;
        const T heavy = std::max<T>(before_[x][y], all - before_[x][y]);
        bool y_first = before_[x][y] == heavy;
        bool tie = false;
        if (heavy == all - heavy) {
          const int lead = new_pairs(order, x, y) - new_pairs(order, y, x);
          y_first = lead >= 0;
          tie = lead == 0;
        }
        const auto u = static_cast<std::uint32_t>(x ^ ((x ^ y) & -static_cast<int>(y_first)));
        const auto balance = static_cast<std::uint32_t>(static_cast<float>(heavy) * share);
        found.emplace_back() = {poset, u, x + y - u, tie, heavy >= scope, all - heavy >= scope, balance};
      }
    }
  }

 private:
  struct Part {
    std::uint32_t members;
    int size;
    T extensions;
  };

  static int new_pairs(const Order<Mask>& order, int u, int v) {
    int count = 0;
    for (const int y : Members(order.above[v] | bit(v))) {
      count += std::popcount((order.below[u] | bit(u)) & ~std::uint32_t{order.below[y]});
    }
    return count;
  }

  [[nodiscard]] std::uint32_t part_of_last(const Order<Mask>& order, std::uint32_t rest) const {
    const int last = std::bit_width(rest) - 1;
    std::uint32_t part = order.below[last] | bit(last);
    for (std::uint32_t known = 0; part != known && part != rest;) {
      known = part;
      for (int x = size_ - 1; x >= 0; --x) part |= (order.below[x] & part) != 0 ? order.below[x] | bit(x) : 0;
    }
    return part;
  }

  // Returns e(P), and leaves e(P + y<x) in before_[x][y] for each rival y of x.
  T fill(const Order<Mask>& order, int level) {
    Part parts[kWidth<Mask>];
    int count = 0;
    T interleavings = 1;
    for (std::uint32_t rest = first_bits(size_); rest != 0; rest ^= parts[count++].members) {
      const std::uint32_t members = part_of_last(order, rest);
      parts[count] = {members, std::popcount(members), 1};
      interleavings *= kChoose[std::popcount(rest)][parts[count].size];
    }
    if (count == 1) return count_part<T, false>(order, parts[0].members);

    T all = interleavings;
    for (Part& part : std::span(parts, count)) {
      part.extensions = count_narrow(order, part, level - bits_below(interleavings));
      all *= part.extensions;
    }
    for (int i = 0; i < count; ++i) {
      const T scale = all / parts[i].extensions;
      for (const int x : Members(parts[i].members)) {
        for (auto& some : before_[x].parts) some *= scale;
      }
    }
    for (int i = 0; i < count; ++i) {
      for (int j = 0; j < i; ++j) {
        const bool larger = parts[i].size > parts[j].size;
        cross(parts[larger ? i : j], parts[larger ? j : i], all);
      }
    }
    return all;
  }

  // The floor of log2.
  static int bits_below(Count number) {
    const auto high = static_cast<std::uint64_t>(number >> 64);
    return (high != 0 ? 64 + std::bit_width(high) : std::bit_width(static_cast<std::uint64_t>(number))) - 1;
  }

  // The part has at most 2^bits extensions; 12! < 2^32 and 20! < 2^64.
  T count_narrow(const Order<Mask>& order, const Part& part, int bits) {
    if (part.size == 1) return places_[std::countr_zero(part.members)][0] = 1;  // later places get no weight
    if (sizeof(T) == 4 || bits < 32 || part.size <= 12) return count_part<std::uint32_t, true>(order, part.members);
    if constexpr (sizeof(T) > 8) {
      if (bits < 64 || part.size <= 20) return count_part<std::uint64_t, true>(order, part.members);
    }
    return count_part<T, true>(order, part.members);
  }

  template <class U, bool kPlaces>
  T count_part(const Order<Mask>& order, std::uint32_t part) {
    Sums<U>& sums = sums_;
    paths_.link(order, part);
    const U extensions = paths_.count(sums.heads, sums.tails);
    const U* heads = sums.heads.data();
    const U* tails = sums.tails.data();
    const Mask* sets = paths_.sets();
    for (const int x : Members(part)) {
      if (!kPlaces && rivals_[x] == 0) continue;
      const auto steps = paths_.steps(x);
      Row<U, kWidth<Mask>> row{};
      Row<U, kWidth<Mask>> places{};
      for (std::size_t i = 0; i < steps.count; ++i) {
        const std::size_t from = steps.from[i];
        const U through = heads[from] * tails[steps.to[i]];
        const std::uint32_t set = sets[from - 1];
        if constexpr (sizeof(row) <= 4 * kVectorBytes) {
          row.add(set, through);
          if constexpr (kPlaces) places.add(bit(std::popcount(set)), through);
        } else {
          for (const int y : Members(set & rivals_[x])) row.set(y, row[y] + through);
          if constexpr (kPlaces) places.set(std::popcount(set), places[std::popcount(set)] + through);
        }
      }
      if constexpr (std::is_same_v<T, U>) {
        before_[x] = row;
      } else {
        for (int y = 0; y < x; ++y) before_[x].set(y, row[y]);
      }
      for (int i = 0; kPlaces && i < kWidth<Mask>; ++i) places_[x][i] = places[i];
    }
    return extensions;
  }

  void cross(const Part& large, const Part& small, T all) {
    const T scale = all / (large.extensions * small.extensions * kChoose[large.size + small.size][small.size]);
    // weights[j][i]: the ways to shuffle the parts with the small one's j-th element before the large one's i-th.
    std::uint32_t weights[kWidth<Mask> / 2 + 1][kWidth<Mask>];
    std::fill_n(weights[small.size], kWidth<Mask>, 0);
    for (int k = small.size, rest = 0; k > 0; --k, ++rest) {
      std::copy_n(weights[k], kWidth<Mask>, weights[k - 1]);
      for (int i = 0; i < large.size; ++i)
        weights[k - 1][i] += kChoose[i + k][k] * kChoose[large.size - 1 - i + rest][rest];
    }
    for (const int x : Members(large.members)) {
      T later[kWidth<Mask> / 2];
      for (int j = 0; j < small.size; ++j) {
        T ways = 0;
        for (int i = 0; i < kWidth<Mask>; ++i) ways += places_[x][i] * weights[j][i];
        later[j] = ways;
      }
      for (const int y : Members(small.members)) {
        T y_first = 0;
        for (int j = 0; j < small.size; ++j) y_first += places_[y][j] * later[j];
        y_first *= scale;
        before_[std::max(x, y)].set(std::min(x, y), y < x ? y_first : all - y_first);
      }
    }
  }

  Row<T, kWidth<Mask>> before_[kWidth<Mask>]{};
  T places_[kWidth<Mask>][kWidth<Mask>]{};  // [x][i]: the extensions of x's part with i elements before x
  std::uint32_t rivals_[kWidth<Mask>]{};    // the earlier elements to compare with
  int size_;
  Paths<Mask>& paths_;
  AllSums& sums_;
};

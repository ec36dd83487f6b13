// All e(P + u<v) of several narrow posets at once, one to a lane, in integers and with hardly a branch.
//
// A down-set holds the first few elements of each chain of a cover, and those counts are its *digits*. The lanes walk
// one grid of digits together, each with zero in the cells that are none of its down-sets. The cells that differ only
// in the first chain make a *row*, and a row that is empty in every lane is left out.
//
// A cell's head times the tail of the next along chain a is the extensions that take that step. Summed by the digit of
// another chain, these say how often the step's element comes after each element of that chain.
#pragma once

#include "solver/kernels/generic/chains.hpp"

SORTCERT_BEGIN_PATH

template <class Mask>
class Abreast {
  using V = Vec<std::uint32_t>;

 public:
  static constexpr int kBatch = kLanes<V>;
  static constexpr int kMostElements = 31;  // a full set then differs from kNever
  static constexpr int kMostLevel = 31;

  // Begins a batch of posets whose chains fit this shape.
  void begin(std::uint64_t shape) {
    chains_ = 0;
    for (; chains_ < Chains::kMost && Chains::length(shape, chains_) > 0; ++chains_) {
      first_[chains_ + 1] = first_[chains_] + Chains::length(shape, chains_) + 1;
    }
    Digit* const digits = room(digits_, first_[chains_]);
    for (int at = 0; at < first_[chains_]; ++at) {
      digits[at].set = {};
      digits[at].closure.parts[0] = splat<V>(kNever);
    }
    for (int c = 0; c < chains_; ++c) digits[first_[c]].closure = {};
  }

  void put(int lane, const Sets<Mask>& below, const Chains& chains) {
    Digit* const digits = digits_.data();
    int chain = 0;
    int at = 0;
    // One loop for all chains, as the end of each would be a branch that cannot be predicted.
    for (std::uint32_t rest = chains.members[0]; rest != 0;) {
      const int x = std::countr_zero(rest);
      rest &= rest - 1;
      digits[at].next[lane] = x;
      digits[at + 1].set.set(lane, chains.members[chain] ^ rest);
      digits[at + 1].closure.set(lane, below[x] | bit(x));
      const bool ends = rest == 0;
      chain += ends ? 1 : 0;
      at = pick(ends, first_[chain], at + 1);
      rest = pick(ends, chains.members[chain % Chains::kMost] * (chain < Chains::kMost), rest);
    }
  }

  // Finds the comparisons whose outcomes both have at most `most` extensions.
  void count(std::uint32_t most) {
    list_rows();
    const int digits = first_[chains_];
    std::fill_n(room(steps_, digits * digits), digits * digits, Cell{});
    with_count<true, 0, Chains::kMost - 1>(chains_ - 1, [&](auto others) {
      sum_heads<decltype(others)::value>();
      sum_tails<decltype(others)::value>();
    });
    choose(most);
  }

  [[nodiscard]] std::uint32_t extensions(int lane) const { return all_[lane]; }

  // Calls `take` with u, v and e(P + u<v) for each of a lane's comparisons.
  template <class Take>
  void each(int lane, Take take) const {
    for (std::size_t word = 0; word < words_; word += 2) {
      for (const int place : Members(chosen_[word][lane] | std::uint64_t{chosen_[word + 1][lane]} << 32)) {
        const Pair& pair = pairs_[32 * word + place];
        take(digits_[pair.u].next[lane], digits_[pair.v].next[lane], steps_[pair.at][lane]);
      }
    }
  }

 private:
  static constexpr std::uint32_t kNever = ~0U;
  using Cell = Row<std::uint32_t, kBatch>;

  // The first few elements of a chain, those with all below them, and the element that follows.
  // Past the end of a lane's chain the closure is kNever.
  struct Digit {
    Cell set, closure;
    std::uint8_t next[kBatch];
  };
  struct Line {
    Cell set, closure;                   // of its first cell
    int place;                           // among all rows
    std::uint8_t digits[Chains::kMost];  // as places in digits_
  };
  struct Pair {
    std::uint16_t at;  // in steps_
    std::uint8_t u, v;
  };

  [[nodiscard]] int width() const { return first_[1]; }

  // From the last chain to the second, extends each choice of digits that is possible in some lane.
  void list_rows() {
    int rows = 1;
    for (int c = 1; c < chains_; ++c) {
      strides_[c] = rows;
      rows *= first_[c + 1] - first_[c] + 1;  // one to spare, so that no step wraps to another row
    }
    const int origin = strides_[chains_ - 1];
    std::fill_n(room(starts_, origin + rows), origin + rows, 0);
    Line* old = room(lines_[chains_ % 2], 1);
    old[0] = {.set = {}, .closure = {}, .place = origin, .digits = {}};
    int size = 1;
    V settled{};  // the elements of the chains so far
    for (int c = chains_ - 1; c > 0; --c) {
      const int first = first_[c];
      const int end = first_[c + 1];
      const int stride = strides_[c];
      const Digit* const digits = digits_.data();
      for (int at = first; at < end; ++at) settled |= digits[at].set.parts[0];
      Line* const next = room(lines_[c % 2], size * (end - first));
      Line* line = next;
      for (const Line& from : std::span(old, size)) {
        for (int at = first; at < end; ++at) {
          const V set = from.set.parts[0] | digits[at].set.parts[0];
          const V closure = from.closure.parts[0] | digits[at].closure.parts[0];
          line->set.parts[0] = set;
          line->closure.parts[0] = closure;
          line->place = from.place + (at - first) * stride;
          std::memcpy(line->digits, from.digits, sizeof from.digits);
          line->digits[c] = at;
          line += nonzero(V((closure & (settled | bit(31))) == set)) != 0 ? 1 : 0;
        }
      }
      size = static_cast<int>(line - next);
      old = next;
    }
    rows_ = {old, static_cast<std::size_t>(size)};
    for (int i = 0; i < size; ++i) starts_[rows_[i].place] = (i + 1) * width();
    std::fill_n(room(heads_, (size + 1) * width()), width(), Cell{});
    std::fill_n(room(tails_, (size + 1) * width()), width(), Cell{});
  }

  template <int kOthers>
  void sum_heads() {
    const std::ptrdiff_t width = this->width();
    const Digit* const digits = digits_.data();
    Cell* const heads = heads_.data();
    Cell* own = heads + width;
    const std::uint32_t* const starts = starts_.data();
    const std::array strides = strides_;
    V head = splat<V>(1);
    for (const Line& row : rows_) {
      const Cell* less[kOthers + 1];
      for (int c = 0; c < kOthers; ++c) less[c] = heads + starts[row.place - strides[c + 1]];
      const V set = row.set.parts[0];
      const V closure = row.closure.parts[0];
      for (std::ptrdiff_t i = 0; i < width; ++i) {
        V others{};
        for (int c = 0; c < kOthers; ++c) others += less[c][i].parts[0];
        head = (head + others) & V((closure | digits[i].closure.parts[0]) == (set | digits[i].set.parts[0]));
        own[i].parts[0] = head;
      }
      head = V{};
      own += width;
    }
  }

  // Also sums the steps: at [a][b], those from digit a of one chain where an earlier chain has digit b.
  template <int kOthers>
  void sum_tails() {
    const std::ptrdiff_t width = this->width();
    const int digits = first_[chains_];
    Cell* const tails = tails_.data();
    Cell* const steps = steps_.data();
    const Cell* const heads = heads_.data();
    const std::uint32_t* const starts = starts_.data();
    const std::array strides = strides_;
    for (std::size_t number = rows_.size(); number > 0; --number) {
      const Line& row = rows_[number - 1];
      const Cell* more[kOthers + 1];
      Cell* sums[kOthers + 1];
      V totals[kOthers + 1];
#pragma GCC unroll 8
      for (int c = 0; c < kOthers; ++c) {
        totals[c] = V{};
        more[c] = tails + starts[row.place + strides[c + 1]];
        sums[c] = steps + row.digits[c + 1] * digits;
      }
      const Cell* const own_heads = heads + number * width;
      Cell* const own = tails + number * width;
      V tail{};
      for (std::ptrdiff_t i = width - 1; i >= 0; --i) {
        const V head = own_heads[i].parts[0];
        V others{};
        for (int c = 0; c < kOthers; ++c) {
          const V onward = more[c][i].parts[0];
          const V through = head * onward;
          others += onward;
          sums[c][i].parts[0] += through;
          totals[c] += through;
        }
        tail += others;
        const V one = splat<V>(1);  // for the whole poset, which alone has no step onward
        tail = (tail > one ? tail : one) & ~V(head == 0);
        own[i].parts[0] = tail;
      }
      for (int earlier = 1; earlier < kOthers; ++earlier) {
        const std::size_t digit = row.digits[earlier];
        for (int c = earlier; c < kOthers; ++c) sums[c][digit].parts[0] += totals[c];
      }
    }
    all_ = tails[width];
  }

  // Leaves e(P + u<v) in the steps of v, at the digit just past u.
  void choose(std::uint32_t most) {
    const int digits = first_[chains_];
    const V all = all_.parts[0];
    const V high = all > most ? splat<V>(most) : all - 1;
    const V low = all - high;
    Pair* const pairs = room(pairs_, digits * digits);
    Cell* const chosen = room(chosen_, digits * digits / 32 + 2);
    std::fill_n(chosen, digits * digits / 32 + 2, Cell{});
    Cell* const steps = steps_.data();
    unsigned count = 0;
    for (int b = 0; b + 1 < chains_; ++b) {
      for (int v = first_[b + 1]; v < digits; ++v) {
        V before{};
        for (int u = first_[b + 1] - 2, first = first_[b]; u >= first; --u, ++count) {
          const int at = v * digits + u + 1;
          before += steps[at].parts[0];
          steps[at].parts[0] = before;
          chosen[count / 32].parts[0] |= V(low <= before) & V(before <= high) & bit(count % 32);
          pairs[count] = {static_cast<std::uint16_t>(at), static_cast<std::uint8_t>(u), static_cast<std::uint8_t>(v)};
        }
      }
    }
    words_ = (count + 31) / 32;
  }

  Cell all_{};
  int chains_ = 0;
  int first_[Chains::kMost + 1]{};            // where each chain's digits begin
  std::array<int, Chains::kMost> strides_{};  // among the rows
  std::vector<Digit> digits_;
  std::vector<Line> lines_[2];
  std::span<const Line> rows_;
  std::vector<std::uint32_t> starts_;  // by place: a row's first cell. The rows that are left out share one of zeros
  std::vector<Cell> heads_, tails_, steps_;
  std::vector<Pair> pairs_;
  std::vector<Cell> chosen_;  // a bit for each pair
  std::size_t words_ = 0;
};

SORTCERT_END_PATH

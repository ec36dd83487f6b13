// All e(P + u<v) at once, in floating point, from the down-sets of P's core.
//
// A *head* sums the paths from the empty set to a set, and a *tail* those from it to the whole core, with the weights
// of core.hpp. Making a held element m wait for x only keeps m in R until x is placed. So each head has a lane for each
// held element, in which that one is never released, and a last lane for P itself.
//
// Lanes to spare give moments. With the elements at uniform heights in 0 .. 1, each step shrinks the room s that is
// left above by a factor whose j-th moment is R / (R + j). So the j-th lane from the last has R + j in place of R.
//
// Every path does the same operations in the same order, so all round alike.
#pragma once

constexpr auto kShares = [] {  // 1 / R
  std::array<double, 2 * kMaxElements> table{1};
  for (int r = 1; r < 2 * kMaxElements; ++r) table[r] = 1.0 / r;
  return table;
}();

template <class Mask>
class Weights {
 public:
  static constexpr int kPlain = Core<Mask>::kMostHeld;  // the lane of P itself
  using Lanes = Row<double, kPlain + 1>;
  using Line = Row<double, kWidth<Mask>>;

  // Returns e(P). The moments and the held elements together must leave the last lane free.
  double fill(const Core<Mask>& core, int moments) {
    if (moments != moments_) set_lanes(moments);
    const double all = sum_paths(core);
    constexpr int kStep = 8;
    for (int x = 0; x < core.size(); ++x) {
      with_count<true, 1, kWidth<Mask> / kStep>(std::max(x - 1, 0) / kStep + 1, [&](auto eights) {
        sum_steps<decltype(eights)::value * kStep / Line::kStep>(core, x);
      });
    }
    compare_held(core, all);
    return all;
  }

  // How far any of these counts may be off. A head or tail is within 1100 roundings of its value, a sum has at most
  // one term for each set, and those of compare_held() are at most 32 e(P) before four of them are halved.
  static double error(const Core<Mask>& core, double all) { return all * (2200 + core.paths().size()) * 0x1p-47; }

  // In the core's numbers. For x in the core, at y < x: e(P + y<x). For any x, at each held m: e(P + x<m).
  [[nodiscard]] const Line& earlier_first(int x) const { return rows_[x].earlier_first; }
  [[nodiscard]] const Lanes& before_held(int x) const { return rows_[x].before_held; }
  [[nodiscard]] double moment(int x, int j) const { return before_held(x)[kPlain - j]; }  // e(P) times the mean of s^j
  // Of the one or the other, without a branch.
  [[nodiscard]] double at(int x, int place, bool held) const {
    return load<double>(reinterpret_cast<const char*>(&rows_[x]) + held * sizeof(Line) + place * sizeof(double));
  }

 private:
  using Some = typename Lanes::Vector;

  void set_lanes(int moments) {
    moments_ = moments;
    for (int r = 0; r <= kMaxElements; ++r) {
      for (int lane = 0; lane < kPlain; ++lane) {
        changes_[r].set(lane, kShares[r + (kPlain - lane <= moments ? kPlain - lane : 1)] - kShares[r]);
      }
    }
  }

  double sum_paths(const Core<Mask>& core) {
    const Paths<Mask>& paths = core.paths();
    const int size = paths.size();
    const std::size_t stride = paths.stride();
    const Mask* waiting = core.waiting();
    const Mask* released = core.released();
    Lanes* heads = room(heads_, size + 1);
    double* tails = room(tails_, size + 1);
    const std::uint32_t always = sizeof(Mask) == 2 ? 0 : first_bits(kPlain) ^ first_bits(kPlain - moments_);
    const auto weigh = [=, changes = changes_](int i, int p, Some sum) {
      const Some change = keep(changes[waiting[i]].parts[p], (released[i] | always) >> p * Lanes::kStep);
      heads[i + 1].parts[p] = sum * (kShares[waiting[i]] + change);
    };
    heads[0] = {};
    tails[0] = 0;
    tails[size] = 1;
    const auto orders = static_cast<double>(kFactorial[core.elements()]);
    for (int p = 0; p < Lanes::kParts; ++p) weigh(0, p, splat<Some>(orders));
    with_count<true>(paths.chains(), [=, down = paths.down(), up = paths.up()](auto chains) {
      for (int i = 1, j = size - 2; i < size; ++i, --j) {  // both at once, as each waits on its own last sums
        // The first chain is the likeliest to lead to the last set, so it is added last.
        const int last = chains - 1;
        for (int p = 0; p < Lanes::kParts; ++p) {
          Some head = heads[down[last * stride + i]].parts[p];
          for (int c = last - 1; c >= 0; --c) head += heads[down[c * stride + i]].parts[p];
          weigh(i, p, head);
        }
        double tail = tails[up[last * stride + j]];
        for (int c = last - 1; c >= 0; --c) tail += tails[up[c * stride + j]];
        tails[j + 1] = tail * kShares[waiting[j]];
      }
    });
    return orders * tails[1];
  }

  // Over the steps that place x. Only the first kParts of its line are needed.
  template <int kParts>
  void sum_steps(const Core<Mask>& core, int x) {
    const auto steps = core.paths().steps(x);
    const Mask* sets = core.paths().sets();
    const Lanes* heads = heads_.data();
    const double* tails = tails_.data();
    Some line[kParts]{};
    Lanes lanes{};
    for (std::size_t i = 0; i < steps.count; ++i) {
      const std::size_t from = steps.from[i];
      const Some tail = splat<Some>(tails[steps.to[i]]);
      for (int p = 0; p < Lanes::kParts; ++p) lanes.parts[p] += heads[from].parts[p] * tail;
      const Some through = tail * heads[from][kPlain];
      const std::uint32_t set = sets[from - 1];
      for (int p = 0; p < kParts; ++p) line[p] += keep(through, set >> p * Line::kStep);
    }
    for (int p = 0; p < kParts; ++p) rows_[x].earlier_first.parts[p] = line[p];
    rows_[x].before_held = lanes;
  }

  // Two held elements that are both released and unplaced are even. So e(P + m<k) - e(P + k<m) is the extensions that
  // place k after m's release less those that place m after k's. Lanes differ from the plain one only where released.
  void compare_held(const Core<Mask>& core, double all) {
    const Paths<Mask>& paths = core.paths();
    Mask* numbers = room(numbers_, paths.stride() + paths.kStep);
    Lanes late[kPlain];
    for (int m = 0; m < core.held(); ++m) {
      Lanes sum{};
      for (const Mask *at = numbers, *end = paths.select(core.releasing(m), numbers); at != end; ++at) {
        for (int p = 0; p < Lanes::kParts; ++p) sum.parts[p] += heads_[*at].parts[p] * tails_[*at];
      }
      // The same sum gives the moments at m's release, and m takes a uniform share of that room.
      for (int j = 1; j <= moments_; ++j)
        rows_[core.size() + m].before_held.set(kPlain - j, sum[kPlain - j] * j / (j + 1));
      const double plain = sum[kPlain];
      for (int p = 0; p < Lanes::kParts; ++p) late[m].parts[p] = sum.parts[p] - plain;
    }
    for (int m = 1; m < core.held(); ++m) {
      for (int k = 0; k < m; ++k) rows_[core.size() + m].before_held.set(k, (all + late[m][k] - late[k][m]) / 2);
    }
  }

  struct {
    Line earlier_first;
    Lanes before_held;
  } rows_[kMaxElements]{};
  Lanes changes_[kMaxElements + 1]{};  // at R: what a lane adds to 1 / R where it differs from the last
  int moments_ = -1;
  std::vector<Lanes> heads_;
  std::vector<double> tails_;
  std::vector<Mask> numbers_;
};

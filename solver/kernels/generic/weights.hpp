// The counts for a core of up to 16 elements, as sums over its steps. The plain lane is the last.
#pragma once

class Weights : public Counts<std::uint16_t> {
  using Mask = std::uint16_t;

 public:
  // Returns e(P).
  double fill(const Core<Mask>& core) {
    const double all = sum_paths(core);
    constexpr int kStep = 8;
    for (int x = 0; x < core.size(); ++x) {
      with_count<true, 1, kWidth<Mask> / kStep>(std::max(x - 1, 0) / kStep + 1, [&](auto eights) {
        sum_steps<decltype(eights)::value * kStep / Line::kStep>(core, x);
      });
    }
    sum_releases(core, all);
    return all;
  }

  Weights() {
    for (int r = 0; r <= kMaxElements; ++r) {
      for (int lane = 0; lane < kPlain; ++lane) changes_[r].set(lane, kShares[r + 1] - kShares[r]);
    }
  }

 private:
  static constexpr int kPlain = Core<Mask>::kMostHeld;
  using Some = Lanes::Vector;

  double sum_paths(const Core<Mask>& core) {
    const Paths<Mask>& paths = core.paths();
    const int size = paths.size();
    const std::size_t stride = paths.stride();
    const Mask* waiting = core.waiting();
    const Mask* released = core.released();
    Lanes* heads = room(heads_, size + 1);
    double* tails = room(tails_, size + 1);
    const auto weigh = [=, changes = changes_](int i, int p, Some sum) {
      const Some change = keep(changes[waiting[i]].parts[p], released[i] >> p * Lanes::kStep);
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

  // Lanes differ from the plain one only where released, so the sets that release just one of two cancel.
  void sum_releases(const Core<Mask>& core, double all) {
    const Paths<Mask>& paths = core.paths();
    Mask* numbers = room(numbers_, paths.stride() + Paths<Mask>::kStep);
    Lanes late[kPlain];
    for (int m = 0; m < core.held(); ++m) {
      Lanes sum{};
      for (const Mask *at = numbers, *end = paths.select(core.releasing(m), numbers); at != end; ++at) {
        for (int p = 0; p < Lanes::kParts; ++p) sum.parts[p] += heads_[*at].parts[p] * tails_[*at];
      }
      const double plain = sum[kPlain];
      for (int p = 0; p < Lanes::kParts; ++p) late[m].parts[p] = sum.parts[p] - plain;
    }
    compare_held(core, all, late);
  }

  Lanes changes_[kMaxElements + 1]{};  // at R: what a lane adds to 1 / R where it differs from the last
  std::vector<Lanes> heads_;
  std::vector<double> tails_;
  std::vector<Mask> numbers_;
};

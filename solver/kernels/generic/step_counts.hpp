// The counts for a core of up to 16 elements, as sums over its steps. The plain lane is the last.
#pragma once

#include "solver/kernels/generic/counts.hpp"

SORTCERT_BEGIN_PATH

class StepCounts : public Counts<std::uint16_t> {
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

  StepCounts() {
    for (int r = 0; r <= kMaxElements; ++r) {
      for (int lane = 0; lane < kPlain; ++lane) changes_[r].set(lane, kShares[r + 1] - kShares[r]);
    }
  }

 private:
  static constexpr int kPlain = Core<Mask>::kMostHeld;
  using Some = Lanes::Vector;

  double sum_paths(const Core<Mask>& core) {
    const StepLinks<Mask>& links = core.links();
    const int size = links.size();
    const std::size_t stride = links.stride();
    const Mask* waiting = core.waiting();
    const Mask* released = core.released();
    Lanes* heads = room(heads_, size + 1);
    double* onwards = room(onwards_, size + 1);
    const auto weigh = [=, changes = changes_](int i, int p, Some sum) {
      const Some change = keep(changes[waiting[i]].parts[p], released[i] >> p * Lanes::kStep);
      heads[i + 1].parts[p] = sum * (kShares[waiting[i]] + change);
    };
    heads[0] = {};
    onwards[0] = 0;
    onwards[size] = 1;
    const auto orders = static_cast<double>(kFactorial[core.elements()]);
    for (int p = 0; p < Lanes::kParts; ++p) weigh(0, p, splat<Some>(orders));
    with_count<true>(links.chains(), [=, down = links.down(), up = links.up()](auto chains) {
      for (int i = 1, j = size - 2; i < size; ++i, --j) {  // both at once, as each waits on its own last sums
        // The first chain is the likeliest to lead to the last set, so it is added last.
        const int last = chains - 1;
        for (int p = 0; p < Lanes::kParts; ++p) {
          Some head = heads[down[last * stride + i]].parts[p];
          for (int c = last - 1; c >= 0; --c) head += heads[down[c * stride + i]].parts[p];
          weigh(i, p, head);
        }
        double onward = onwards[up[last * stride + j]];
        for (int c = last - 1; c >= 0; --c) onward += onwards[up[c * stride + j]];
        onwards[j + 1] = onward * kShares[waiting[j]];
      }
    });
    return orders * onwards[1];
  }

  // Over the steps that place x. Only the first kParts of its line are needed.
  template <int kParts>
  void sum_steps(const Core<Mask>& core, int x) {
    const auto steps = core.links().steps(x);
    const Mask* sets = core.links().sets();
    const Lanes* heads = heads_.data();
    const double* onwards = onwards_.data();
    Some line[kParts]{};
    Lanes lanes{};
    for (std::size_t i = 0; i < steps.count; ++i) {
      const std::size_t from = steps.from[i];
      const Some onward = splat<Some>(onwards[steps.to[i]]);
      for (int p = 0; p < Lanes::kParts; ++p) lanes.parts[p] += heads[from].parts[p] * onward;
      const Some through = onward * heads[from][kPlain];
      const std::uint32_t set = sets[from - 1];
      for (int p = 0; p < kParts; ++p) line[p] += keep(through, set >> p * Line::kStep);
    }
    for (int p = 0; p < kParts; ++p) rows_[x].earlier_first.parts[p] = line[p];
    rows_[x].before_held = lanes;
  }

  // Lanes differ from the plain one only where released, so the sets that release just one of two cancel.
  void sum_releases(const Core<Mask>& core, double all) {
    const StepLinks<Mask>& links = core.links();
    Mask* numbers = room(numbers_, links.stride() + StepLinks<Mask>::kStep);
    Lanes late[kPlain];
    for (int m = 0; m < core.held(); ++m) {
      Lanes sum{};
      for (const Mask *at = numbers, *end = links.select(core.releasing(m), numbers); at != end; ++at) {
        for (int p = 0; p < Lanes::kParts; ++p) sum.parts[p] += heads_[*at].parts[p] * onwards_[*at];
      }
      const double plain = sum[kPlain];
      for (int p = 0; p < Lanes::kParts; ++p) late[m].parts[p] = sum.parts[p] - plain;
    }
    compare_held(core, all, late);
  }

  Lanes changes_[kMaxElements + 1]{};  // at R: what a lane adds to 1 / R where it differs from the last
  std::vector<Lanes> heads_;
  std::vector<double> onwards_;
  std::vector<Mask> numbers_;
};

SORTCERT_END_PATH

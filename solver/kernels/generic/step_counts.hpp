// The counts for a core of up to 16 elements, as sums over its steps. The plain lane is the last.
#pragma once

#include "solver/kernels/generic/counts.hpp"

SORTCERT_BEGIN_PATH

class StepCounts : public Counts<std::uint16_t> {
  using Mask = std::uint16_t;

 public:
  // Returns e(P).
  double fill(const Core<Mask>& core) {
    double all = 0;
    with_count<true, 1, Lanes::kParts>(core.held() / Lanes::kStep + 1, [&](auto parts) {
      constexpr int kParts = decltype(parts)::value;
      all = sum_paths<kParts>(core);
      constexpr int kRun = std::max(Line::kStep, 4);
      for (int x = 0; x < core.size(); ++x) {
        with_count<true, 1, kWidth<Mask> / kRun>(std::max(x - 1, 0) / kRun + 1, [&](auto runs) {
          sum_steps<kParts, decltype(runs)::value * kRun / Line::kStep>(core, x);
        });
      }
      sum_releases<kParts>(core, all);
    });
    return all;
  }

  StepCounts() {
    for (int r = 0; r <= kMaxElements; ++r) {
      for (int lane = 0; lane < kMostHeld; ++lane) changes_[r].set(lane, kShares[r + 1] - kShares[r]);
    }
  }

 private:
  static constexpr int kMostHeld = Core<Mask>::kMostHeld;
  using Some = Lanes::Vector;

  template <int kParts>
  double sum_paths(const Core<Mask>& core) {
    const StepLinks<Mask>& links = core.links();
    const std::size_t size = links.size();
    const Mask* waiting = core.waiting();
    const Mask* released = core.released();
    Part* heads = room(heads_, (size + 1) * kParts);
    double* onwards = room(onwards_, size + 1);
    const auto weigh = [=, changes = changes_](std::size_t number, const Some* sums) {
      const std::size_t left = waiting[number - 1];
      const std::uint32_t special = released[number - 1];
      for (int p = 0; p < kParts; ++p) {
        const Some change = keep(changes[left].parts[p], special >> p * Lanes::kStep);
        heads[number * kParts + p].lanes = sums[p] * (kShares[left] + change);
      }
    };
    std::fill_n(heads, kParts, Part{});
    onwards[0] = 0;
    onwards[size] = 1;
    const auto orders = static_cast<double>(kFactorial[core.elements()]);
    Some first[kParts];
    for (Some& some : first) some = splat<Some>(orders);
    weigh(1, first);
    with_count<true>(links.chains(), [=, all = links.links()](auto chains) {
      for (std::size_t i = 2, j = size - 1; i <= size; ++i, --j) {  // both at once, as each waits on its own last sums
        // The first chain is the likeliest to lead to the last set, so it is added last.
        const int last = chains - 1;
        const auto* const mine = all + i * chains;
        const auto* const theirs = all + j * chains;
        Some sums[kParts];
        for (int p = 0; p < kParts; ++p) sums[p] = heads[std::size_t{mine[last].down} * kParts + p].lanes;
        double onward = onwards[theirs[last].up];
        for (int c = last - 1; c >= 0; --c) {
          const Part* const head = heads + std::size_t{mine[c].down} * kParts;
          for (int p = 0; p < kParts; ++p) sums[p] += head[p].lanes;
          onward += onwards[theirs[c].up];
        }
        weigh(i, sums);
        onwards[j] = onward * kShares[waiting[j - 1]];
      }
    });
    return orders * onwards[1];
  }

  // Over the steps that place x. Only the first kLineParts of its line are needed.
  template <int kParts, int kLineParts>
  void sum_steps(const Core<Mask>& core, int x) {
    const std::span<const Mask> sources = core.links().sources(x);
    const Mask* targets = core.links().targets(x);
    const Mask* sets = core.links().sets();
    const Part* heads = heads_.data();
    const double* onwards = onwards_.data();
    Some line[kLineParts]{};
    Some lanes[kParts]{};
    for (std::size_t i = 0; i < sources.size(); ++i) {
      const std::size_t from = sources[i];
      const Part* const head = heads + from * kParts;
      const Some onward = splat<Some>(onwards[targets[i]]);
      for (int p = 0; p < kParts; ++p) lanes[p] += head[p].lanes * onward;
      const Some through = onward * load<double>(reinterpret_cast<const char*>(head + kParts) - sizeof(double));
      const std::uint32_t set = sets[from - 1];
      for (int p = 0; p < kLineParts; ++p) line[p] += keep(through, set >> p * Line::kStep);
    }
    for (int p = 0; p < kLineParts; ++p) rows_[x].earlier_first.parts[p] = line[p];
    for (int p = 0; p < kParts; ++p) rows_[x].before_held.parts[p] = lanes[p];
  }

  // Lanes differ from the plain one only where released, so the sets that release just one of two cancel.
  template <int kParts>
  void sum_releases(const Core<Mask>& core, double all) {
    const StepLinks<Mask>& links = core.links();
    Mask* numbers = room(numbers_, links.stride() + StepLinks<Mask>::kStep);
    const Part* heads = heads_.data();
    const double* onwards = onwards_.data();
    Lanes late[kMostHeld];
    for (int m = 0; m < core.held(); ++m) {
      Some sums[kParts]{};
      for (const std::size_t number : std::span(numbers, links.select(core.releasing(m), numbers))) {
        for (int p = 0; p < kParts; ++p) sums[p] += heads[number * kParts + p].lanes * onwards[number];
      }
      const double plain = sums[kParts - 1][Lanes::kStep - 1];
      for (int p = 0; p < kParts; ++p) late[m].parts[p] = sums[p] - plain;
    }
    compare_held(core, all, late);
  }

  Lanes changes_[kMaxElements + 1]{};  // at R: what a lane adds to 1 / R where it differs from the last
  std::vector<Part> heads_;            // by number, a few parts to a set
  std::vector<double> onwards_;
  std::vector<Mask> numbers_;
};

SORTCERT_END_PATH

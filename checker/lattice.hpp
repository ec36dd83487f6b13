// The down-sets of a poset and the steps between them. A linear extension is a path from the empty set to the whole.
#pragma once

#include "checker/memory.hpp"
#include "checker/poset.hpp"

namespace sortcert::checker {

class Lattice {
 public:
  // Adds `element` to sets[from], which gives sets[to]. If `top`, the highest-numbered element of sets[to], is another
  // element, then steps[origin] is the same step without `top` in either set. Otherwise origin is the step itself.
  struct Step {
    std::uint32_t from, to, origin;
    std::uint16_t element, top;
  };
  std::span<const Mask> sets;   // the empty set first, the whole last
  std::span<const Step> steps;  // each after its origin, and after every step into its `from`

  explicit Lattice(Memory* memory) : sets_(1, memory), grown_(memory), steps_(memory) {}

  // Lists p restricted to `part`, for p in natural order, by taking up one element v after another. The new down-sets
  // are D + v for each listed D that holds all below v. The new steps lead from each such D to D + v, or copy a step
  // out of such a D. To spare a branch, each candidate is written, and is kept by advancing the end.
  void list(const Poset& p, Mask part) {
    std::array<std::uint32_t, kMaxElements + 1> sets_before, steps_before;  // at v + 1: those listed before v
    std::uint32_t set_end = 1, step_end = sets_before[0] = steps_before[0] = 0;
    for (const std::uint16_t v : Elements{part}) {
      const std::size_t old_sets = sets_before[v + 1] = set_end, old_steps = steps_before[v + 1] = step_end;
      if (2 * old_steps + old_sets > UINT32_MAX) throw std::bad_alloc();
      if (steps_.size() < 2 * old_steps + old_sets) steps_.resize(2 * old_steps + old_sets);
      if (grown_.size() < old_sets) sets_.resize(2 * old_sets), grown_.resize(old_sets);
      const Mask needed = p.below[v] & part;
      for (std::uint32_t i = sets_before[std::bit_width(needed)]; i < old_sets; ++i) {
        const unsigned keep = (needed & ~sets_[i]) == 0 ? 1 : 0;
        grown_[i] = set_end;
        sets_[set_end] = sets_[i] | bit(v);
        steps_[step_end] = {i, set_end, step_end, v, v};
        set_end += keep, step_end += keep;
      }
      for (std::uint32_t i = steps_before[std::bit_width(needed)]; i < old_steps; ++i) {
        const Step step = steps_[i];
        steps_[step_end] = {grown_[step.from], grown_[step.to], i, step.element, v};
        step_end += (needed & ~sets_[step.from]) == 0 ? 1 : 0;
      }
    }
    sets = {sets_.data(), set_end};
    steps = {steps_.data(), step_end};
  }

 private:
  Buffer<std::uint32_t> sets_, grown_;
  Buffer<Step> steps_;
};

}  // namespace sortcert::checker

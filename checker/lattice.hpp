// The down-sets of a poset's core, and the steps between them.
#pragma once

#include "checker/memory.hpp"
#include "checker/poset.hpp"

namespace sortcert::checker {

struct Lattice {
  // Adds `element` to set `from`, which gives set `to`. If `top`, the highest-numbered element of set `to`, is another
  // element, then steps[origin] is the same step without `top` in either set. Otherwise origin is the step itself.
  struct Step {
    std::uint32_t from, to, origin;
    std::uint16_t element, top;
  };
  Memory* memory;
  std::span<const Step> steps{};  // each after its origin, and after every step into its `from`
  // For each set C, from the empty one to the core: R(C), the elements that it counts, and the place of C less its top.
  Buffer<std::uint32_t> rest{memory}, left{1, 0, memory}, parent{1, 0, memory}, grown{memory};
  Buffer<Step> room{memory};

  // Takes `part` as a poset of its own, in natural order, with only maximal elements outside `core`. For one element v
  // after another, the new sets are C + v for each listed C that holds all below v. The new steps lead from such a C to
  // C + v, or copy a step out of it. To spare a branch, each candidate is written, and is kept by advancing the end.
  void list(const Poset& p, Mask part, Mask core) {
    std::array<std::uint32_t, kMaxElements + 1> sets_before, steps_before;  // at v + 1: those listed before v
    std::uint32_t set_end = 1, step_end = sets_before[0] = steps_before[0] = 0;
    left[0] = core;
    for (const std::uint16_t v : Elements{core}) {
      const std::size_t old_sets = sets_before[v + 1] = set_end, old_steps = steps_before[v + 1] = step_end;
      if (2 * old_steps + old_sets > UINT32_MAX) throw std::bad_alloc();
      if (room.size() < 2 * old_steps + old_sets) room.resize(2 * old_steps + old_sets);
      if (grown.size() < old_sets) left.resize(2 * old_sets), parent.resize(2 * old_sets), grown.resize(old_sets);
      const Mask needed = p.below[v];
      for (std::uint32_t i = sets_before[std::bit_width(needed)]; i < old_sets; ++i) {
        const unsigned keep = (needed & left[i]) == 0 ? 1 : 0;
        left[set_end] = left[i] ^ bit(v), parent[set_end] = i, grown[i] = set_end;
        room[step_end] = {i, set_end, step_end, v, v};
        set_end += keep, step_end += keep;
      }
      for (std::uint32_t i = steps_before[std::bit_width(needed)]; i < old_steps; ++i) {
        const Step step = room[i];
        room[step_end] = {grown[step.from], grown[step.to], i, step.element, v};
        step_end += (needed & left[step.from]) == 0 ? 1 : 0;
      }
    }
    steps = {room.data(), step_end}, rest.resize(set_end);
    for (const int m : Elements{part & ~core}) {
      for (Mask& set : std::span(left).first(set_end)) set |= only_if((p.below[m] & set) != 0, bit(m));
    }
    for (std::size_t i = 0; i < set_end; ++i) rest[i] = std::popcount(left[i]);
  }
};

}  // namespace sortcert::checker

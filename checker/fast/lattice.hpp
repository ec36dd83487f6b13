// The down-sets of a poset's core, and the steps between them.
#pragma once

#include "checker/fast/memory.hpp"
#include "checker/fast/poset.hpp"

namespace sortcert::checker {

struct Lattice {
  Memory* memory;
  // For each set C: the elements that R(C) counts, C's maximal elements, and where its sources begin in `steps`.
  Buffer<std::uint32_t> left{1, 0, memory}, tops{1, 0, memory}, first{1, 0, memory}, steps{memory}, grown{memory};

  // The places of C less each of its tops, in the rising order of those.
  auto sources(std::size_t set) const { return std::span(steps).subspan(first[set], std::popcount(tops[set])); }

  // Takes `part` as a poset of its own, in natural order, with only maximal elements outside `core`. Returns the number
  // of sets. Each follows its subsets. For one element v after another, the new sets are C + v for each listed C that
  // holds all below v. The steps into C + v are copies of those into C that add nothing below v, and the one from C.
  std::size_t list(const Poset& p, Mask part, Mask core) {
    std::array<std::size_t, kMaxElements + 1> sets_before;  // at v + 1: those listed before v
    std::size_t end = sets_before[0] = 0, sets = 1;
    left[0] = core;
    for (const int v : Elements{core}) {
      const std::size_t old = sets_before[v + 1] = sets;
      if (2 * end + old > UINT32_MAX) throw std::bad_alloc();
      if (steps.size() < 2 * end + old) steps.resize(2 * end + old);
      if (grown.size() < old) left.resize(2 * old), tops.resize(2 * old), first.resize(2 * old), grown.resize(old);
      const Mask needed = p.below[v];
      for (std::size_t i = sets_before[std::bit_width(needed)]; i < old; ++i) {
        if ((needed & left[i]) != 0) continue;
        left[sets] = left[i] ^ bit(v), tops[sets] = (tops[i] & ~needed) | bit(v), first[sets] = end;
        const std::uint32_t* from = sources(i).data();  // to spare a branch, each copy is written, and some are kept
        for (const int x : Elements{tops[i]}) steps[end] = grown[*from++], end += ~needed >> x & 1;
        steps[end++] = i, grown[i] = sets++;
      }
    }
    for (const int m : Elements{part & ~core}) {
      for (Mask& set : std::span(left).first(sets)) set |= only_if((p.below[m] & set) != 0, bit(m));
    }
    return sets;
  }
};

}  // namespace sortcert::checker

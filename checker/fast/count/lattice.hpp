// The down-sets of a poset's core, and the steps between them: what both ways of counting extensions walk over.
//
// Let M be some of the maximal elements of P, and call the rest the core. A step leads from a down-set C of the core to
// a down-set C + x. An element of M is released at C if all below it is in C. The elements that are neither in C nor
// released remain, and R(C) is their number. Leaving M out of the down-sets makes them far fewer.
#pragma once

#include <span>

#include "checker/fast/poset/poset.hpp"
#include "checker/fast/sets/memory.hpp"

namespace sortcert::checker {

class Lattice {
 public:
  using Index = std::uint32_t;  // of a set

  explicit Lattice(Memory* memory);

  // Takes `part` as a poset of its own, in natural order, with only maximal elements outside `core`. Returns the number
  // of sets. Each follows its subsets, so the first is empty and the last is the core.
  std::size_t list(const Poset& p, Mask part, Mask core);

  [[nodiscard]] Mask remaining(std::size_t set) const { return remaining_[set]; }
  [[nodiscard]] int remaining_count(std::size_t set) const { return std::popcount(remaining_[set]); }  // R(C)
  [[nodiscard]] Mask tops(std::size_t set) const { return tops_[set]; }  // its maximal elements

  // The sets with a step to this one: itself less each of its tops, in the rising order of those.
  [[nodiscard]] std::span<const Index> sources(std::size_t set) const {
    return std::span(steps_).subspan(first_step_[set], std::popcount(tops_[set]));
  }

 private:
  void make_room_to_double(std::size_t sets, std::size_t steps);

  Buffer<Mask> remaining_;
  Buffer<Mask> tops_;
  Buffer<std::uint32_t> first_step_;
  Buffer<Index> steps_;
  Buffer<Index> grown_;  // for a set C, while v is being added: C + v
};

}  // namespace sortcert::checker

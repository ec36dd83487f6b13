// The down-sets of a poset and the steps between them. A linear extension is a path from the empty set to the whole.
#pragma once

#include <memory_resource>
#include <vector>

#include "checker/poset.hpp"

namespace sortcert::checker {

template <class T>
using Buffer = std::pmr::vector<T>;  // charged to the memory budget

struct Lattice {
  // Adds `element` to sets[from], which gives sets[to]. If `top`, the highest-numbered element of sets[to], is another
  // element, then steps[origin] is the same step without `top` in either set. Otherwise origin is the step itself.
  struct Step {
    std::uint32_t from, to, origin;
    std::uint16_t element, top;
  };

  explicit Lattice(std::pmr::memory_resource* memory) : sets(memory), steps(memory), grown_(memory) {}

  // Lists the down-sets of p restricted to `part`, for p in natural order. The empty set comes first and `part` last.
  // A step comes after its origin, and after every step into its `from`.
  void list(const Poset& p, Mask part);

  Buffer<Mask> sets;
  Buffer<Step> steps;
  std::size_t set_count = 0, step_count = 0;  // the buffers only grow: these say how much of them is in use

 private:
  Buffer<std::uint32_t> grown_;
};

}  // namespace sortcert::checker

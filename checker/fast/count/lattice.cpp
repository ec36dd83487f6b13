#include "checker/fast/count/lattice.hpp"

#include <limits>

#include "format/error.hpp"

namespace sortcert::checker {

Lattice::Lattice(Memory* memory)
    : remaining_(1, 0, memory), tops_(1, 0, memory), first_step_(1, 0, memory), steps_(memory), grown_(memory) {}

inline void Lattice::make_room_to_double(std::size_t sets, std::size_t steps) {
  const std::size_t most_steps = 2 * steps + sets;
  if (most_steps > std::numeric_limits<std::uint32_t>::max()) {
    throw Error(Status::kResources, "a poset is too wide to count: its down-sets pass the limit of 2^31 steps");
  }
  if (steps_.size() < most_steps) steps_.resize(most_steps);
  if (grown_.size() >= sets) return;
  remaining_.resize(2 * sets);
  tops_.resize(2 * sets);
  first_step_.resize(2 * sets);
  grown_.resize(sets);
}

// For one element v after another, the new sets are C + v for each listed C that holds all below v. The steps into
// C + v are copies of those into C that add nothing below v, and the one from C.
std::size_t Lattice::list(const Poset& p, Mask part, Mask core) {
  assert((core & ~part) == 0 && (part & ~core & ~p.maximal()) == 0);
  std::array<std::size_t, kMaxElements + 1> first_holding;  // at v + 1: no earlier set holds v
  first_holding[0] = 0;
  std::size_t sets = 1;
  std::size_t steps = 0;
  remaining_[0] = core;
  for (const int v : Elements(core)) {
    const std::size_t without_v = sets;
    first_holding[v + 1] = without_v;
    make_room_to_double(sets, steps);
    const Mask needed = p.below[v];
    assert(needed < bit(v));
    for (std::size_t set = first_holding[std::bit_width(needed)]; set < without_v; ++set) {
      if ((needed & remaining_[set]) != 0) continue;
      remaining_[sets] = remaining_[set] ^ bit(v);
      tops_[sets] = (tops_[set] & ~needed) | bit(v);
      first_step_[sets] = steps;
      const Index* source = sources(set).data();
      for (const int top : Elements(tops_[set])) {
        steps_[steps] = grown_[*source];  // to spare a branch, each copy is written, and some are kept
        steps += ~needed >> top & 1;
        ++source;
      }
      steps_[steps] = set;
      ++steps;
      grown_[set] = sets;
      ++sets;
    }
  }
  for (const int outer : Elements(part & ~core)) {
    for (Mask& rest : std::span(remaining_).first(sets)) rest |= only_if((p.below[outer] & rest) != 0, bit(outer));
  }
  return sets;
}

}  // namespace sortcert::checker

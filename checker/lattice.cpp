#include "checker/lattice.hpp"

#include "format/error.hpp"

namespace sortcert::checker {

// Takes up the elements in rising order. The new down-sets are D + v for each listed D that holds all below v. The new
// steps lead from each such D to D + v, or copy a step out of such a D. To spare a branch, each candidate is written,
// and kept by advancing the count.
void Lattice::list(const Poset& p, Mask part) {
  // At v + 1: how many were listed before v was taken up. Those lack v.
  std::array<std::uint32_t, kMaxElements + 1> sets_before;
  std::array<std::uint32_t, kMaxElements + 1> steps_before;
  sets_before[0] = steps_before[0] = 0;
  if (sets.empty()) sets.push_back(0);
  std::uint32_t set_end = 1;
  std::uint32_t step_end = 0;
  for (const int v : Elements{part}) {
    const std::uint32_t old_sets = sets_before[v + 1] = set_end;
    const std::uint32_t old_steps = steps_before[v + 1] = step_end;
    const std::size_t room = std::size_t{2} * old_steps + old_sets;
    if (room > UINT32_MAX) throw format::Error(format::Status::kResources, "too many down-sets to list in " + p.text());
    if (steps.size() < room) steps.resize(room);
    if (grown_.size() < old_sets) {
      sets.resize(std::size_t{2} * old_sets);
      grown_.resize(old_sets);
    }
    const Mask needed = p.below[v] & part;
    const auto top = static_cast<std::uint16_t>(v);
    for (std::uint32_t i = sets_before[std::bit_width(needed)]; i < old_sets; ++i) {
      const Mask set = sets[i];
      grown_[i] = set_end;
      sets[set_end] = set | bit(v);
      steps[step_end] = {i, set_end, step_end, top, top};
      const unsigned keep = (needed & ~set) == 0 ? 1 : 0;
      set_end += keep;
      step_end += keep;
    }
    for (std::uint32_t i = steps_before[std::bit_width(needed)]; i < old_steps; ++i) {
      const Step step = steps[i];
      steps[step_end] = {grown_[step.from], grown_[step.to], i, step.element, top};
      step_end += (needed & ~sets[step.from]) == 0 ? 1 : 0;
    }
  }
  set_count = set_end;
  step_count = step_end;
}

}  // namespace sortcert::checker

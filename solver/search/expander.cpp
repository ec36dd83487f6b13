#include "solver/search/expander.hpp"

namespace sortcert {

void Expander::ask_heavy(Kernels& kernels, const Layers& layers, std::span<const Word> keys, int level,
                         Lookup& lookup) {
  const int below = std::max(level - 1, 0);  // at level 0 there are no comparisons
  kernels.comparisons(keys, level, layers.least(below), moves_);
  kernels.forms(moves_, Side::kHeavy, heavy_);
  lookup.ask(below, heavy_);
}

void Expander::ask_light(Kernels& kernels, Keyed keyed, Lookup& lookup) {
  // Most are excluded, in no pattern that a branch could learn.
  open_.resize(moves_.size());
  std::size_t count = 0;
  for (std::uint32_t i = 0; i < moves_.size(); ++i) {
    open_[count] = {.move = moves_[i], .heavy = i, .light = 0};
    count += static_cast<std::size_t>(!moves_[i].heavy_in_scope) | lookup.present[i];
  }
  open_.resize(count);

  second_.clear();
  for (Open& open : open_) {
    open.light = second_.size();
    if (keyed == Keyed::kBothOutcomes || open.move.tie || open.move.light_in_scope) second_.push_back(open.move);
  }
  kernels.forms(second_, Side::kLight, light_);
  lookup.hashes.clear();
  for (const Open& open : open_) {
    if (open.move.light_in_scope) lookup.hashes.push_back(hash(light(open)));
  }
}

const std::vector<Expander::Open>& Expander::finish(const Lookup& lookup) {
  auto present = lookup.present.begin();
  std::size_t count = 0;
  for (const Open& open : open_) {
    if (!open.move.light_in_scope || *present++ != 0) open_[count++] = open;
  }
  open_.resize(count);
  return open_;
}

}  // namespace sortcert

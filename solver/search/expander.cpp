#include "solver/search/expander.hpp"

namespace sortcert {

void Expander::ask(Kernels& kernels, const Layers& layers, std::span<const Word> keys, int level, Lookup& lookup) {
  const int below = std::max(level - 1, 0);  // at level 0 there are no comparisons
  kernels.comparisons(keys, level, layers.least(below), moves_);
  kernels.forms(moves_, Side::kHeavy, heavy_);
  lookup.ask(below, heavy_);
  second_.clear();
  std::ranges::copy_if(moves_, std::back_inserter(second_), &Move::light_in_scope);
  kernels.forms(second_, Side::kLight, light_);
  for (std::size_t i = 0; i < light_.size(); ++i) lookup.hashes.push_back(hash(light_[i]));
}

const std::vector<Expander::Open>& Expander::finish(Kernels& kernels, Keyed keyed, const Lookup& lookup) {
  // Most are excluded, in no pattern that a branch could learn.
  open_.resize(moves_.size());
  std::size_t count = 0;
  for (std::uint32_t i = 0, light = moves_.size(); i < moves_.size(); ++i) {
    open_[count] = {.move = moves_[i], .heavy = i, .light = 0};
    const bool light_is_open = !moves_[i].light_in_scope || lookup.present[light++] != 0;
    count += (static_cast<std::size_t>(!moves_[i].heavy_in_scope) | lookup.present[i]) & light_is_open;
  }
  open_.resize(count);

  second_.clear();
  for (Open& open : open_) {
    open.light = second_.size();
    if (keyed == Keyed::kBothOutcomes || open.move.tie) second_.push_back(open.move);
  }
  kernels.forms(second_, Side::kLight, light_);
  return open_;
}

}  // namespace sortcert

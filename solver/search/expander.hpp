// The open comparisons of a batch of posets: those that no closed outcome answers.
#pragma once

#include <vector>

#include "solver/kernels/kernels.hpp"
#include "solver/search/errands.hpp"
#include "solver/search/layers.hpp"

namespace sortcert {

// The two steps of an errand, whose plan has the filters of the layers.
class Expander {
 public:
  struct Open {
    Move move;
    std::uint32_t heavy;  // its place among the keys
    std::uint32_t light;
  };

  enum class Keyed { kDefaults, kBothOutcomes };

  void ask(Kernels& kernels, const Layers& layers, std::span<const Word> keys, int level, Lookup& lookup);
  // In the order of the posets.
  const std::vector<Open>& finish(Kernels& kernels, Keyed keyed, const Lookup& lookup);

  [[nodiscard]] Key heavy(const Open& open) const { return heavy_[open.heavy]; }
  [[nodiscard]] Key light(const Open& open) const { return light_[open.light]; }

 private:
  std::vector<Move> moves_;
  std::vector<Move> second_;  // those whose lighter outcome gets a key
  Keys heavy_;
  Keys light_;
  std::vector<Open> open_;
};

}  // namespace sortcert

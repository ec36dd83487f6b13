// The band, its taper and the full layers, and the backward-search claims that follow from them.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "solver/poset/poset.hpp"

namespace sortcert {

// An exact decimal from 0 to 1.
struct Fill {
  static constexpr std::uint64_t kOne = 1'000'000'000;

  std::uint64_t billionths = 0;

  // Throws Error with kUsage unless `decimal` is above 0 and at most 1, with at most nine places.
  static Fill parse(const std::string& decimal);
  [[nodiscard]] constexpr double share() const { return static_cast<double>(billionths) / kOne; }
  [[nodiscard]] std::string decimal() const;
};

struct Band {
  Fill fill;  // the least in scope; 0 for a search with no layers
  int full_layers = 0;
  int taper = 0;  // below this level, the band widens with each level down

  [[nodiscard]] bool has_layers() const { return fill.billionths != 0; }
  [[nodiscard]] Fill fill_at(int level) const;  // unless that layer is full

  // For the levels 0 .. budget, with the sizes still zero. Without layers there are none.
  [[nodiscard]] std::vector<format::Layer> claims(const Poset& start, int budget) const;
};

}  // namespace sortcert

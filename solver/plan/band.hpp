// The band and the full layers, and the backward-search claims that follow from them.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "solver/poset/poset.hpp"

namespace sortcert {

struct Band {
  static constexpr std::uint64_t kOne = 1'000'000'000;

  std::uint64_t fill = 0;  // in billionths; 0 for a search with no layers
  int full_layers = 0;

  // Throws Error with kUsage unless `decimal` is above 0 and at most 1, with at most nine places.
  static std::uint64_t parse(const std::string& decimal);
  [[nodiscard]] constexpr double share() const { return static_cast<double>(fill) / kOne; }
  [[nodiscard]] std::string decimal() const;  // empty with no layers

  // For the levels 0 .. budget, with the sizes still zero.
  [[nodiscard]] std::vector<format::Layer> claims(const Poset& start, int budget) const;
};

}  // namespace sortcert

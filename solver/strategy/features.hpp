// What the guide sees of a part. None of it depends on the order of the extras, or changes in the dual.
#pragma once

#include <array>
#include <vector>

#include "solver/strategy/census.hpp"

namespace sortcert::strategy {

constexpr int kWholeFeatures = 16;
constexpr int kExtraFeatures = 32;

// How one extra bears on another.
struct Bearing {
  float mixing = 0;  // 0 if their order is known, 1 if it is at even odds
  float inside = 0;  // the chance that it lies in the other's gaps
};

struct Features {
  std::array<float, kWholeFeatures> whole{};
  std::vector<std::array<float, kExtraFeatures>> extras;
  std::vector<Bearing> bearings;  // a row to each extra, of the others' bearings on it
};

// `census` was taken of `part`, and `insertion` is its insertion_cost. Any change here needs a newly trained guide.
void describe(const Position& part, const Census& census, std::optional<int> insertion, Features& features);

}  // namespace sortcert::strategy

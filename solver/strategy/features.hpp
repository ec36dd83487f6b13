// What the guide sees of a part. None of it depends on the order of the extras, or changes in the dual.
#pragma once

#include <array>
#include <vector>

#include "solver/strategy/census.hpp"

namespace sortcert::strategy {

constexpr int kWholeFeatures = 16;
constexpr int kExtraFeatures = 32;

struct Features {
  std::array<float, kWholeFeatures> whole{};
  std::vector<std::array<float, kExtraFeatures>> extras;
  std::vector<float> mixing;  // for each pair of extras: 0 if their order is known, 1 if it is at even odds
};

// `census` was taken of `part`, and `insertion` is its insertion_cost. Any change here needs a newly trained guide.
void describe(const Position& part, const Census& census, std::optional<int> insertion, Features& features);

}  // namespace sortcert::strategy

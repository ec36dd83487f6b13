// One budget, decided: a lower bound with its refutation, or an upper bound with its strategy.
#pragma once

#include <cstdint>
#include <vector>

#include "format/certificate.hpp"
#include "solver/plan/band.hpp"

namespace sortcert {

// Work directories hold these numbers.
enum class Method { kCounting, kMergeInsertion, kSearch, kKnownAlgorithm, kGuided };

// Classes at one level of an exact search.
struct LevelFigures {
  std::uint64_t layer = 0;
  std::uint64_t forward = 0;
  std::uint64_t sortable = 0;
  std::uint64_t lemmas = 0;
  std::uint64_t tree = 0;
  std::uint64_t obligations = 0;  // at most
};

struct Decision {
  int budget = 0;
  bool sortable = false;
  Method method = Method::kSearch;
  Band band{};
  std::vector<LevelFigures> levels{};  // of an exact search
};

struct Bound {
  Decision decision;
  std::vector<format::Node> nodes{};  // of the strategy, or of the refutation's tree; only the leading rank needs them
};

}  // namespace sortcert

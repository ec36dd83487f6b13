// Settles one budget.
#pragma once

#include <optional>
#include <vector>

#include "format/certificate.hpp"
#include "solver/driver/prove.hpp"
#include "solver/search/job.hpp"

namespace sortcert {

struct Finding {
  Attempt attempt;
  std::vector<format::Layer> layers;       // of a refutation
  std::vector<std::uint64_t> obligations;  // of a refutation
  std::vector<format::Node> nodes;
};

// The answer, if counting or merge insertion gives it.
std::optional<Attempt> without_search(const Poset& start, int budget);

// The start must have more than one extension and at most 2^budget.
Finding search_budget(Job& job, const Poset& start, int budget);

}  // namespace sortcert

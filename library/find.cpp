// The library's find_proof and decide_budget.
#include <algorithm>

#include "format/file.hpp"
#include "library/failures.hpp"
#include "solver/driver/prove.hpp"

namespace sortcert {
inline namespace v1 {
namespace {

WidePoset poset_of(const Problem& problem) {
  if (problem.elements < 1 || problem.elements > WidePoset::kCapacity) {
    throw Error(Status::kBadInput, "a problem has 1 to " + std::to_string(WidePoset::kCapacity) + " elements");
  }
  WidePoset poset = WidePoset::antichain(problem.elements);
  for (const auto& [u, v] : problem.relations) {
    const std::string relation = "the relation " + std::to_string(u) + " < " + std::to_string(v);
    if (std::min(u, v) < 0 || std::max(u, v) >= poset.size) {
      throw Error(Status::kBadInput, relation + " names an element that does not exist");
    }
    if (u == v || poset.less(v, u)) throw Error(Status::kBadInput, relation + " closes a cycle");
    if (!poset.less(u, v)) poset = poset.with(u, v);
  }
  return poset;
}

std::string search(const Problem& problem, std::optional<int> comparisons, const Resources& resources) {
  return library::translating_errors(resources, [&] {
    Options options;
    options.comparisons = comparisons;
    options.threads = resources.threads;
    options.memory = resources.memory;
    options.work_dir = resources.work_dir;
    return format::encode(prove(poset_of(problem), options).certificate);
  });
}

}  // namespace

std::string find_proof(const Problem& problem, const Resources& resources) { return search(problem, {}, resources); }

std::string decide_budget(const Problem& problem, int comparisons, const Resources& resources) {
  return search(problem, comparisons, resources);
}

}  // namespace v1
}  // namespace sortcert

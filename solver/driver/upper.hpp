// The searches of solver/strategy, within a run's memory, stops, work directory and ranks. Each gives a strategy whose
// budget is its true worst case. To find none proves nothing.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>

#include "solver/driver/bound.hpp"
#include "solver/search/context.hpp"
#include "solver/strategy/guided.hpp"

namespace sortcert {

std::optional<Bound> by_known_algorithm(SearchContext& context, const WidePoset& start, int budget,
                                        std::uint64_t most_nodes);

// The best of them that is quick to write down and fits in `memory`. It heeds no stop, so it can follow one.
std::optional<Bound> best_known_algorithm(const WidePoset& start, std::uint64_t memory);

// The guided search runs on the leading rank, while the others wait.
class GuidedRun {
 public:
  GuidedRun(SearchContext& context, const WidePoset& start, std::uint64_t seed)
      : context_(context), start_(start), seed_(seed) {}

  // For the same budget as before, it goes on from where it ended.
  std::optional<Bound> search(int budget, std::uint64_t effort);

  [[nodiscard]] bool lacked_memory() const { return lacked_memory_; }
  void release_memory();

 private:
  std::optional<format::Strategy> lead(int budget, std::uint64_t effort);

  SearchContext& context_;
  const WidePoset& start_;
  std::uint64_t seed_;
  std::unique_ptr<strategy::GuidedSearch> search_;
  int budget_ = 0;  // of `search_`
  bool lacked_memory_ = false;
};

}  // namespace sortcert

// The guided search for a strategy. To find none proves nothing.
//
// What it finds, and at which effort, depends on the start, the budget and the seed. It does not depend on the threads,
// the processor, or where the search was stopped and resumed; and on the memory only if that is short: under 1.5 GiB,
// filled by the claims, or too little for each thread to count a goal's extensions.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "format/certificate.hpp"
#include "runtime/workers.hpp"
#include "solver/poset/poset.hpp"

namespace sortcert::strategy {

// Effort counts work, not time. This is an estimate for one core.
constexpr std::uint64_t kEffortPerSecond = 500'000;
constexpr std::uint64_t kEndlessEffort = UINT64_MAX;

struct GuidedSettings {
  std::uint64_t seed = 0;
  std::uint64_t memory = std::uint64_t{1} << 30;  // bytes, for all threads together
  bool portable = false;                          // use no vector instructions beyond those that the build names
  std::uint64_t practice_interval = 60 * kEffortPerSecond;  // after that much search, the guide practises for a quarter
};

struct GuidedProgress {
  std::string_view activity;  // "search", "practice" or "writing"
  std::string opening;        // such as "chain 21 + 5 in 24"
  std::uint64_t effort = 0;
  std::uint64_t claims = 0;  // that a part is sortable in a budget: all that are held
  std::uint64_t proved = 0;
  std::uint64_t open = 0;  // those on which the present attempt rests, and for which it has no move yet
  float chance = 0;        // the guide's guess for the most doubtful of these
};

class GuidedSearch {
 public:
  // Is called on the caller's thread many times a second. It may call save(), and may stop the search by throwing.
  using Report = std::function<void(const GuidedProgress&)>;

  GuidedSearch(const WidePoset& start, int budget, const GuidedSettings& settings, runtime::Workers& workers);
  ~GuidedSearch();

  // Searches until the effort of all calls together reaches `effort`. It returns sooner if no opening has a fair chance
  // within that effort. The strategy's own budget is its true worst case, and may be raised.
  std::optional<format::Strategy> run(std::uint64_t effort, const Report& report = {});

  [[nodiscard]] std::uint64_t effort() const;
  // No effort would help: every opening has failed, or the search has filled the memory.
  [[nodiscard]] bool exhausted() const;
  // It is exhausted, but more memory could help: for the claims, the strategy, or the openings with wider goals.
  [[nodiscard]] bool lacked_memory() const;

  // The whole state, at any time: after a throw too.
  [[nodiscard]] std::string save() const;
  // False, with nothing changed, if the bytes are damaged or from another start, budget, seed or version of the search,
  // or do not fit the memory.
  bool restore(std::string_view saved);

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace sortcert::strategy

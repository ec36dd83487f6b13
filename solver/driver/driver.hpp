// Which method is tried when. The cheap ones come first, and each is given an amount of work, never of time, so that
// what is found does not depend on the machine. Only a deadline changes that.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "solver/driver/options.hpp"
#include "solver/driver/proof.hpp"
#include "solver/driver/upper.hpp"
#include "solver/search/choices.hpp"

namespace sortcert {

class Driver {
 public:
  Driver(SearchContext& context, const WidePoset& start, const Options& options);

  // Counts the start, and takes the bounds that an earlier run has saved.
  void begin();

  // The least budget that is asked for and not decided, if there is one.
  [[nodiscard]] std::optional<int> open_budget() const;

  // Tries what needs no forecast, and says whether that has decided the budget. `brief` keeps it to some seconds.
  bool try_first(int budget, bool brief = false);
  [[nodiscard]] bool first_try_is_long() const;  // unless it is asked to be brief

  // Decides the budget, whatever it costs.
  void search_exactly(int budget);

  // Past the exact search's elements, try_first() is all there is. Throws Error unless it has given what was asked.
  void require_strategy() const;

  // Where the proof has no strategy, looks for one with the budget that the known algorithms need.
  void add_any_strategy();

  // From counting and from the known algorithms, where the proof has nothing on that side. It heeds no stop.
  void add_plain_bounds();

  // Throws MemoryShortage if the start has too many down-sets for the exact search.
  void require_narrow_start() const;

  void warn_if_check_is_too_large();
  void warn(const std::string& warning);

  [[nodiscard]] bool fits_exact_search() const { return start_.size <= kMaxElements; }

  Proof proof;

 private:
  bool accept(std::optional<Bound> bound);
  void announce(Bound bound);
  bool try_known(int budget, std::uint64_t most_nodes);
  bool try_quickly(int budget);
  bool try_depth_first(int budget, Breadth breadth, std::uint64_t most_nodes);
  bool try_large_known(int budget);
  bool descend_to(int budget, std::uint64_t effort, bool brief = false);
  bool try_longer(int budget, const Forecast& plan, const Cost& cost);

  [[nodiscard]] bool is_steered() const { return options_.band || options_.search != Search::kBidirectional; }
  [[nodiscard]] std::uint64_t first_effort() const;

  SearchContext& context_;
  const WidePoset& start_;
  const Options& options_;
  GuidedRun guided_;
  std::uint64_t workspaces_ = 0;  // bytes, for the kernels of all threads
  bool too_wide_ = false;         // for them, in any memory
  int counting_bound_ = 0;        // 0 too if the start has not been counted

  // The descent has stopped at this budget and effort.
  std::optional<int> stuck_at_;
  std::uint64_t stuck_effort_ = 0;
};

}  // namespace sortcert

#include "solver/driver/upper.hpp"

#include <fmt/format.h>

#include "runtime/machine.hpp"
#include "solver/driver/saved.hpp"
#include "solver/strategy/textbook.hpp"

namespace sortcert {
namespace {

constexpr std::uint64_t kBytesBetweenPolls = 2 << 20;
constexpr std::uint64_t kEffortWorthSaving = 10 * strategy::kEffortPerSecond;

std::optional<Bound> bound_of(std::optional<format::Strategy> found, Method method) {
  if (!found) return std::nullopt;
  return Bound{.decision = {.budget = found->budget, .sortable = true, .method = method},
               .nodes = std::move(found->nodes)};
}

Method known_method(const WidePoset& start) {
  return start.pairs() == 0 ? Method::kMergeInsertion : Method::kKnownAlgorithm;
}

std::optional<format::Strategy> from_leader(runtime::Ranks& ranks, std::optional<format::Strategy> found) {
  if (!ranks.any(found.has_value())) return std::nullopt;
  if (!found) found.emplace();
  found->budget = static_cast<int>(ranks.sum(found->budget));
  ranks.broadcast(found->nodes);
  return found;
}

}  // namespace

std::optional<Bound> by_known_algorithm(SearchContext& context, const WidePoset& start, int budget,
                                        std::uint64_t most_nodes) {
  context.monitor.begin_step(Phase::kKnown, budget, 0);
  const auto poll = [&] {
    context.store.make_room(kBytesBetweenPolls, "the strategy of a known algorithm");
    context.monitor.progress.done += strategy::kNodesPerPoll;
    context.monitor.pause();
  };
  return bound_of(strategy::textbook_strategy(start, budget, {.nodes = most_nodes, .poll = poll}), known_method(start));
}

std::optional<Bound> best_known_algorithm(const WidePoset& start, std::uint64_t memory) {
  const strategy::Limits limits{.nodes = strategy::kQuickNodes, .memory = memory};
  return bound_of(strategy::textbook_strategy(start, strategy::textbook_cost(start), limits), known_method(start));
}

std::optional<Bound> GuidedRun::search(int budget, std::uint64_t effort) {
  runtime::Ranks& ranks = context_.ranks;
  SavedNumber& failed = failed_effort(context_.store, budget, Trial::kGuided);
  if (effort <= failed.value_or(0)) return std::nullopt;
  context_.monitor.begin_step(Phase::kGuided, budget, effort == strategy::kEndlessEffort ? 0 : effort);
  std::optional<format::Strategy> found;
  if (ranks.leads()) found = lead(budget, effort);
  // The leading rank says true before each of its pauses, and false here.
  while (ranks.any(false)) context_.monitor.pause();

  found = from_leader(ranks, std::move(found));
  lacked_memory_ = ranks.any(search_ && search_->lacked_memory());
  const bool costly = ranks.any(search_ && search_->effort() >= kEffortWorthSaving);
  if (!found && costly && !lacked_memory_) failed = effort;
  if (found) release_memory();
  return bound_of(std::move(found), Method::kGuided);
}

std::optional<format::Strategy> GuidedRun::lead(int budget, std::uint64_t effort) {
  Store& store = context_.store;
  Monitor& monitor = context_.monitor;
  if (!search_ || budget != budget_) {
    release_memory();

    const std::uint64_t memory = store.room() / 4 * 3;
    const strategy::GuidedSettings settings{.seed = seed_, .memory = memory, .portable = false};
    search_ = std::make_unique<strategy::GuidedSearch>(start_, budget, settings, context_.team.workers);
    budget_ = budget;
    search_->restore(load_guided_state(store, budget));
  }
  monitor.progress.earlier = search_->effort();
  monitor.progress.done = search_->effort();
  const auto report = [&](const strategy::GuidedProgress& now) {
    monitor.progress.done = now.effort;
    monitor.progress.found = now.proved;
    monitor.progress.detail = fmt::format("{}, {}: {} proved, {} open, chance {:.2g}", now.activity, now.opening,
                                          now.proved, now.open, now.chance);
    context_.ranks.any(true);
    monitor.pause([&] { save_guided_state(store, budget, search_->save()); });
  };
  std::optional<format::Strategy> found = search_->run(effort, report);
  if (found || search_->effort() > monitor.progress.earlier) save_guided_state(store, budget, "");
  monitor.progress.total = search_->effort();
  monitor.end_step(monitor.progress.found);
  return found;
}

void GuidedRun::release_memory() {
  if (!search_) return;
  search_.reset();
  runtime::trim_memory();
}

}  // namespace sortcert

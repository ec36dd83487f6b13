#include "solver/driver/driver.hpp"

#include <fmt/format.h>

#include "format/check_cost.hpp"
#include "runtime/machine.hpp"
#include "runtime/units.hpp"
#include "solver/driver/exact.hpp"
#include "solver/driver/saved.hpp"
#include "solver/driver/workspace.hpp"
#include "solver/poset/extensions.hpp"
#include "solver/search/state.hpp"
#include "solver/strategy/textbook.hpp"

namespace sortcert {
namespace {

using strategy::kEffortPerSecond;

constexpr std::uint64_t kQuickDepthFirstNodes = 1 << 16;
constexpr std::uint64_t kNodesWorthSaving = 1 << 21;
constexpr std::uint64_t kLongKnownNodes = 1 << 20;  // where the exact search can follow

// Of the guided search.
constexpr std::uint64_t kBriefEffort = 5 * kEffortPerSecond;
constexpr std::uint64_t kLongEffort = 600 * kEffortPerSecond;
constexpr int kMostInExactReach = 22;  // elements of an antichain

// Of what the layers and the sweep are predicted to cost, the shares that go to the searches before them.
constexpr double kDepthFirstShare = 1.0 / 64;
constexpr double kGuidedShare = 1.0 / 16;
constexpr double kWorkPerSecond = 4e7;

constexpr double kYear = 365.25 * 86400;

// Whether the exact search would only waste the time that is left. One with a work directory may be a slice of many.
bool is_hopeless(SearchContext& context, const Cost& cost) {
  if (!context.options.deadline) return false;
  const double left = std::chrono::duration<double>(*context.options.deadline - Clock::now()).count();
  return context.ranks.any(cost.prove_seconds > (context.store.persistent() ? kYear : left * cost.uncertainty));
}

}  // namespace

Driver::Driver(SearchContext& context, const WidePoset& start, const Options& options)
    : context_(context), start_(start), options_(options), guided_(context, start, options.seed) {
  proof.certificate.start.below = start.masks();
  proof.resumed = context.store.has_saved_work();
  if (fits_exact_search()) {
    const std::optional<std::uint64_t> workspace = workspace_bytes(start);
    too_wide_ = !workspace;
    workspaces_ = workspace.value_or(0) * context.team.workers.count();
  }
  context.store.expect_to_need(Store::kLeastAdvice + workspaces_);
}

void Driver::begin() {
  if (const std::optional<WideCount> count = try_extensions(start_, context_.team.guard)) {
    proof.extensions = count->str();
    counting_bound_ = counting_bound(*count);
  }
  if (options_.listener.counted) options_.listener.counted(proof.extensions);

  const int refuted = options_.comparisons.value_or(counting_bound_ - 1);
  if (start_.is_chain()) {
    announce({.decision = {.budget = 0, .sortable = true, .method = Method::kCounting}});
  } else if (refuted < counting_bound_ && fits_exact_search()) {
    announce({.decision = {.budget = refuted, .sortable = false, .method = Method::kCounting}});
  }
  for (int budget = 0; proof.resumed && budget <= format::kMaxStrategyBudget; ++budget) {
    std::optional<Bound> saved = load_bound(context_, budget);
    if (saved && budget <= options_.comparisons.value_or(budget)) announce(*std::move(saved));
  }
}

std::optional<int> Driver::open_budget() const {
  const auto& refutation = proof.certificate.refutation;
  const int budget = options_.comparisons.value_or(refutation ? refutation->budget + 1 : counting_bound_);
  if (proof.decides(budget)) return std::nullopt;
  // Any budget past a refutation's limit is enough to sort so few elements, and so is that limit.
  return fits_exact_search() ? std::min(budget, format::kMaxRefutationBudget) : budget;
}

void Driver::announce(Bound bound) {
  Decision& decision = bound.decision;
  if (decision.sortable) decision.budget = std::max(decision.budget, options_.comparisons.value_or(0));
  const Decision decided = decision;
  if (proof.add(std::move(bound)) && options_.listener.decided) {
    options_.listener.decided(decided, format::statement_of(proof.certificate));
  }
}

bool Driver::accept(std::optional<Bound> bound) {
  if (!bound) return false;
  // Merge insertion is quick, and the same whichever budget it is asked for.
  if (bound->decision.method != Method::kMergeInsertion) save_bound(context_, *bound);
  announce(*std::move(bound));
  return true;
}

void Driver::warn(const std::string& warning) {
  proof.warnings.push_back(warning);
  if (options_.listener.warned) options_.listener.warned(warning);
}

// The checkers count the start in another way than the solver, so even a bound by counting can be beyond them.
void Driver::warn_if_check_is_too_large() {
  if (!proof.certificate.refutation || (!too_wide_ && workspaces_ == 0)) return;
  const double needed = format::check_cost(proof.certificate, /*threads=*/1).memory_with_work_dir;
  if (needed <= static_cast<double>(runtime::default_memory())) return;
  warn(fmt::format("sortcheck may need {} of memory for this lower bound, more than this machine allows",
                   runtime::as_bytes(needed)));
}

bool Driver::try_first(int budget, bool brief) {
  if (budget < counting_bound_ || search_begun(context_.store)) return false;
  if (try_quickly(budget)) return true;
  return descend_to(budget, brief ? std::min(first_effort(), kBriefEffort) : first_effort(), brief);
}

bool Driver::try_known(int budget, std::uint64_t most_nodes) {
  context_.monitor.progress.budget = budget;
  return accept(by_known_algorithm(context_, start_, budget, most_nodes));
}

bool Driver::try_quickly(int budget) {
  return try_known(budget, strategy::kQuickNodes) || try_depth_first(budget, Breadth::kAll, kQuickDepthFirstNodes) ||
         try_depth_first(budget, Breadth::kScouting, kQuickDepthFirstNodes);
}

// The sweep is the quick way to refute, but from a start with comparisons to spare it would reach nearly every poset.
// An antichain that merge insertion cannot sort has none to spare.
bool Driver::try_depth_first(int budget, Breadth breadth, std::uint64_t most_nodes) {
  if (!fits_exact_search() || too_wide_ || start_.pairs() == 0) return false;
  if (options_.band || options_.search == Search::kBackward) return false;
  const Trial trial = breadth == Breadth::kAll ? Trial::kDepthFirst : Trial::kScouting;
  SavedNumber& failed = failed_effort(context_.store, budget, trial);
  if (most_nodes <= failed.value_or(0)) return false;
  guided_.release_memory();
  if (accept(search_depth_first(context_, Poset::from(start_), budget, breadth, most_nodes))) return true;
  if (context_.monitor.progress.done >= kNodesWorthSaving) failed = most_nodes;
  return false;
}

bool Driver::try_large_known(int budget) {
  guided_.release_memory();
  return try_known(budget, fits_exact_search() ? kLongKnownNodes : format::kMaxNodes);
}

bool Driver::first_try_is_long() const { return first_effort() > kBriefEffort; }

std::uint64_t Driver::first_effort() const {
  if (!fits_exact_search()) return options_.deadline ? strategy::kEndlessEffort : kLongEffort;
  if (is_steered()) return 0;
  if (start_.pairs() != 0) return kBriefEffort;
  return start_.size <= kMostInExactReach ? kEffortPerSecond : kLongEffort;
}

// Lowers the upper bound, a comparison at a time, until `budget` is decided or no strategy is found. try_quickly() has
// failed at `budget` itself.
bool Driver::descend_to(int budget, std::uint64_t effort, bool brief) {
  const int known_cost = strategy::textbook_cost(start_);
  while (!proof.decides(options_.comparisons.value_or(budget))) {
    const auto& best = proof.certificate.strategy;
    const int next = options_.comparisons ? budget : best ? best->budget - 1 : known_cost;
    context_.monitor.progress.budget = next;
    if (stuck_at_ != next) {
      // Where it runs, the guided search is far quicker at this than the depth-first one.
      if (next > budget && (effort == 0 ? try_quickly(next) : try_known(next, strategy::kQuickNodes))) continue;
      if (next >= known_cost && !brief && try_large_known(next)) continue;
    } else if (effort <= stuck_effort_) {
      return false;
    }
    if (accept(guided_.search(next, effort))) continue;
    const bool first_long_try = effort >= kLongEffort && (stuck_at_ != next || stuck_effort_ < kLongEffort);
    if (guided_.lacked_memory() && first_long_try) {
      warn(fmt::format("the guided search of {} comparisons needs more than its share of --memory", next));
    }
    stuck_at_ = next;
    stuck_effort_ = effort;
    return false;
  }
  return true;
}

bool Driver::try_longer(int budget, const Forecast& plan, const Cost& cost) {
  if (!is_steered() && is_hopeless(context_, cost) && descend_to(budget, strategy::kEndlessEffort)) return true;
  if (first_effort() == kBriefEffort) {
    const double share = plan.work() / kWorkPerSecond * kGuidedShare * kEffortPerSecond;
    const double effort = std::clamp<double>(share, kBriefEffort, kLongEffort);
    if (descend_to(budget, static_cast<std::uint64_t>(effort))) return true;
  }
  context_.monitor.progress.budget = budget;
  const auto nodes = static_cast<std::uint64_t>(std::min(plan.classes() * kDepthFirstShare, 0x1p62));
  return nodes > kQuickDepthFirstNodes &&
         (try_depth_first(budget, Breadth::kScouting, nodes) || try_depth_first(budget, Breadth::kAll, nodes));
}

void Driver::require_narrow_start() const {
  if (too_wide_) too_wide(options_.deadline ? "" : "; prove with --time-limit gives the best bounds without it");
}

void Driver::search_exactly(int budget) {
  if (too_wide_ && options_.deadline && descend_to(budget, strategy::kEndlessEffort)) return;
  require_narrow_start();
  const Poset start = Poset::from(start_);
  context_.monitor.progress.budget = budget;
  const Forecast plan = current_plan(context_, options_, start, budget);
  const Cost cost = price(context_, start, budget, plan);
  context_.store.expect_to_need(cost.advised_memory() + workspaces_);
  if (options_.listener.planned) options_.listener.planned(cost);
  for (const std::string& warning : cost.warnings) warn(warning);

  if (!search_begun(context_.store) && try_longer(budget, plan, cost)) return;
  guided_.release_memory();
  accept(search_by_levels(context_, start, budget, plan));
}

void Driver::require_strategy() const {
  if (!options_.comparisons && !proof.empty()) return;
  const int budget = options_.comparisons.value_or(strategy::textbook_cost(start_));
  if (budget < counting_bound_) {
    throw Error(Status::kNoStrategy,
                fmt::format("there is no strategy with {} comparisons, since counting needs {}, and a certificate can "
                            "state a lower bound only for up to {} elements",
                            budget, counting_bound_, kMaxElements));
  }
  if (guided_.lacked_memory()) context_.store.refuse_memory(context_.store.budget(), "the guided search");
  throw Error(
      Status::kNoStrategy,
      fmt::format("no strategy with {} comparisons was found, which proves nothing: the exact search takes up to "
                  "{} elements. Known algorithms need at most {}; another --seed or a long --time-limit may "
                  "do better",
                  budget, kMaxElements, strategy::textbook_cost(start_)));
}

void Driver::add_any_strategy() {
  if (!fits_exact_search())
    warn(fmt::format("a certificate can state a lower bound only for up to {} elements", kMaxElements));
  const int budget = strategy::textbook_cost(start_);
  if (proof.certificate.strategy || try_quickly(budget) || try_large_known(budget)) return;
  if (!accept(guided_.search(budget, kBriefEffort)))
    warn("the strategies of the known algorithms are too large to write down");
}

void Driver::add_plain_bounds() {
  if (!proof.certificate.refutation && counting_bound_ > 0 && fits_exact_search()) {
    announce({.decision = {.budget = counting_bound_ - 1, .sortable = false, .method = Method::kCounting}});
  }
  if (proof.certificate.strategy) return;
  guided_.release_memory();
  if (std::optional<Bound> known = best_known_algorithm(start_, context_.store.room())) announce(*std::move(known));
}

}  // namespace sortcert

#include "solver/driver/prove.hpp"

#include "solver/driver/driver.hpp"
#include "solver/driver/saved.hpp"

namespace sortcert {
namespace {

void decide_budgets(Driver& driver) {
  driver.begin();
  while (const std::optional<int> budget = driver.open_budget()) {
    if (driver.try_first(*budget)) continue;
    if (!driver.fits_exact_search()) return driver.require_strategy();
    driver.search_exactly(*budget);
  }
}

}  // namespace

Proof prove(const WidePoset& start, const Options& options) {
  validate(options);
  SearchContext context(start.size, options, options.work_dir.empty() ? "" : job_line(start, options));
  Driver driver(context, start, options);
  Proof& proof = driver.proof;
  bool interrupted = false;
  std::optional<MemoryShortage> shortage;
  try {
    decide_budgets(driver);
    if (options.both_bounds) driver.add_any_strategy();
  } catch (const runtime::Stopped&) {
    proof.cut_short = true;
    interrupted = context.ranks.any(options.stop != nullptr && *options.stop);
  } catch (const MemoryShortage& caught) {
    // One rank cannot end a search alone.
    if (context.ranks.size() > 1) throw;
    if (!options.deadline) throw OutOfMemory(caught, std::move(proof));
    proof.cut_short = true;
    shortage = caught;
  }
  if (options.both_bounds || proof.cut_short) driver.add_plain_bounds();
  if (shortage && proof.empty()) throw MemoryShortage(*shortage);
  if (shortage) driver.warn(shortage->what());
  if (interrupted) throw Interrupted(std::move(proof), context.store.has_saved_work());
  if (context.ranks.any(context.ranks.leads() && proof.empty())) {
    throw Error(Status::kNoStrategy, "no bound was found within the time limit");
  }
  if (context.ranks.leads()) driver.warn_if_check_is_too_large();
  return std::move(proof);
}

}  // namespace sortcert

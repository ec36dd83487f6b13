// The order in which the rules are tried: the quick ones first.
#include "checker/fast/check.hpp"

#include <deque>

#include "checker/fast/advice.hpp"
#include "checker/fast/rules/rules.hpp"
#include "checker/fast/sweep/sweeper.hpp"
#include "format/check_cost.hpp"

namespace sortcert::checker {
namespace {

// This rank's share of the seeds of the obligations, by level. Rank 0 alone has the tree.
std::deque<KeyList> collect_lemmas(const Refutation& proof, const Poset& start, Sweeper& sweeper) {
  return sweeper.deal_seeds(proof.budget + 1, [&](const Sweeper::AddSeed& add) {
    add(start, proof.budget);
    check_tree(proof, start, add);
  });
}

void check_layers(const Refutation& proof, const KeyList& chain, Sweeper& sweeper, Observer& observer) {
  for (int r = 0; r < std::ssize(proof.layers); ++r) {
    observer.began(SetKind::kLayer, r);
    const SweepResult layer = sweeper.derive(layer_sweep(proof, r), chain);
    check_layer_size(proof, r, layer.target);
    observer.finished(
        {.kind = SetKind::kLayer, .level = r, .size = layer.target, .lemmas = 0, .milliseconds = layer.milliseconds});
  }
}

// An open obligation at level 0 would be a chain, and no chain gets into a set. So this leaves nothing to do.
void check_obligations(const Refutation& proof, std::deque<KeyList>& lemmas, Sweeper& sweeper, Observer& observer) {
  for (int r = proof.budget; r >= 0; --r) {
    observer.began(SetKind::kObligations, r);
    const Sweep sweep = obligation_sweep(proof, r);
    const SweepResult open = sweeper.derive(sweep, lemmas.at(r));
    const std::uint64_t size = check_obligation_count(proof, r, open);
    lemmas.pop_back();
    sweeper.store().drop({sweep.source, sweep.layer});
    observer.finished({.kind = SetKind::kObligations,
                       .level = r,
                       .size = size,
                       .lemmas = r == proof.budget ? 0 : open.seeds,
                       .milliseconds = open.milliseconds});
  }
}

}  // namespace

Check::Check(const format::File& file, Options options, runtime::Ranks& ranks, Observer& observer)
    : file_(file),
      options_(std::move(options)),
      ranks_(ranks),
      observer_(observer),
      memory_(std::make_unique<Memory>(options_.memory,
                                       format::check_overhead(file.certificate, options_.threads, ranks.size()))) {}

Check::~Check() = default;

format::Statement Check::run() {
  const format::Certificate& certificate = file_.certificate;
  const WidePoset start = check_start(certificate.start);
  format::Statement claim = check_statement(certificate);
  try {
    if (certificate.strategy && ranks_.leads()) check_strategy(*certificate.strategy, start, memory_.get());
    if (certificate.refutation) check_refutation(*certificate.refutation, start);
  } catch (const OverBudget&) {
    throw Error(Status::kResources, MemoryAdvice(certificate, options_, ranks_.size()).over_budget());
  } catch (const std::bad_alloc&) {
    throw Error(Status::kResources, MemoryAdvice(certificate, options_, ranks_.size()).refused_by_system());
  }
  return claim;
}

void Check::check_refutation(const Refutation& proof, const WidePoset& start) {
  const int n = start.size();
  sweeper_ = std::make_unique<Sweeper>(n, file_.sha256, options_, ranks_, *memory_, observer_);
  check_scopes(proof);
  std::deque<KeyList> lemmas = collect_lemmas(proof, Poset::from_wide(start), *sweeper_);
  const std::deque<KeyList> chain = sweeper_->deal_seeds(1, [n](const auto& add) { add(Poset::chain(n), 0); });
  check_layers(proof, chain.front(), *sweeper_, observer_);
  check_obligations(proof, lemmas, *sweeper_, observer_);
}

runtime::Ending Check::discard_saved_work() {
  try {
    if (sweeper_) sweeper_->store().clear();
    return {};
  } catch (const std::exception&) {
    return runtime::ending_of(std::current_exception());
  }
}

format::Statement check(const format::File& file, const Options& options, Observer& observer) {
  runtime::Ranks alone;
  Check whole(file, options, alone, observer);
  try {
    format::Statement proved = whole.run();
    whole.discard_saved_work();
    return proved;
  } catch (const Error& error) {
    if (error.status == Status::kRejected) whole.discard_saved_work();
    throw;
  }
}

format::Statement check(const format::File& file, const Options& options) {
  Observer nobody;
  return check(file, options, nobody);
}

}  // namespace sortcert::checker

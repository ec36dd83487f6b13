// The sweep is the quick way to refute, but from a start with comparisons to spare it would reach nearly every poset.
// So the Prover has the first try, for a small share of what the sweep is predicted to cost.
#include "solver/driver/attempt.hpp"

#include "format/error.hpp"
#include "solver/plan/forecast.hpp"
#include "solver/search/refutation.hpp"
#include "solver/search/strategy.hpp"
#include "solver/search/sweep.hpp"
#include "solver/strategy/merge_insertion.hpp"

namespace sortcert {
namespace {

constexpr std::uint64_t kFirstTryNodes = 1 << 16;
constexpr double kFirstTryShare = 1.0 / 64;

class Settler {
 public:
  Settler(Job& job, const Poset& start, int budget)
      : job_(job),
        start_(start),
        budget_(budget),
        root_{job.width, job.kernels(0).key_of(start)},
        detours_(budget + 1, Detours{{job.width, {}}, {}}),
        swept_(budget + 1) {
    finding_.attempt = {budget, false, "search", "", 0, std::vector<LevelFigures>(budget + 1)};
  }

  Finding run() {
    // An antichain gets here only if merge insertion fails, and then a refutation is all but certain.
    const bool try_first = start_.pairs() != 0 && job_.options.search != Search::kBackward && !job_.options.band &&
                           !job_.store.has("search/begun");
    if (try_first && (attempt(kFirstTryNodes, false) || attempt(kFirstTryNodes, true))) return conclude(true);
    const Forecast plan = forecast(job_, start_, budget_);
    const auto nodes =
        static_cast<std::uint64_t>(std::min((total(plan.layers) + total(plan.sweep.classes)) * kFirstTryShare, 1e18));
    if (try_first && nodes > kFirstTryNodes && (attempt(nodes, true) || attempt(nodes, false))) return conclude(true);

    job_.store.number("search/begun") = 1;
    prover_.emplace(job_, layers_, budget_);
    predict_times(plan);
    finding_.attempt.band = plan.band.decimal();
    finding_.attempt.full_layers = plan.band.full_layers;
    layers_ = derive_layers(job_, plan.band.claims(start_, budget_));
    swept_ = sweep(job_, layers_, root_[0], budget_);
    job_.time_left = {};
    const bool sortable = repair(job_, layers_, *prover_, root_[0], detours_);
    if (sortable) decide_root(~std::uint64_t{0});
    return conclude(sortable);
  }

 private:
  void predict_times(const Forecast& plan) {
    const double threads = static_cast<double>(job_.workers.count()) * job_.cluster.size();
    const double per_work = plan.sweep.seconds_per_work() / threads;
    for (int level = 0; level <= budget_; ++level) {
      if (level > 0) job_.time_left.predict("backward", level, plan.layer_work[level - 1] * per_work);
      job_.time_left.predict("forward", level, plan.sweep.seconds[level] / threads);
    }
  }

  bool decide_root(std::uint64_t most_nodes) {
    job_.begin_step("strategy", budget_, 0);
    return prover_->decide(root_, budget_, most_nodes);
  }

  // Whether a new Prover settles the start within that many nodes.
  bool attempt(std::uint64_t most_nodes, bool scouting) {
    prover_.emplace(job_, layers_, budget_, scouting);
    return decide_root(most_nodes) && (!scouting || prover_->sortable(root_[0], budget_));
  }

  Finding conclude(bool root_decided) {
    std::vector<LevelFigures>& figures = finding_.attempt.levels;
    for (int level = 0; level <= budget_; ++level) {
      figures[level].layer = layers_.claims.empty() ? 0 : layers_.claims[level].size;
      figures[level].forward = swept_[level] + prover_->nodes(level).size();
      figures[level].sortable = detours_[level].sortable + prover_->sortable_count(level);
    }
    finding_.attempt.sortable = root_decided && prover_->sortable(root_[0], budget_);
    if (finding_.attempt.sortable) {
      finding_.nodes = strategy_nodes(job_, *prover_, start_, budget_);
      return std::move(finding_);
    }
    follow_lemmas(*prover_, root_decided ? std::optional(root_[0]) : std::nullopt, detours_);
    prover_.reset();
    for (int level = 0; level <= budget_; ++level) {
      finding_.obligations.push_back(swept_[level] - detours_[level].sortable + detours_[level].owed);
    }
    finding_.layers = layers_.claims;
    finding_.nodes = refutation_nodes(job_, layers_, start_, std::move(detours_), figures);
    return std::move(finding_);
  }

  Job& job_;
  const Poset& start_;
  int budget_;
  Keys root_;
  Layers layers_;
  std::optional<Prover> prover_;
  std::vector<Detours> detours_;
  std::vector<std::uint64_t> swept_;
  Finding finding_;
};

}  // namespace

std::optional<Attempt> without_search(const Poset& start, int budget) {
  if (budget < counting_bound(start) || start.is_chain())
    return Attempt{budget, budget >= counting_bound(start), "counting", "", 0, {}};
  if (start.pairs() == 0 && merge_insertion_cost(start.size) <= budget)
    return Attempt{budget, true, "merge insertion", "", 0, {}};
  return std::nullopt;
}

Finding search_budget(Job& job, const Poset& start, int budget) {
  Finding finding = Settler(job, start, budget).run();
  if (finding.nodes.size() > format::kMaxNodes) {
    throw Error(Status::kResources, "the proof has " + std::to_string(finding.nodes.size()) +
                                        " nodes, and a certificate holds at most " + std::to_string(format::kMaxNodes));
  }
  return finding;
}

}  // namespace sortcert

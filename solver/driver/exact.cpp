#include "solver/driver/exact.hpp"

#include "solver/search/outcomes.hpp"
#include "solver/search/refutation.hpp"
#include "solver/search/state.hpp"
#include "solver/search/sweep.hpp"
#include "solver/strategy/builder.hpp"

namespace sortcert {
namespace {

class ExactSearch {
 public:
  ExactSearch(SearchContext& context, const Poset& start, int budget, Breadth breadth)
      : context_(context),
        start_(start),
        root_{.width = context.team.width, .words = context.team.kernels(0).key_of(start)},
        prover_(std::in_place, context.team, context.monitor, layers_, budget, breadth),
        repaired_(budget + 1, {.lemmas = {.width = context.team.width}}),
        decision_{.budget = budget, .levels = std::vector<LevelFigures>(budget + 1)} {}

  // Whether the Prover has decided the start within that many nodes.
  bool decide_start(std::uint64_t most_nodes = Prover::kNoLimit) {
    context_.monitor.begin_step(Phase::kStrategy, decision_.budget, most_nodes == Prover::kNoLimit ? 0 : most_nodes);
    decided_ = prover_->decide(root_, decision_.budget, most_nodes);
    decision_.sortable = decided_ && prover_->sortable(root_[0], decision_.budget);
    return decided_;
  }

  [[nodiscard]] bool sortable() const { return decision_.sortable; }

  void sweep_and_repair(const Band& band) {
    decision_.band = band;
    layers_ = derive_layers(context_.passes, band.claims(start_, decision_.budget));
    const std::vector<std::uint64_t> swept = sweep(context_.passes, layers_, root_[0], decision_.budget);
    for (std::size_t level = 0; level < swept.size(); ++level) {
      decision_.levels[level].layer = band.has_layers() ? layers_.claims[level].size : 0;
      decision_.levels[level].forward = swept[level];
    }
    context_.monitor.time_left = {};
    if (repair(context_.passes, layers_, *prover_, root_[0], repaired_)) decide_start();
  }

  Bound conclude() {
    if (!sortable()) follow_lemmas(*prover_, decided_ ? std::optional(root_[0]) : std::nullopt, repaired_);
    for (int level = 0; level <= decision_.budget; ++level) {
      LevelFigures& figures = decision_.levels[level];
      if (!sortable()) figures.obligations = figures.forward - repaired_[level].sortable + repaired_[level].obligations;
      figures.forward += prover_->nodes(level).size();
      figures.sortable = repaired_[level].sortable + prover_->sortable_count(level);
    }
    std::vector<format::Node> nodes = sortable() ? strategy_nodes() : tree_nodes();
    if (nodes.size() > format::kMaxNodes) {
      throw Error(Status::kResources, "the proof has " + std::to_string(nodes.size()) +
                                          " nodes, and a certificate holds at most " +
                                          std::to_string(format::kMaxNodes));
    }
    return {.decision = decision_, .nodes = std::move(nodes)};
  }

 private:
  // The Prover's winning comparisons, in the labels of the start.
  std::vector<format::Node> strategy_nodes() {
    Kernels& kernels = context_.team.kernels(0);
    KeyTable classes(root_.width);
    Words key;  // of the poset that was numbered last
    Outcomes outcomes;
    const auto number = [&](const Poset& poset) {
      key = kernels.key_of(poset);
      return classes.insert(key).first;
    };
    const auto rule = [&](const Poset& poset) {
      const auto [heavy, light] = prover_->winning(key);
      outcomes.list(kernels, poset);
      const Move& move = outcomes.find(heavy, light);
      return strategy::Comparison{.u = move.u, .v = move.v};
    };
    const auto poll = [&] {
      context_.store.make_room(2 * classes.bytes(), "the strategy");
      context_.monitor.pause();
    };
    return strategy::build_depth_first(start_, decision_.budget, rule, number, poll).nodes;
  }

  std::vector<format::Node> tree_nodes() {
    prover_.reset();  // its memo makes room for the tree
    RefutationTree tree = refutation_tree(context_.passes, layers_, start_, std::move(repaired_));
    for (int level = 0; level <= decision_.budget; ++level) {
      decision_.levels[level].lemmas = tree.lemmas[level];
      decision_.levels[level].tree = tree.sizes[level];
    }
    return std::move(tree.nodes);
  }

  SearchContext& context_;
  const Poset& start_;
  Keys root_;
  Layers layers_;
  std::optional<Prover> prover_;
  bool decided_ = false;  // the start, by the Prover
  std::vector<RepairedLevel> repaired_;
  Decision decision_;
};

TimeLeft predicted_times(const Forecast& plan, int budget, double threads) {
  TimeLeft times;
  const double per_work = plan.sweep.seconds_per_work() / threads;
  for (int level = 0; level <= budget; ++level) {
    if (level > 0) times.predict(Phase::kBackward, level, plan.layer_work[level - 1] * per_work);
    times.predict(Phase::kForward, level, plan.sweep.seconds[level] / threads);
  }
  return times;
}

}  // namespace

std::optional<Bound> search_depth_first(SearchContext& context, const Poset& start, int budget, Breadth breadth,
                                        std::uint64_t most_nodes) {
  ExactSearch search(context, start, budget, breadth);
  if (!search.decide_start(most_nodes) || (breadth == Breadth::kScouting && !search.sortable())) return std::nullopt;
  return search.conclude();
}

Bound search_by_levels(SearchContext& context, const Poset& start, int budget, const Forecast& plan) {
  context.store.make_room(0, "the search");
  search_begun(context.store) = 1;
  context.monitor.time_left = predicted_times(plan, budget, context.team.all_threads());
  ExactSearch search(context, start, budget, Breadth::kAll);
  search.sweep_and_repair(plan.band);
  Bound bound = search.conclude();
  forget_search(context.store);
  return bound;
}

}  // namespace sortcert

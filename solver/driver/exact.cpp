#include "solver/driver/exact.hpp"

#include "solver/driver/saved.hpp"
#include "solver/search/outcomes.hpp"
#include "solver/search/refutation.hpp"
#include "solver/search/state.hpp"
#include "solver/search/sweep.hpp"
#include "solver/search/winning.hpp"
#include "solver/strategy/builder.hpp"

namespace sortcert {
namespace {

class ExactSearch {
 public:
  ExactSearch(SearchContext& context, const Homes& homes, const Poset& start, int budget, Breadth breadth)
      : context_(context),
        homes_(homes),
        start_(start),
        root_(context.team.kernels(0).key_of(start)),
        prover_(homes_, context.monitor, layers_, budget, breadth),
        decision_{.budget = budget, .levels = std::vector<LevelFigures>(budget + 1)} {}

  // Whether the Prover has decided the start within that many nodes.
  bool search_depth_first(std::uint64_t most_nodes) {
    context_.monitor.begin_step(Phase::kStrategy, decision_.budget, most_nodes);
    if (!prover_.decide_start(root_, decision_.budget, most_nodes)) return false;
    decision_.sortable = prover_.sortable(root_, decision_.budget);
    repaired_.assign(decision_.budget + 1, RepairedLevel(homes_, 0));
    if (const auto local = homes_.local_of(root_)) repaired_.back().needed[*local].push_back(0);  // the only node there
    return true;
  }

  [[nodiscard]] bool sortable() const { return decision_.sortable; }

  void sweep_and_repair(const Band& band) {
    decision_.band = band;
    layers_ = derive_layers(context_.passes, band.claims(start_, decision_.budget));
    const std::vector<std::uint64_t> swept = sweep(context_.passes, layers_, root_, decision_.budget);
    for (std::size_t level = 0; level < swept.size(); ++level) {
      decision_.levels[level].layer = band.has_layers() ? layers_.claims[level].size : 0;
      decision_.levels[level].forward = swept[level];
      repaired_.emplace_back(homes_, swept[level]);
    }
    context_.monitor.time_left = {};
    repair(context_.passes, homes_, layers_, prover_, repaired_);
    layers_.release();
    decision_.sortable = prover_.sortable(root_, decision_.budget);
  }

  Bound conclude() {
    if (!sortable()) follow_lemmas(homes_, context_.monitor, prover_, repaired_);
    for (int level = 0; level <= decision_.budget; ++level) {
      LevelFigures& figures = decision_.levels[level];
      const auto memo = [&](std::uint32_t local) -> const MemoLevel& { return prover_.memo(local).levels[level]; };
      if (!sortable()) figures.obligations = figures.forward - repaired_[level].sortable + repaired_[level].obligations;
      figures.forward += homes_.sum([&](std::uint32_t local) { return memo(local).keys.size(); });
      figures.sortable =
          repaired_[level].sortable + homes_.sum([&](std::uint32_t local) { return memo(local).sortable; });
    }
    std::vector<format::Node> nodes = sortable() ? strategy_nodes() : tree_nodes();
    return {.decision = decision_, .nodes = std::move(nodes)};
  }

 private:
  // The Prover's winning comparisons, in the labels of the start.
  std::vector<format::Node> strategy_nodes() {
    const WinningComparisons winning(homes_, context_.monitor, prover_, root_);
    prover_.forget();
    Kernels& kernels = context_.team.kernels(0);
    KeyTable classes(context_.team.width);
    Words key;  // of the poset that was numbered last
    Outcomes outcomes;
    const auto number = [&](const Poset& poset) {
      key = kernels.key_of(poset);
      return classes.insert(key).first;
    };
    const auto rule = [&](const Poset& poset) {
      const auto [heavy, light] = winning.of(key);
      outcomes.list(kernels, poset);
      const Move& move = outcomes.find(heavy, light);
      return strategy::Comparison{.u = move.u, .v = move.v};
    };
    const auto poll = [&] {
      context_.store.make_room(2 * classes.bytes(), "the strategy");
      context_.monitor.pause();
    };
    std::vector<format::Node> nodes = strategy::build_depth_first(start_, decision_.budget, rule, number, poll).nodes;
    require_format_holds(nodes.size());
    return nodes;
  }

  std::vector<format::Node> tree_nodes() {
    prover_.forget();  // its memo makes room for the tree
    RefutationTree tree = refutation_tree(context_.passes, homes_, layers_, start_, std::move(repaired_));
    for (int level = 0; level <= decision_.budget; ++level) {
      decision_.levels[level].lemmas = tree.lemmas[level];
      decision_.levels[level].tree = tree.sizes[level];
    }
    return std::move(tree.nodes);
  }

  SearchContext& context_;
  const Homes homes_;
  const Poset& start_;
  Words root_;
  Layers layers_;
  Prover prover_;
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
  ExactSearch search(context, Homes::single(context.team), start, budget, breadth);
  if (!search.search_depth_first(most_nodes) || (breadth == Breadth::kScouting && !search.sortable()))
    return std::nullopt;
  return search.conclude();
}

Bound search_by_levels(SearchContext& context, const Poset& start, int budget, const Forecast& plan) {
  context.store.make_room(0, "the search");
  search_begun(context.store) = 1;
  save_plan(context.store, plan.band);
  context.monitor.time_left = predicted_times(plan, budget, context.team.all_threads());
  ExactSearch search(context, Homes::shared(context.team), start, budget, Breadth::kAll);
  search.sweep_and_repair(plan.band);
  Bound bound = search.conclude();
  forget_search(context.store);
  return bound;
}

}  // namespace sortcert

#include "solver/strategy/builder.hpp"

#include <algorithm>
#include <array>
#include <cassert>
#include <deque>
#include <unordered_map>
#include <utility>

#include "solver/strategy/elements.hpp"
#include "solver/strategy/fingerprint.hpp"

namespace sortcert::strategy {
namespace {

format::Node node_for(Comparison comparison) {
  return {.u = static_cast<std::uint8_t>(comparison.u), .v = static_cast<std::uint8_t>(comparison.v), .shape = 0};
}

// Outcome 0 is u < v, and outcome 1 is v < u. Each has that bit of a node's shape.
template <class AnyPoset>
AnyPoset outcome_of(const AnyPoset& poset, Comparison comparison, int outcome) {
  assert(poset.is_comparison(comparison.u, comparison.v));
  return outcome == 0 ? poset.with(comparison.u, comparison.v) : poset.with(comparison.v, comparison.u);
}

// Every outcome adds comparable pairs. So if classes are taken in the order of their pairs, each is expanded after all
// the ways to it have been seen, and can hang from the deepest. It is never met again, so only its node is kept.
class DeepestBuilder {
 public:
  DeepestBuilder(const Rule<WidePoset>& rule, const Limits& limits) : rule_(rule), limits_(limits) {}

  Built build(const WidePoset& start, int budget) {
    by_pairs_.resize(start.size * (start.size - 1) / 2);
    arrive(start, {});
    format::Strategy strategy;
    for (Queue& queue : by_pairs_) {
      for (std::deque<Waiting> ready = std::exchange(queue, {}).classes; !ready.empty(); ready.pop_front()) {
        strategy.budget = std::max(strategy.budget, ready.front().way.depth + 1);
        if (strategy.budget > budget) return {.strategy = std::nullopt, .too_large = false};
        expand(ready.front());
        if (tree_.size() % kNodesPerPoll == 0 && limits_.poll) limits_.poll();
        const std::uint64_t bytes = tree_.size() * sizeof(Branch) + (met_ - tree_.size()) * kWaitingBytes;
        if (met_ > limits_.nodes || bytes > limits_.memory) return {.strategy = std::nullopt, .too_large = true};
      }
    }
    strategy.nodes.reserve(tree_.size());
    if (!tree_.empty()) append_subtree(tree_.front(), strategy.nodes);
    return {.strategy = std::move(strategy), .too_large = false};
  }

 private:
  static constexpr std::uint32_t kRoot = 0;  // which is no node's child

  struct Way {
    std::uint32_t parent = kRoot;
    std::int16_t depth = 0;
    std::uint8_t outcome = 0;
  };
  struct Waiting {
    WidePoset poset;  // as the deepest way labels it
    Way way;
  };
  struct Queue {
    std::deque<Waiting> classes;
    std::unordered_map<std::uint64_t, std::uint32_t> place_of;  // by fingerprint
  };
  struct Branch {
    format::Node node;
    std::array<std::uint32_t, 2> children{kRoot, kRoot};
  };
  static constexpr std::size_t kWaitingBytes = sizeof(Waiting) + 64;  // with its entry in place_of

  void arrive(const WidePoset& poset, Way way) {
    std::size_t pairs = 0;
    for (int x = 0; x < poset.size; ++x) pairs += ones(poset.below[x]);
    if (pairs == by_pairs_.size()) return;  // a chain
    auto& [classes, place_of] = by_pairs_[pairs];
    const auto [entry, is_new] = place_of.try_emplace(fingerprint(poset), classes.size());
    if (is_new) {
      classes.push_back({.poset = poset, .way = way});
      ++met_;
    } else if (Waiting& known = classes[entry->second]; known.way.depth < way.depth) {
      known = {.poset = poset, .way = way};
    }
  }

  void expand(const Waiting& current) {
    const auto index = static_cast<std::uint32_t>(tree_.size());
    if (index != kRoot) tree_[current.way.parent].children[current.way.outcome] = index;
    const Comparison comparison = rule_(current.poset);
    tree_.push_back({.node = node_for(comparison)});
    const auto depth = static_cast<std::int16_t>(current.way.depth + 1);
    for (const std::uint8_t outcome : {0, 1}) {
      arrive(outcome_of(current.poset, comparison, outcome), {.parent = index, .depth = depth, .outcome = outcome});
    }
  }

  void append_subtree(const Branch& top, std::vector<format::Node>& nodes) const {
    nodes.push_back(top.node);
    nodes.back().shape = (top.children[0] != kRoot ? 1 : 0) | (top.children[1] != kRoot ? 2 : 0);
    for (const std::uint32_t child : top.children) {
      if (child != kRoot) append_subtree(tree_[child], nodes);
    }
  }

  const Rule<WidePoset>& rule_;
  const Limits& limits_;
  std::vector<Queue> by_pairs_;
  std::deque<Branch> tree_;
  std::uint64_t met_ = 0;  // the classes in both
};

struct DepthFirstBuilder {
  // Writes the subtree for `poset`, unless it is a chain or its class has a node at this level or lower.
  bool write(const Poset& poset, int level) {
    if (poset.is_chain()) return false;
    assert(level > 0);
    const std::size_t index = number(poset);
    if (index >= lowest.size()) lowest.resize(index + 1, INT16_MAX);
    if (lowest[index] <= level) return false;
    lowest[index] = static_cast<std::int16_t>(level);

    const Comparison comparison = rule(poset);
    const std::size_t node = nodes.size();
    nodes.push_back(node_for(comparison));
    if (nodes.size() % kNodesPerPoll == 0 && poll) poll();
    for (const int outcome : {0, 1}) {
      if (write(outcome_of(poset, comparison, outcome), level - 1)) nodes[node].shape |= 1 << outcome;
    }
    return true;
  }

  const Rule<Poset>& rule;
  const ClassNumber& number;
  const Poll& poll;
  std::vector<std::int16_t> lowest{};  // the level of each class's lowest node
  std::vector<format::Node> nodes{};
};

}  // namespace

Built build_deepest(const WidePoset& start, int budget, const Rule<WidePoset>& rule, const Limits& limits) {
  if (budget < 0) return {};
  return DeepestBuilder(rule, limits).build(start, budget);
}

format::Strategy build_depth_first(const Poset& start, int budget, const Rule<Poset>& rule, const ClassNumber& number,
                                   const Poll& poll) {
  DepthFirstBuilder builder{.rule = rule, .number = number, .poll = poll};
  builder.write(start, budget);
  return {.budget = budget, .nodes = std::move(builder.nodes)};
}

}  // namespace sortcert::strategy

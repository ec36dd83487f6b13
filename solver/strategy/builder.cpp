#include "solver/strategy/builder.hpp"

#include <algorithm>
#include <array>
#include <cassert>
#include <deque>
#include <memory>
#include <unordered_map>

#include "solver/strategy/elements.hpp"
#include "solver/strategy/fingerprint.hpp"

namespace sortcert::strategy {
namespace {

constexpr std::size_t kNodesPerPoll = 1 << 10;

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
// the ways to it have been seen, and can hang from the deepest.
class DeepestBuilder {
 public:
  DeepestBuilder(const Rule<WidePoset>& rule, const Limits& limits) : rule_(rule), limits_(limits) {}

  Built build(const WidePoset& start, int budget) {
    by_pairs_.resize(start.size * (start.size - 1) / 2);
    arrive(start, {});
    format::Strategy strategy;
    std::size_t expanded = 0;
    for (const std::vector<std::uint32_t>& ready : by_pairs_) {
      for (const std::uint32_t index : ready) {
        strategy.budget = std::max(strategy.budget, classes_[index].way.depth + 1);
        if (strategy.budget > budget) return {.strategy = std::nullopt, .too_large = false};
        expand(index);
        if (++expanded % kNodesPerPoll == 0 && limits_.poll) limits_.poll();
        const std::uint64_t bytes = classes_.size() * kClassBytes + (classes_.size() - expanded) * sizeof(WidePoset);
        if (classes_.size() > limits_.nodes || bytes > limits_.memory) {
          return {.strategy = std::nullopt, .too_large = true};
        }
      }
    }
    strategy.nodes.reserve(classes_.size());
    if (!classes_.empty()) append_subtree(classes_.front(), strategy.nodes);
    return {.strategy = std::move(strategy), .too_large = false};
  }

 private:
  static constexpr std::uint32_t kRoot = 0;  // which is no node's child

  struct Way {
    std::uint32_t parent = kRoot;
    std::int16_t depth = 0;
    std::uint8_t outcome = 0;
  };
  struct Class {
    std::unique_ptr<WidePoset> poset;  // as the deepest way labels it, until the class is expanded
    Way way;
    std::array<std::uint32_t, 2> children{kRoot, kRoot};
    format::Node node{};
  };
  static constexpr std::size_t kClassBytes = sizeof(Class) + 64;  // with its entries in the other containers

  void arrive(const WidePoset& poset, Way way) {
    std::size_t pairs = 0;
    for (int x = 0; x < poset.size; ++x) pairs += ones(poset.below[x]);
    if (pairs == by_pairs_.size()) return;  // a chain
    const auto [entry, is_new] = index_of_.try_emplace(fingerprint(poset), classes_.size());
    if (is_new) {
      by_pairs_[pairs].push_back(entry->second);
      classes_.push_back({.poset = std::make_unique<WidePoset>(poset), .way = way});
    } else if (Class& known = classes_[entry->second]; known.poset && known.way.depth < way.depth) {
      *known.poset = poset;
      known.way = way;
    }
  }

  void expand(std::uint32_t index) {
    Class& current = classes_[index];
    if (index != kRoot) classes_[current.way.parent].children[current.way.outcome] = index;
    const std::unique_ptr<WidePoset> poset = std::move(current.poset);
    const Comparison comparison = rule_(*poset);
    current.node = node_for(comparison);
    const auto depth = static_cast<std::int16_t>(current.way.depth + 1);
    for (const std::uint8_t outcome : {0, 1}) {
      arrive(outcome_of(*poset, comparison, outcome), {.parent = index, .depth = depth, .outcome = outcome});
    }
  }

  void append_subtree(const Class& top, std::vector<format::Node>& nodes) const {
    nodes.push_back(top.node);
    nodes.back().shape = (top.children[0] != kRoot ? 1 : 0) | (top.children[1] != kRoot ? 2 : 0);
    for (const std::uint32_t child : top.children) {
      if (child != kRoot) append_subtree(classes_[child], nodes);
    }
  }

  const Rule<WidePoset>& rule_;
  const Limits& limits_;
  std::deque<Class> classes_;
  std::unordered_map<std::uint64_t, std::uint32_t> index_of_;
  std::vector<std::vector<std::uint32_t>> by_pairs_;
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

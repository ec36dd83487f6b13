// Strategy rule: the nodes form exactly one tree, or there are none and the start is a chain. Each
// node lies at a level r >= 1 and names a comparison of its poset. Each outcome for which it has no
// child is a chain, or is in the class of some node at a level less than r.
#pragma once

#include <map>

#include "certificate.hpp"
#include "key.hpp"
#include "plumbing/report.hpp"

class StrategyCheck {
 public:
  static void run(const Poset& start, const Strategy& strategy) {
    if (strategy.nodes.empty() && start.is_chain()) return;
    StrategyCheck check(strategy.nodes);
    check.walk(start, strategy.budget);
    if (check.next_ != strategy.nodes.size()) {
      reject("strategy rule: node ", check.next_, " comes after the end of the tree");
    }
    for (const auto& [key, parent] : check.childless_) {
      if (!check.least_level_.contains(key) || check.least_level_.at(key) >= parent.level) {
        reject("strategy rule: node ", parent.number, " leaves an outcome unsorted");
      }
    }
  }

 private:
  static constexpr int kChildIfLess = 1;     // This bit of a shape: a subtree for u<v follows.
  static constexpr int kChildIfGreater = 2;  // This one: then a subtree for v<u follows.

  struct Place {
    std::size_t number;
    int level;
  };

  explicit StrategyCheck(const std::vector<Node>& nodes) : nodes_(nodes) {}

  // Reads the subtree that begins at the next node, whose poset is p and whose level is r.
  void walk(const Poset& p, int r) {
    const Place place{.number = next_, .level = r};
    if (next_ == nodes_.size()) reject("strategy rule: node ", next_, " is missing");
    const auto [u, v, shape] = nodes_[next_];
    if (r < 1) reject("strategy rule: node ", next_, " lies below level 1");
    if (!p.is_comparison(u, v)) reject("strategy rule: node ", next_, " names no comparison");
    if (shape > kChildIfLess + kChildIfGreater) {
      reject("strategy rule: node ", next_, " has a shape past 3");
    }
    ++next_;
    const std::string key = key_of(p);
    if (!least_level_.contains(key) || r < least_level_.at(key)) least_level_[key] = r;
    follow(p.plus(u, v), (shape & kChildIfLess) != 0, place);
    follow(p.plus(v, u), (shape & kChildIfGreater) != 0, place);
  }

  void follow(const Poset& outcome, bool has_child, Place parent) {
    if (has_child) {
      walk(outcome, parent.level - 1);
    } else if (!outcome.is_chain()) {
      const std::string key = key_of(outcome);
      if (!childless_.contains(key) || parent.level < childless_.at(key).level) {
        childless_[key] = parent;
      }
    }
  }

  const std::vector<Node>& nodes_;
  std::size_t next_ = 0;
  std::map<std::string, int> least_level_;  // For each class of nodes, the least level of one.
  std::map<std::string, Place> childless_;  // For each class of such outcomes, its lowest parent.
};

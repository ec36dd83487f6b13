// Changes to the structure of a certificate. Each keeps to the format's limits, so only the rules can object.
#pragma once

#include "tests/checker/soundness/prover.hpp"

namespace soundness {

// Mostly one step away, where a comparison that is off by one would show; sometimes anywhere in the type.
template <class Number>
void nudge(Number& value, Dice& dice) {
  const int kind = dice.below(12);
  if (kind < 9) value += kind % 2 == 0 ? Number{1} : ~Number{0};
  if (kind == 9) value = dice.one_in(2) ? 0 : ~Number{0};
  if (kind == 10) value = dice.one_in(2) ? value * 2 : value / 2;
  if (kind == 11) value ^= Number{1} << dice.below(8 * sizeof(Number));
}

inline void change_budget(int& budget, Dice& dice) {
  budget = dice.one_in(32) ? format::kMaxRefutationBudget
                           : std::clamp(budget + (dice.one_in(2) ? 1 : -1), 0, format::kMaxRefutationBudget);
}

inline void change_nodes(std::vector<format::Node>& nodes, int n, Dice& dice) {
  const auto anywhere = [&] { return nodes.begin() + dice.below(nodes.size() + 1); };
  const int kind = nodes.empty() ? 0 : dice.below(8), u = dice.below(n), v = dice.below(n), shape = dice.below(4);
  if (kind == 0) return void(nodes.insert(dice.one_in(2) ? nodes.end() : anywhere(), node(u, v, shape)));
  const auto chosen = nodes.begin() + dice.below(nodes.size());
  if (kind == 1) std::swap(chosen->u, chosen->v);  // the other outcome
  if (kind == 2) chosen->v = v;
  if (kind == 3) nudge(chosen->shape, dice);
  if (kind == 4) chosen->shape += dice.one_in(2) ? 2 : 4;  // moves a lemma to another parent and level
  if (kind == 5) nodes.erase(chosen, nodes.end());
  if (kind < 6) return;
  const format::Node moved = *chosen;
  nodes.erase(chosen);
  if (kind == 7) nodes.insert(anywhere(), moved);
}

// Appends a path from the root that ends in a lemma, true or false.
inline void add_lemma(Order p, format::Refutation& proof, Dice& dice) {
  int depth = 0;
  for (const format::Node& step : proof.nodes) depth += 1 - step.shape / 2;
  for (int steps = 1 + dice.below(proof.budget + 1); steps > 0 && !p.comparisons().empty(); --steps) {
    const auto choices = p.comparisons();
    auto [u, v] = dice.pick(choices);
    if (dice.one_in(2)) std::swap(u, v);
    p = p.with(u, v);
    proof.nodes.push_back(node(u, v, 2 * std::exchange(depth, 0) + (steps == 1 || p.comparisons().empty() ? 1 : 0)));
  }
}

inline void change_refutation(const Order& start, format::Refutation& proof, Dice& dice) {
  const int kind = dice.below(11);
  if (kind == 0) change_budget(proof.budget, dice);
  if (kind == 1 || kind == 2) change_nodes(proof.nodes, start.n, dice);
  if (kind == 3) add_lemma(start, proof, dice);
  if (kind == 4 && !proof.nodes.empty()) dice.pick(proof.nodes).shape ^= 1;  // drops a lemma, or makes one
  if (kind == 5) nudge(dice.pick(proof.obligations), dice);
  if (kind == 6) proof.layers = some_scopes(start, std::min(proof.budget, 14), dice);
  if (kind > 6 && !proof.layers.empty()) {
    format::Layer& layer = dice.pick(proof.layers);
    if (kind == 7) nudge(layer.least_extensions, dice);
    if (kind == 8) nudge(layer.most_edges, dice);
    if (kind == 9) nudge(layer.size, dice);
    if (kind == 10) proof.layers.erase(proof.layers.begin() + (&layer - proof.layers.data()));
  }
  proof.layers.resize(std::min<std::size_t>(proof.layers.size(), proof.budget + 1));
  proof.obligations.resize(proof.budget + 1, 1);
  // A wrong size is easy to catch, and would hide the change behind it.
  if (kind != 5 && kind != 9 && start.is_poset() && !dice.one_in(8)) set_sizes(start, proof);
}

// Cuts off a node's first subtree. That outcome then needs another node of its class, often one at too high a level.
inline void prune(std::vector<format::Node>& nodes, Dice& dice) {
  const auto parent = nodes.begin() + dice.below(nodes.size());
  auto end = parent + 1;
  for (int awaited = parent->shape % 4 == 0 ? 0 : 1; awaited > 0 && end != nodes.end(); ++end) {
    awaited += std::popcount(end->shape & 3U) - 1;
  }
  parent->shape &= parent->shape - 1;
  nodes.erase(parent + 1, end);
}

inline void change_strategy(int n, format::Strategy& proof, Dice& dice) {
  const int kind = dice.below(4);
  if (kind == 0) return change_budget(proof.budget, dice);
  if (kind == 1 && !proof.nodes.empty()) return prune(proof.nodes, dice);
  change_nodes(proof.nodes, n, dice);
}

inline void change_start(format::Certificate& certificate, Dice& dice) {
  Order start = Order::of(certificate.start);
  const int u = dice.below(start.n), v = dice.below(start.n);
  if (start.comparison(u, v) && dice.one_in(2)) {
    start = start.with(u, v);
  } else {
    start.bits ^= std::uint64_t{1} << (8 * v + u);
  }
  if (start.n < kLargest && dice.one_in(8)) ++start.n;
  certificate.start = start.start();
}

// Puts in a proof, or the end of a tree, that was made for the same start or for another.
inline void splice(format::Certificate& certificate, Dice& dice) {
  const Order start = Order::of(certificate.start);
  const format::Certificate other =
      honest(start.is_poset() && dice.one_in(2) ? start : some_start(start.n, dice), dice);
  const auto join = [&](auto& ours, const auto& theirs) {
    if (!ours || !theirs || dice.one_in(2)) return void(ours = theirs);
    const int kept = dice.below(std::min(ours->nodes.size(), theirs->nodes.size()) + 1);
    ours->nodes.resize(kept);
    ours->nodes.insert(ours->nodes.end(), theirs->nodes.begin() + kept, theirs->nodes.end());
  };
  dice.one_in(2) ? join(certificate.refutation, other.refutation) : join(certificate.strategy, other.strategy);
}

inline void mutate(format::Certificate& certificate, Dice& dice) {
  auto& [given, refutation, strategy] = certificate;
  const Order start = Order::of(given);
  if (dice.one_in(5)) {
    dice.one_in(2) ? change_start(certificate, dice) : splice(certificate, dice);
    if (refutation && Order::of(given).is_poset() && dice.one_in(2)) set_sizes(Order::of(given), *refutation);
  } else if (refutation && (!strategy || dice.one_in(2))) {
    change_refutation(start, *refutation, dice);
  } else if (strategy) {
    change_strategy(start.n, *strategy, dice);
  }
}

}  // namespace soundness

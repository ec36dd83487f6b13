// The rules of docs/proof-system.md word for word, on the classes of universe.hpp: what a checker must answer.
#pragma once

#include <map>
#include <set>

#include "tests/checker/soundness/universe.hpp"

namespace soundness {

using Classes = std::map<int, const Class*>;  // by number, so that the order is the same in every run

struct Layers {
  std::vector<format::Layer> claims;  // with the true sizes
  std::vector<std::vector<char>> holds;

  Layers(int n, std::vector<format::Layer> scopes) : claims(std::move(scopes)) {
    const auto& classes = Universe::of(n).classes;
    for (int r = 0; r < std::ssize(claims); ++r) {
      const auto leads_down = [&](const Class* heavy, const Class* sibling) {
        return r > 0 && heavy->extensions >= sibling->extensions && holds[r - 1][heavy->number] != 0 &&
               !excluded(sibling, r - 1);
      };
      const auto either = [&](auto both) { return leads_down(both[0], both[1]) || leads_down(both[1], both[0]); };
      holds.emplace_back(classes.size());
      for (const Class& q : classes) {
        holds[r][q.number] = in_scope(&q, r) && (q.is_chain() || std::ranges::any_of(q.outcomes, either)) ? 1 : 0;
      }
      claims[r].size = std::ranges::count(holds[r], 1);
    }
  }

  bool in_scope(const Class* p, int r) const {
    return r < std::ssize(claims) && p->extensions >= claims[r].least_extensions && p->edges <= claims[r].most_edges;
  }
  bool excluded(const Class* p, int r) const { return in_scope(p, r) && holds[r][p->number] == 0; }
  bool closed(const Class* p, int r) const { return p->extensions > format::Count{1} << r || excluded(p, r); }
};

inline bool is_default(const Class* p, const Class* other) {
  return p->extensions != other->extensions ? p->extensions > other->extensions
                                            : p->poset.pairs() <= other->poset.pairs();
}

struct Derived {
  bool holds = true;  // the scope, tree and obligation rules
  std::vector<format::Layer> layers;
  std::vector<std::uint64_t> obligations;
};

// Goes on past a broken rule, so that a wrong proof too can be given the sizes that a checker would find.
inline Derived derive(const Order& start, const format::Refutation& proof) {
  const Layers layers(start.n, proof.layers);
  Derived derived{true, layers.claims, std::vector<std::uint64_t>(proof.budget + 1)};
  for (std::size_t r = 1; r < proof.layers.size(); ++r) {
    const format::Layer &upper = proof.layers[r], &lower = proof.layers[r - 1];
    derived.holds &= lower.least_extensions <= upper.least_extensions - upper.least_extensions / 2;
    derived.holds &= lower.most_edges >= std::uint64_t{upper.most_edges} + 1;
  }

  std::vector<Classes> lemmas(proof.budget + 1);
  std::vector<Order> path{start};
  for (const auto& [u, v, shape] : proof.nodes) {
    const int kept = static_cast<int>(path.size()) - shape / 2, r = proof.budget - kept;
    if (kept < 1 || r < 0 || !path[kept - 1].comparison(u, v)) {
      derived.holds = false;
      continue;
    }
    path.resize(kept);
    path.push_back(path.back().with(u, v));
    if (shape % 2 == 1) lemmas[r][class_of(path.back())->number] = class_of(path.back());
  }

  Classes level{{class_of(start)->number, class_of(start)}};
  for (int r = proof.budget; r >= 0; --r) {
    derived.obligations[r] = level.size();
    Classes next = r > 0 ? lemmas[r - 1] : Classes{};
    const auto answers = [&](const Class* p) { return layers.closed(p, r - 1) || lemmas[r - 1].contains(p->number); };
    for (const auto& [number, p] : level) {
      derived.holds &= !p->is_chain();
      if (layers.closed(p, r)) continue;
      for (const auto& [a, b] : p->outcomes) {
        if (answers(a) || answers(b)) continue;
        if (is_default(a, b)) next[a->number] = a;
        if (is_default(b, a)) next[b->number] = b;
      }
    }
    level = std::move(next);
  }
  return derived;
}

inline bool strategy_holds(const Order& start, const format::Strategy& proof) {
  if (proof.nodes.empty()) return class_of(start)->is_chain();
  using Place = std::pair<const Class*, int>;
  std::vector<Place> nodes, leaves;  // a leaf has its parent's level
  std::vector<std::pair<Order, int>> awaited{{start, proof.budget}};
  for (const auto& [u, v, shape] : proof.nodes) {
    if (awaited.empty()) return false;
    const auto [p, r] = awaited.back();
    awaited.pop_back();
    if (r < 1 || shape > 3 || !p.comparison(u, v)) return false;
    nodes.emplace_back(class_of(p), r);
    for (const auto& [outcome, child] : {std::pair(p.with(v, u), 2), std::pair(p.with(u, v), 1)}) {
      if ((shape & child) != 0) awaited.emplace_back(outcome, r - 1);
      if ((shape & child) == 0) leaves.emplace_back(class_of(outcome), r);
    }
  }
  return awaited.empty() && std::ranges::all_of(leaves, [&](Place leaf) {
           const auto serves = [&](Place node) { return node.first == leaf.first && node.second < leaf.second; };
           return leaf.first->is_chain() || std::ranges::any_of(nodes, serves);
         });
}

// The statement, or nothing if a rule is broken.
inline std::string judge(const format::Certificate& certificate) {
  const auto& [given, refutation, strategy] = certificate;
  const Order start = Order::of(given);
  if (!start.is_poset() || (!refutation && !strategy)) return "";
  if (strategy && !strategy_holds(start, *strategy)) return "";
  if (refutation) {
    const Derived derived = derive(start, *refutation);
    const bool bounded = std::ranges::equal(derived.obligations, refutation->obligations, std::less_equal());
    if (!derived.holds || derived.layers != refutation->layers || !bounded) return "";
  }
  const std::string subject = start.pairs() == 0 ? "S(" + std::to_string(start.n) + ")" : "S(P)";
  const std::string lower = std::to_string(refutation ? refutation->budget + 1 : 0);
  if (!strategy) return subject + " >= " + lower;
  const std::string upper = std::to_string(strategy->budget);
  if (lower == upper) return subject + " = " + upper;
  return (refutation ? lower + " <= " : "") + subject + " <= " + upper;
}

// Whether the bounds that a certificate claims are true, whatever its proofs. This uses no rule.
inline bool claims_truth(const format::Certificate& certificate) {
  const auto& [given, refutation, strategy] = certificate;
  if (!Order::of(given).is_poset()) return false;
  const int cost = class_of(Order::of(given))->cost;
  return (!refutation || cost > refutation->budget) && (!strategy || cost <= strategy->budget);
}

}  // namespace soundness

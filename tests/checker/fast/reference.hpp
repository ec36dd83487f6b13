// The proof system by its definitions, with no short cuts, for posets of up to seven elements.
#pragma once

#include <doctest/doctest.h>

#include <map>
#include <set>
#include <utility>

#include "checker/fast/check.hpp"
#include "checker/fast/poset/canonical.hpp"
#include "tests/support/scratch.hpp"

namespace reference {

using namespace sortcert::checker;
namespace format = sortcert::format;

inline Poset antichain(int n) { return Poset::from_below(n, {}); }
inline format::Start start_of(const Poset& p) { return {{p.below.begin(), p.below.begin() + p.n}, {}}; }

inline std::vector<std::pair<int, int>> comparisons_of(const Poset& p) {
  std::vector<std::pair<int, int>> list;
  for (int v = 0; v < p.n; ++v) {
    for (int u = 0; u < v; ++u) {
      if (p.is_comparison(u, v)) list.emplace_back(u, v);
    }
  }
  return list;
}

struct Known {
  Poset poset;
  Key key;
  std::uint64_t extensions;
  int cost;
};

// Every poset of up to seven elements, from tests/data.
inline const std::vector<Known>& all_posets() {
  static const auto list = [] {
    std::vector<Known> rows;
    std::ifstream in(SOURCE_DIR "/tests/data/poset-costs.tsv");
    std::string code;
    std::getline(in, code);
    for (Known row; in >> code >> row.extensions >> row.cost; rows.push_back(row)) {
      const int n = code[1] - 63;
      row.poset = antichain(n);
      for (int i = 0; i < n * n; ++i) {
        if (((code[2 + i / 6] - 63) >> (5 - i % 6) & 1) != 0) row.poset = row.poset.with(i / n, i % n);
      }
      row.key = key_of(row.poset);
    }
    return rows;
  }();
  return list;
}

// One row to a class, so that a pointer stands for the class.
inline const Known* known(const Poset& p) {
  static const auto index = [] {
    std::array<std::map<Word, const Known*>, 8> by_size;
    for (const Known& row : all_posets()) by_size[row.poset.n][row.key[0]] = &row;
    return by_size;
  }();
  return index.at(p.n).at(key_of(p)[0]);
}

struct Layers {
  std::vector<format::Layer> claims;
  std::vector<std::set<const Known*>> sets;

  bool in_scope(const Known* p, int r) const {
    return r < std::ssize(claims) && p->extensions >= claims[r].least_extensions &&
           p->poset.edges() <= claims[r].most_edges;
  }
  bool excluded(const Known* p, int r) const { return in_scope(p, r) && !sets[r].contains(p); }
  bool closed(const Known* p, int r) const { return p->extensions > std::uint64_t{1} << r || excluded(p, r); }

  // Fills in the sets and their sizes.
  Layers(int n, std::vector<format::Layer> scopes) : claims(std::move(scopes)), sets(claims.size()) {
    for (int r = 0; r < std::ssize(claims); ++r) {
      for (const Known& row : all_posets()) {
        if (row.poset.n == n && in_scope(&row, r) && belongs(row.poset, r)) sets[r].insert(known(row.poset));
      }
      claims[r].size = sets[r].size();
    }
  }
  bool belongs(const Poset& q, int r) const {
    for (const auto& [u, v] : comparisons_of(q)) {
      const Known *a = known(q.with(u, v)), *b = known(q.with(v, u));
      if (r > 0 && a->extensions >= b->extensions && sets[r - 1].contains(a) && !excluded(b, r - 1)) return true;
      if (r > 0 && b->extensions >= a->extensions && sets[r - 1].contains(b) && !excluded(a, r - 1)) return true;
    }
    return q.is_chain();
  }
};

// A refutation with exact counts. A lemma stands wherever a default answer is sortable and the other outcome is not,
// so it is valid exactly if the start costs more than the budget.
inline format::Refutation refute(const Poset& start, int budget, const Layers& layers) {
  struct Reached {
    Poset poset;
    std::vector<format::Node> path;
  };
  format::Refutation proof{budget, layers.claims, std::vector<std::uint64_t>(budget + 1), {}};
  proof.layers.resize(std::min<std::size_t>(proof.layers.size(), budget + 1));
  std::map<const Known*, Reached> level{{known(start), {start, {}}}};
  std::size_t depth = 0;
  proof.obligations[budget] = 1;
  for (int r = budget - 1; r >= 0; --r) {
    std::map<const Known*, Reached> next;
    std::set<const Known*> lemmas;
    for (const bool seek_lemmas : {true, false}) {
      for (const auto& [row, from] : level) {
        if (layers.closed(row, r + 1)) continue;
        for (const auto& [x, y] : comparisons_of(from.poset)) {
          for (const auto& [u, v] : {std::pair(x, y), std::pair(y, x)}) {
            const Known *a = known(from.poset.with(u, v)), *b = known(from.poset.with(v, u));
            if (layers.closed(a, r) || layers.closed(b, r) || lemmas.contains(a) || lemmas.contains(b)) continue;
            const auto rank = [](const Known* p) { return std::pair(p->extensions, -p->poset.pairs()); };
            if (seek_lemmas ? rank(b) < rank(a) || b->cost > r || a->cost <= r : rank(a) < rank(b)) continue;
            Reached outcome{from.poset.with(u, v), from.path};
            outcome.path.push_back({static_cast<std::uint8_t>(u), static_cast<std::uint8_t>(v), 0});
            next.emplace(a, outcome);
            if (!seek_lemmas) continue;
            lemmas.insert(a);
            outcome.path.front().shape += 2 * std::exchange(depth, outcome.path.size());
            outcome.path.back().shape += 1;
            proof.nodes.insert(proof.nodes.end(), outcome.path.begin(), outcome.path.end());
          }
        }
      }
    }
    level = next;
    proof.obligations[r] = level.size();
  }
  return proof;
}

// Appends an optimal strategy. `levels` has the level of a node of each class met.
inline void solve(const Poset& p, int r, std::map<const Known*, int>& levels, std::vector<format::Node>& nodes) {
  const int cost = known(p)->cost;
  for (const auto& [u, v] : comparisons_of(p)) {
    if (known(p.with(u, v))->cost >= cost || known(p.with(v, u))->cost >= cost) continue;
    const std::size_t index = nodes.size();
    nodes.push_back({static_cast<std::uint8_t>(u), static_cast<std::uint8_t>(v), 0});
    levels[known(p)] = r;
    for (const int child : {1, 2}) {
      const Poset outcome = child == 1 ? p.with(u, v) : p.with(v, u);
      if (outcome.is_chain() || (levels.contains(known(outcome)) && levels[known(outcome)] < r)) continue;
      nodes[index].shape += child;
      solve(outcome, r - 1, levels, nodes);
    }
    return;
  }
}

// Both bounds, where there are two.
inline format::Certificate prove(const Poset& start, const Layers& layers = {0, {}}) {
  const int cost = known(start)->cost;
  format::Certificate certificate{start_of(start), {}, format::Strategy{cost, {}}};
  if (cost > 0) certificate.refutation = refute(start, cost - 1, layers);
  std::map<const Known*, int> levels;
  solve(start, cost, levels, certificate.strategy->nodes);
  return certificate;
}

// The layers of tests/data for n = 12 or 13, under a budget one lower, which counting refutes.
inline format::Certificate published_layers(int n) {
  format::Refutation proof;
  std::ifstream in(SOURCE_DIR "/tests/data/layer-sizes.tsv");
  std::string band;
  std::getline(in, band);
  int elements = 0, budget = 0, full = 0, r = 0;
  for (std::uint64_t t = 0, h = 0, size = 0; in >> elements >> budget >> band >> full >> r >> t >> h >> size;) {
    if (elements == n && r < budget) proof.layers.push_back({t, static_cast<std::uint32_t>(h), size});
  }
  proof.budget = static_cast<int>(proof.layers.size()) - 1;
  proof.obligations.resize(proof.layers.size());
  proof.obligations.back() = 1;
  return {start_of(antichain(n)), proof, {}};
}

// The statement, or the status and the message.
inline std::string verdict(const format::Certificate& certificate, const Options& options = {},
                           Observer* observer = nullptr) {
  try {
    const format::File file{.certificate = certificate, .sha256 = "hash"};
    return (observer != nullptr ? check(file, options, *observer) : check(file, options)).text();
  } catch (const sortcert::Error& error) {
    return std::to_string(static_cast<int>(error.status)) + " " + error.what();
  } catch (const sortcert::runtime::Stopped&) {
    return "stopped";
  }
}

}  // namespace reference

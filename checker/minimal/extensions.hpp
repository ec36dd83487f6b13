// Counting linear extensions. An extension places one element after another, and what it has placed
// so far is a down-set. A step adds to a down-set a minimal element of the rest. So the extensions
// of P are the paths of steps from the empty set to the whole of P.
//
// Turn x lists the down-sets whose greatest label is x, and the steps to them. No lesser label lies
// above x, so these sets are the S + x, for each older S that holds all below x. Such an S gives a
// step to S + x, and each older step from S to an S' gives a copy, from S + x to S' + x.
// By induction on x, the steps to a set are listed before the steps from it. So paths are counted
// as in Pascal's triangle, in either direction: each step hands on a count that is complete.
#pragma once

#include <ranges>

#include "tally.hpp"

// The down-sets of a naturally labelled P, with their steps and counts.
struct Paths {
  static constexpr std::size_t kLikelySize = 2048;  // A poor guess costs only time.

  struct Step {
    Position from;
    Position to;
    int added;
  };

  std::vector<Mask> sets = {0};    // The empty set is the first, and the whole of P the last.
  std::vector<Count> heads = {1};  // For each set, the number of paths from the empty set to it.
  std::vector<Count> tails;        // For each set, the number of paths from it to the whole.
  std::vector<Step> steps;

  explicit Paths(const Poset& p) {
    assert(p.is_natural());
    sets.reserve(kLikelySize);
    steps.reserve(kLikelySize);
    std::array<std::size_t, kMostElements> first_step{};  // Of each turn.
    std::vector<Position> with_x;  // For each older S, the position of S + x, or 0 if it has none.
    with_x.reserve(kLikelySize);
    for (int x = 0; x < p.n; ++x) {
      assert(2 * sets.size() <= UINT32_MAX);  // A turn at most doubles the list.
      first_step[x] = steps.size();
      with_x.assign(sets.size(), 0);
      for (Position i = 0; i < with_x.size(); ++i) {
        if (!includes(sets[i], p.below[x])) continue;
        with_x[i] = sets.size();
        sets.push_back(sets[i] | only(x));
        steps.push_back({i, with_x[i], x});
      }
      std::size_t first = 0;  // S holds each y below x, so no step from S is older than turn y.
      for (int y : Each{p.below[x]}) first = first_step[y];
      for (std::size_t k = first; k < first_step[x]; ++k) {
        const auto [from, to, added] = steps[k];
        if (with_x[from] != 0) steps.push_back({with_x[from], with_x[to], added});
      }
    }
    heads.resize(sets.size());
    for (Step s : steps) heads[s.to] = add(heads[s.to], heads[s.from]);
    tails.resize(sets.size());
    tails.back() = 1;
    for (Step s : std::views::reverse(steps)) tails[s.from] = add(tails[s.from], tails[s.to]);
  }

  Count e() const { return tails.front(); }
};

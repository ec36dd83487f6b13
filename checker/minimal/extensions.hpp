// Counting linear extensions. An extension places one element after another, and what it has placed
// so far is a down-set. A step adds to a down-set a minimal element of the rest. So the extensions
// of P are the paths of steps from the empty set to the whole of P.
//
// Down-sets and steps are listed in turns x = 0 .. n-1, starting with the empty set alone.
// Invariant: before turn x, the lists hold the down-sets within {0, ..., x-1} and the steps between
// them, once each. Call these old. And every step to a set is listed before every step from it.
//
// (1) The labels are natural: all below x have lesser labels, and none above x has. So the new
//     down-sets are the S + x, for each old S that holds all below x.
// (2) A new step ends in a new set. Either it adds x, and goes from S to S + x. Or it goes from
//     S + x to S' + x, and is the copy of an old step from S to S'. An old step has a copy exactly
//     if S holds all below x, since S' then does too.
// (3) The turn lists the steps that add x, and then the copies, in the order of their originals. No
//     new step leads to an old set, and only copies lead from a new one. So the invariant is kept.
//
// For three elements with the one relation 0 < 2:
//
//     turn   new sets       steps that add x            copies
//     0      {0}            {} to {0}
//     1      {1}, {0,1}     {} to {1}, {0} to {0,1}     {1} to {0,1}
//     2      {0,2}, P       {0} to {0,2}, {0,1} to P    {0,2} to P
//
// Paths are then counted as in Pascal's triangle, through the list of steps and back. By their
// order, each step hands on a count that is complete.
#pragma once

#include <ranges>
#include <vector>

#include "count.hpp"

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
    std::array<std::size_t, kMostElements> first_step{};  // Where each turn's steps begin.
    std::vector<Position> with_x;  // For each old S, the position of S + x, or 0 if it has none.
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
      // Short cut: if y is below x, the steps listed before turn y have no copy, as their sets lack
      // y. So begin at the turn of the last such y. Without it, S(13) takes 1.04 times as long.
      std::size_t first = 0;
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

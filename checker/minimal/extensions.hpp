// Counting linear extensions. An extension places one element after another, and what it has placed
// so far is a down-set. A step adds to a down-set a minimal element of the rest. So the extensions
// of P are the paths of steps from the empty set to the whole of P.
//
// Paths are counted as in Pascal's triangle: each down-set in turn hands its count on along each of
// its steps. The sets join the list in order of size, so a set's count is complete by its turn.
#pragma once

#include "tally.hpp"

// The down-sets of a naturally labelled P, with their steps and counts.
struct Paths {
  static constexpr std::size_t kLikelySteps = 1024;  // A poor guess costs only time.

  struct Step {
    Position from;
    Position to;
  };

  Tally heads;               // Each down-set, with the number of paths from the empty set to it.
  std::vector<Count> tails;  // At the same position, the number of paths from it to the whole.
  std::vector<Step> steps;   // In the order of `from`.

  explicit Paths(const Poset& p) {
    assert(p.is_natural());
    steps.reserve(kLikelySteps);
    heads.increase(0, 1);
    for (Position from = 0; from < heads.size(); ++from) {
      const Mask set = heads.set(from);
      for (int y : Minimal{p, p.all() & ~set}) {
        const Position to = heads.increase(set | only(y), heads.count(from));
        steps.push_back({.from = from, .to = to});
      }
    }
    // Then backwards, from the whole of P, which is the last set.
    tails.resize(heads.size());
    tails.back() = 1;
    for (std::size_t k = steps.size(); k > 0; --k) {
      const auto [from, to] = steps[k - 1];
      tails[from] = add(tails[from], tails[to]);
    }
  }

  Count e() const { return tails.front(); }
  Count heads_of(Mask set) const { return heads.count(heads.position_of(set)); }
  Count tails_of(Mask set) const { return tails[heads.position_of(set)]; }
};

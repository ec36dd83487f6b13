#include "solver/strategy/merge_insertion.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <map>
#include <numeric>
#include <optional>
#include <utility>
#include <vector>

#include "solver/poset/poset.hpp"

namespace sortcert {
namespace {

// Runs merge insertion with a poset as the oracle, to find the first comparison that the poset leaves open. The
// outcomes so far generate the poset, so the run retraces them, and passes over whatever they imply.
class Replay {
 public:
  // The poset is no chain, and was reached by merge insertion from the antichain with these very labels.
  static std::pair<int, int> next_comparison(const Poset& poset) {
    std::vector<int> elements(poset.size);
    std::iota(elements.begin(), elements.end(), 0);
    Replay replay(poset);
    replay.sorted(elements);
    return replay.open_.value();
  }

 private:
  explicit Replay(const Poset& poset) : poset_(poset) {}

  // Past the first open comparison the answers mean nothing; the run merely comes to its end.
  bool less(int u, int v) {
    if (!open_ && poset_.is_comparison(u, v)) open_ = {u, v};
    return poset_.less(u, v);
  }

  void insert(int element, std::vector<int>& chain, int high) {
    int low = 0;
    while (low < high) {
      const int middle = (low + high) / 2;
      if (less(element, chain[middle])) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    chain.insert(chain.begin() + low, element);
  }

  std::vector<int> sorted(const std::vector<int>& elements) {
    const int count = static_cast<int>(elements.size());
    if (count < 2) return elements;
    std::array<int, kMaxElements> loser_to{};
    std::vector<int> winners;
    for (int i = 0; i + 1 < count; i += 2) {
      int loser = elements[i], winner = elements[i + 1];
      if (!less(loser, winner)) std::swap(loser, winner);
      loser_to[winner] = loser;
      winners.push_back(winner);
    }
    winners = sorted(winners);

    std::vector<int> chain = winners;
    chain.insert(chain.begin(), loser_to[winners[0]]);
    // Groups end at 3, 5, 11, 21 and go in from the top, so that each search spans fewer than 2^k elements.
    const int losers = (count + 1) / 2;
    for (int done = 1, k = 2; done < losers; ++k) {
      const int group_end = std::min((1 << k) - done, losers);
      for (int i = group_end - 1; i >= done; --i) {
        if (i == count / 2) {  // the element that had no partner
          insert(elements.back(), chain, static_cast<int>(chain.size()));
        } else {
          insert(loser_to[winners[i]], chain, static_cast<int>(std::ranges::find(chain, winners[i]) - chain.begin()));
        }
      }
      done = group_end;
    }
    return chain;
  }

  const Poset& poset_;
  std::optional<std::pair<int, int>> open_;
};

constexpr int kNone = -1;

struct Step {
  Poset poset;
  int depth = 0;
  int parent = kNone, outcome = 0;  // outcome 0 is u < v, and 1 is v < u
  format::Node node{};
  std::array<int, 2> children{kNone, kNone};
};

// An outcome may lean only on a node at a lower level than its parent's, so each class gets its node where it is met
// deepest. Every outcome adds comparable pairs: taken in that order, a class is expanded after all its arrivals.
std::vector<Step> one_step_to_a_class(const Poset& start) {
  std::vector<Step> steps{{.poset = start}};
  std::map<Poset, int> step_of_class;
  std::vector<std::vector<int>> by_pairs(start.size * (start.size - 1) / 2);
  by_pairs[0] = {0};
  for (const std::vector<int>& ready : by_pairs) {
    for (const int index : ready) {
      const Step step = steps[index];
      if (step.parent != kNone) steps[step.parent].children[step.outcome] = index;
      const auto [u, v] = Replay::next_comparison(step.poset);
      steps[index].node = {.u = static_cast<std::uint8_t>(u), .v = static_cast<std::uint8_t>(v)};
      for (const int outcome : {0, 1}) {
        const Step next{.poset = outcome == 0 ? step.poset.with(u, v) : step.poset.with(v, u),
                        .depth = step.depth + 1,
                        .parent = index,
                        .outcome = outcome};
        if (next.poset.is_chain()) continue;
        const auto [known, is_new] = step_of_class.emplace(representative(next.poset), steps.size());
        if (is_new) {
          by_pairs[next.poset.pairs()].push_back(known->second);
          steps.push_back(next);
        } else if (steps[known->second].depth < next.depth) {
          steps[known->second] = next;
        }
      }
    }
  }
  return steps;
}

void append_subtree(const std::vector<Step>& steps, const Step& step, std::vector<format::Node>& nodes) {
  nodes.push_back(step.node);
  nodes.back().shape = (step.children[0] != kNone ? 1 : 0) | (step.children[1] != kNone ? 2 : 0);
  for (const int child : step.children) {
    if (child != kNone) append_subtree(steps, steps[child], nodes);
  }
}

}  // namespace

int merge_insertion_cost(int n) {
  int cost = 0;
  // The k-th element costs ceil(log2(3k / 4)), and 3k is no power of two.
  for (int k = 1; k <= n; ++k) cost += static_cast<int>(std::bit_width(3U * k)) - 2;
  return cost;
}

format::Strategy merge_insertion(int n) {
  const Poset start = Poset::antichain(n);
  format::Strategy strategy{.budget = merge_insertion_cost(n), .nodes = {}};
  if (!start.is_chain()) {
    const std::vector<Step> steps = one_step_to_a_class(start);
    append_subtree(steps, steps[0], strategy.nodes);
  }
  return strategy;
}

}  // namespace sortcert

// Going up, each class of the tree gets a parent, greedily so that they share few. Going down, each gets its labels.
#include "solver/search/refutation.hpp"

#include <numeric>

#include "solver/search/edges.hpp"
#include "solver/search/outcomes.hpp"

namespace sortcert {
namespace {

constexpr std::uint32_t kNoParent = ~std::uint32_t{0};

// The nodes of one level. The lemmas come first.
struct Storey {
  Keys keys;
  std::size_t lemmas = 0;
  std::vector<std::uint32_t> parents;
  std::vector<format::Node> steps;      // from the parent
  std::vector<std::uint32_t> children;  // of the storey above, grouped by parent
  std::vector<std::uint32_t> starts;    // of each node's group in `children` of the storey below
};

// Gives each node of `below` a parent in `above`, which holds its own lemmas so far.
void adopt(Job& job, Choices& choices, int level, const Words& more_edges, Storey& below, Storey& above) {
  const Keys candidates = find_parents(job, level, below.keys, more_edges);
  const KeyTable wanted(below.keys);
  std::vector<std::uint32_t> reach;
  std::vector<std::size_t> starts{0};
  choices.each(
      candidates, [&](std::size_t /*poset*/) { return level; },
      [&](std::size_t /*poset*/, Choices::List list) {
        for (std::size_t i = 0; i < list.size(); ++i) {
          for (const Key outcome : {list[i].heavy, list[i].light}) {
            const auto child = wanted.find(outcome);
            const auto first = reach.begin() + static_cast<std::ptrdiff_t>(starts.back());
            if (child && std::find(first, reach.end(), *child) == reach.end()) reach.push_back(*child);
          }
        }
        starts.push_back(reach.size());
      });

  below.parents.assign(below.keys.size(), kNoParent);
  KeyTable chosen(above.keys);
  const auto offer = [&](std::size_t candidate, int least) {
    const auto children = std::span(reach).subspan(starts[candidate], starts[candidate + 1] - starts[candidate]);
    const auto orphan = [&](std::uint32_t child) { return below.parents[child] == kNoParent; };
    if (std::ranges::count_if(children, orphan) < least) return;
    const std::uint32_t parent = chosen.insert(candidates[candidate]).first;
    for (const std::uint32_t child : children) below.parents[child] = std::min(below.parents[child], parent);
  };
  for (std::size_t i = 0; i < candidates.size(); ++i) {
    if (chosen.find(candidates[i])) offer(i, 1);
  }
  for (const int least : {8, 5, 4, 3, 2, 1}) {
    for (std::size_t i = 0; i < candidates.size(); ++i) offer(i, least);
  }
  if (std::ranges::count(below.parents, kNoParent) != 0) throw std::logic_error("a lemma has no path from the start");
  above.keys = chosen.keys();
}

void group_children(Storey& below, Storey& above) {
  above.starts.assign(above.keys.size() + 1, 0);
  for (const std::uint32_t parent : below.parents) ++above.starts[parent];
  std::partial_sum(above.starts.begin(), above.starts.end(), above.starts.begin());
  below.children.resize(below.parents.size());
  for (std::uint32_t child = below.parents.size(); child-- > 0;) {
    below.children[--above.starts[below.parents[child]]] = child;
  }
}

class Tree {
 public:
  Tree(const Poset& start, std::vector<Storey>& storeys) : start_(start), storeys_(storeys) {}

  // Finds the steps to the children of `level`, whose own steps are known.
  void label(Job& job, int level) {
    Storey& below = storeys_[level - 1];
    std::vector<Padded<Outcomes>> outcomes(job.workers.count());
    const Words steps =
        job.map(storeys_[level].keys.size(), [&](int worker, std::size_t begin, std::size_t end, Words& out) {
          for (std::size_t node = begin; node < end; ++node) {
            if (children(level, node).empty()) continue;
            outcomes[worker].list(job.kernels(worker), poset(level, node));
            for (const std::uint32_t child : children(level, node)) {
              const Move& move = outcomes[worker].find(below.keys[child]);
              out.push_back(move.u << 8 | move.v);
            }
          }
        });
    below.steps.resize(steps.size());
    for (std::size_t i = 0; i < steps.size(); ++i) {
      below.steps[below.children[i]] = {static_cast<std::uint8_t>(steps[i] >> 8), static_cast<std::uint8_t>(steps[i]),
                                        0};
    }
  }

  // Writes the descendants of a node in preorder.
  void write(int level, std::size_t node, std::vector<format::Node>& nodes) {
    if (level == 0) return;
    const Storey& below = storeys_[level - 1];
    const std::span<std::uint32_t> mine = children(level, node);
    std::ranges::sort(mine, {},
                      [&](std::uint32_t child) { return std::pair(below.steps[child].u, below.steps[child].v); });
    for (const std::uint32_t child : mine) {
      nodes.push_back(below.steps[child]);
      nodes.back().shape = 2 * std::exchange(climbed_, 0) + (child < below.lemmas ? 1 : 0);
      write(level - 1, child, nodes);
      ++climbed_;
    }
  }

 private:
  std::span<std::uint32_t> children(int level, std::size_t node) {
    const auto& starts = storeys_[level].starts;
    return std::span(storeys_[level - 1].children).subspan(starts[node], starts[node + 1] - starts[node]);
  }

  [[nodiscard]] Poset poset(int level, std::size_t node) const {
    // The closure does not depend on the order of the steps.
    Poset result = start_;
    for (; level + 1 < std::ssize(storeys_); node = storeys_[level++].parents[node]) {
      result = result.with(storeys_[level].steps[node].u, storeys_[level].steps[node].v);
    }
    return result;
  }

  const Poset& start_;
  std::vector<Storey>& storeys_;
  int climbed_ = 0;
};

}  // namespace

std::vector<format::Node> refutation_nodes(Job& job, const Layers& layers, const Poset& start,
                                           std::vector<Detours> detours, std::vector<LevelFigures>& figures) {
  const int budget = static_cast<int>(detours.size()) - 1;
  std::vector<Storey> storeys(budget + 1);
  Choices choices(job, layers);
  for (int level = 0; level <= budget; ++level) {
    Storey& storey = storeys[level];
    storey.keys = std::move(detours[level].lemmas);
    figures[level].lemmas = storey.lemmas = storey.keys.size();
    if (level > 0) {
      const std::size_t orphans = storeys[level - 1].keys.size();
      job.begin_step("tree", level, orphans);
      // Some three candidates a node, and two tables.
      if (orphans != 0) job.store.make_room(orphans * (8 * job.width * sizeof(Word) + 128), "the refutation tree");
      adopt(job, choices, level, std::exchange(detours[level].edges, {}), storeys[level - 1], storey);
      group_children(storeys[level - 1], storey);
      job.end_step(storey.keys.size());
      job.pause();
    }
    figures[level].tree = storey.keys.size();
  }
  std::vector<format::Node> nodes;
  if (storeys[budget].keys.empty()) return nodes;
  Tree tree(start, storeys);
  for (int level = budget; level > 0; --level) {
    tree.label(job, level);
    job.pause();
  }
  tree.write(budget, 0, nodes);
  return nodes;
}

}  // namespace sortcert

// Going up, each class of the tree gets a parent, greedily so that they share few. Going down, each gets its labels.
#include "solver/search/refutation.hpp"

#include <numeric>

#include "solver/search/edges.hpp"
#include "solver/search/outcomes.hpp"
#include "solver/search/state.hpp"

namespace sortcert {
namespace {

constexpr std::uint32_t kNoParent = ~std::uint32_t{0};

// The nodes of one level. The lemmas come first.
struct TreeLevel {
  Keys keys;
  std::size_t lemmas = 0;
  std::vector<std::uint32_t> parents;
  std::vector<format::Node> steps;      // from the parent
  std::vector<std::uint32_t> children;  // of the level above, grouped by parent
  std::vector<std::uint32_t> starts;    // of each node's group in `children` of the level below
};

// Gives each node of `below` a parent in `above`, which holds its own lemmas so far.
void adopt(Choices& choices, int level, const Keys& candidates, TreeLevel& below, TreeLevel& above) {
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

void group_children(TreeLevel& below, TreeLevel& above) {
  above.starts.assign(above.keys.size() + 1, 0);
  for (const std::uint32_t parent : below.parents) ++above.starts[parent];
  std::partial_sum(above.starts.begin(), above.starts.end(), above.starts.begin());
  below.children.resize(below.parents.size());
  for (std::uint32_t child = below.parents.size(); child-- > 0;) {
    std::uint32_t& start = above.starts[below.parents[child]];
    --start;
    below.children[start] = child;
  }
}

class TreeWriter {
 public:
  TreeWriter(const Poset& start, std::vector<TreeLevel>& levels) : start_(start), levels_(levels) {}

  // Finds the steps to the children of `level`, whose own steps are known.
  void label(Team& team, int level) {
    TreeLevel& below = levels_[level - 1];
    std::vector<Padded<Outcomes>> outcomes(team.workers.count());
    const Words steps =
        team.map(levels_[level].keys.size(), [&](int worker, std::size_t begin, std::size_t end, Words& out) {
          for (std::size_t node = begin; node < end; ++node) {
            if (children(level, node).empty()) continue;
            outcomes[worker].list(team.kernels(worker), poset(level, node));
            for (const std::uint32_t child : children(level, node)) {
              const Move& move = outcomes[worker].find(below.keys[child]);
              out.insert(out.end(), {move.u, move.v});
            }
          }
        });
    below.steps.resize(below.children.size());
    WordReader reader(steps);
    for (const std::uint32_t child : below.children) {
      below.steps[child].u = reader.next();
      below.steps[child].v = reader.next();
    }
  }

  // Writes the descendants of a node in preorder.
  void write(int level, std::size_t node, std::vector<format::Node>& nodes) {
    if (level == 0) return;
    const TreeLevel& below = levels_[level - 1];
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
    const auto& starts = levels_[level].starts;
    return std::span(levels_[level - 1].children).subspan(starts[node], starts[node + 1] - starts[node]);
  }

  [[nodiscard]] Poset poset(int level, std::size_t node) const {
    // The closure does not depend on the order of the steps.
    Poset result = start_;
    for (; level + 1 < std::ssize(levels_); ++level) {
      const format::Node& step = levels_[level].steps[node];
      result = result.with(step.u, step.v);
      node = levels_[level].parents[node];
    }
    return result;
  }

  const Poset& start_;
  std::vector<TreeLevel>& levels_;
  int climbed_ = 0;
};

}  // namespace

RefutationTree refutation_tree(Passes& passes, const Layers& layers, const Poset& start,
                               std::vector<RepairedLevel> repaired) {
  const int budget = static_cast<int>(repaired.size()) - 1;
  Team& team = passes.team;
  Monitor& monitor = passes.monitor;
  RefutationTree tree;
  std::vector<TreeLevel> levels(budget + 1);
  Choices choices(team, monitor, layers);
  for (int level = 0; level <= budget; ++level) {
    TreeLevel& here = levels[level];
    here.keys = std::move(repaired[level].lemmas);
    here.lemmas = here.keys.size();
    if (level > 0 && !levels[level - 1].keys.empty()) {
      TreeLevel& below = levels[level - 1];
      monitor.begin_step(Phase::kTree, level, below.keys.size());
      // Some three candidates a node, and two tables.
      monitor.make_room(below.keys.size() * (8 * team.width * sizeof(Word) + 128), "the refutation tree");
      const Spool& log = SweepState::at(passes.store, level).edges;
      adopt(choices, level, find_parents(team, log, below.keys, std::exchange(repaired[level].edges, {})), below, here);
      monitor.end_step(here.keys.size());
      monitor.pause();
    }
    if (level > 0) group_children(levels[level - 1], here);
    tree.lemmas.push_back(here.lemmas);
    tree.sizes.push_back(here.keys.size());
  }
  if (levels[budget].keys.empty()) return tree;
  TreeWriter writer(start, levels);
  for (int level = budget; level > 0; --level) {
    writer.label(team, level);
    monitor.pause();
  }
  writer.write(budget, 0, tree.nodes);
  return tree;
}

}  // namespace sortcert

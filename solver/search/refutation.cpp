// Going up, each class of the tree gets a parent. Going down, each gets its labels and its place in preorder.
#include "solver/search/refutation.hpp"

#include <numeric>

#include "solver/search/adoption.hpp"
#include "solver/search/outcomes.hpp"
#include "solver/search/state.hpp"

namespace sortcert {
namespace {

ByHome<KeyTable> find_candidates(Passes& passes, const Homes& homes, int level, const RepairedLevel& repaired,
                                 const TreeLevel& below) {
  Mail mail(homes);
  repaired.log.find_parents(passes, homes, SweepState::at(passes.store, level).edges, repaired.edges, below.keys,
                            [&](int worker, Key parent) { mail.send(worker, homes.of(parent), {}, parent); });
  mail.deliver();
  ByHome<KeyTable> candidates(homes.count(), {KeyTable(homes.team.width)});
  homes.each([&](int /*worker*/, std::uint32_t local) {
    mail.read(local, [&](WordReader& letter) { candidates[local].insert(letter.next(homes.team.width)); });
  });
  return candidates;
}

TreeLevel level_of_lemmas(const Homes& homes, ByHome<KeyTable> lemmas) {
  TreeLevel level{.keys = std::move(lemmas), .homes = ByHome<TreeLevel::Home>(homes.count())};
  for (std::uint32_t local = 0; local < homes.count(); ++local) {
    TreeLevel::Home& home = level.homes[local];
    home.lemmas = level.keys[local].size();
    home.sizes.assign(home.lemmas, 1);
    home.child_keys.width = homes.team.width;
  }
  return level;
}

// A letter to a node is: its number, its place in preorder, and its poset as the sets below and above each element.
class TreeWriter {
 public:
  TreeWriter(const Homes& homes, const Poset& start, std::uint64_t nodes)
      : homes_(homes), elements_(start.size), mail_(homes), scratch_(homes.team.workers.count()) {
    if (homes.ranks.leads()) nodes_.resize(nodes);
    const std::optional<std::uint32_t> local = homes.local_of(homes.team.kernels(0).key_of(start));
    if (local) send(0, {.home = homes.of_local(*local), .number = 0}, 0, start);
  }

  // Places the children of `level`, which lies `depth` steps from the root.
  void place_children(TreeLevel level, int depth) {
    mail_.deliver();
    homes_.each([&](int worker, std::uint32_t local) {
      const TreeLevel::Home home = std::move(level.homes[local]);
      std::vector<std::uint32_t> by_parent(home.children.size());
      std::iota(by_parent.begin(), by_parent.end(), 0);
      const auto parent_of = [&](std::uint32_t child) { return home.children[child].parent; };
      std::ranges::sort(by_parent, {}, parent_of);
      mail_.read(local, [&](WordReader& letter) {
        const auto children = std::ranges::equal_range(by_parent, letter.next(), {}, parent_of);
        place_family(worker, home, children, letter, depth + 1);
      });
    });
    std::vector<std::vector<Placed>> parcels(homes_.ranks.size());
    for (Scratch& scratch : scratch_) {
      parcels[0].insert(parcels[0].end(), scratch.placed.begin(), scratch.placed.end());
      scratch.placed.clear();
    }
    for (const std::vector<Placed>& parcel : homes_.ranks.exchange(std::move(parcels))) {
      for (const Placed& one : parcel) nodes_[one.place] = one.node;
    }
  }

  // So far a shape holds the node's depth, and the format wants the steps up from the node before.
  std::vector<format::Node> finish() && {
    int last_depth = 0;
    for (format::Node& node : nodes_) {
      const int depth = node.shape / 2;
      node.shape = 2 * (last_depth + 1 - depth) + node.shape % 2;
      last_depth = depth;
    }
    return std::move(nodes_);
  }

 private:
  struct Placed {
    std::uint32_t place;
    format::Node node;
    std::uint8_t padding = 0;  // which travels too
  };

  struct Scratch {
    Outcomes outcomes;
    std::vector<Placed> placed;
  };

  // `next` is the place of the node's first child.
  void send(int worker, Address node, std::uint32_t next, const Poset& poset) {
    mail_.send(worker, node.home, {node.number, next}, std::span(poset.below).first(elements_),
               std::span(poset.above).first(elements_));
  }

  void place_family(int worker, const TreeLevel::Home& home, std::span<const std::uint32_t> children,
                    WordReader& letter, int depth) {
    homes_.team.guard(0);
    std::uint32_t next = letter.next();
    Poset poset{.size = elements_};
    std::ranges::copy(letter.next(elements_), poset.below.begin());
    std::ranges::copy(letter.next(elements_), poset.above.begin());
    Outcomes& outcomes = scratch_[worker].outcomes;
    outcomes.list(homes_.team.kernels(worker), poset);
    std::vector<std::tuple<std::uint8_t, std::uint8_t, std::uint32_t>> steps;
    for (const std::uint32_t child : children) {
      const Move& move = outcomes.find(home.child_keys[child]);
      steps.emplace_back(move.u, move.v, child);
    }
    std::ranges::sort(steps);
    for (const auto& [u, v, number] : steps) {
      const TreeLevel::Child& child = home.children[number];
      const auto shape = static_cast<std::uint8_t>(2 * depth + (child.lemma ? 1 : 0));
      scratch_[worker].placed.push_back({.place = next, .node = {.u = u, .v = v, .shape = shape}});
      if (child.size > 1) send(worker, child.address, next + 1, poset.with(u, v));
      next += child.size;
    }
  }

  const Homes& homes_;
  int elements_;
  Mail mail_;
  std::vector<Padded<Scratch>> scratch_;
  std::vector<format::Node> nodes_;
};

}  // namespace

void require_format_holds(std::uint64_t nodes) {
  if (nodes <= format::kMaxNodes) return;
  throw Error(Status::kResources, "the proof has " + std::to_string(nodes) +
                                      " nodes, and a certificate holds at most " + std::to_string(format::kMaxNodes));
}

RefutationTree refutation_tree(Passes& passes, const Homes& homes, Layers& layers, const Poset& start,
                               std::vector<RepairedLevel> repaired) {
  const int budget = static_cast<int>(repaired.size()) - 1;
  Monitor& monitor = passes.monitor;
  RefutationTree tree;
  std::vector<TreeLevel> levels;
  Choices choices(homes, layers);
  for (int level = 0; level <= budget; ++level) {
    TreeLevel& here = levels.emplace_back(level_of_lemmas(homes, std::move(repaired[level].lemmas)));
    const auto count = [&](std::uint32_t local) { return here.keys[local].size(); };
    tree.lemmas.push_back(homes.sum(count));
    if (level > 0 && tree.sizes.back() != 0) {
      TreeLevel& below = levels[level - 1];
      monitor.begin_step(Phase::kTree, level, tree.sizes.back());
      // Some three candidates a node, each with its links and its letters.
      constexpr std::uint64_t kBytesToNode = 512;
      monitor.make_room(tree.sizes.back() / homes.ranks.size() * (16 * homes.team.width * sizeof(Word) + kBytesToNode),
                        "the refutation tree");
      layers.hold(passes, level - 1, level - 1);
      adopt(homes, monitor, choices, level, find_candidates(passes, homes, level, repaired[level], below), below, here);
      below.keys.clear();
      monitor.end_step(homes.sum(count));
    }
    repaired[level].edges.clear();
    tree.sizes.push_back(homes.sum(count));
  }
  layers.release();
  if (tree.sizes.back() == 0) return tree;

  const std::uint64_t nodes = std::reduce(tree.sizes.begin(), tree.sizes.end()) - 1;
  require_format_holds(nodes);
  TreeWriter writer(homes, start, nodes);
  for (int level = budget; level > 0; --level) {
    writer.place_children(std::move(levels[level]), budget - level);
    monitor.pause();
  }
  tree.nodes = std::move(writer).finish();
  return tree;
}

}  // namespace sortcert

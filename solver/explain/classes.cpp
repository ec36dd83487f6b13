#include "solver/explain/classes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>
#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/vf2_sub_graph_iso.hpp>

#include "solver/poset/bits.hpp"

namespace sortcert::explain {
namespace {

using Graph = boost::adjacency_list<boost::vecS, boost::vecS, boost::bidirectionalS>;
using Colours = std::array<std::uint64_t, kMaxElements>;

std::uint64_t degree_colour(std::uint32_t down, std::uint32_t up) {
  return scramble(std::popcount(down) * kMaxElements + std::popcount(up));
}

// Equal throughout a class. It only narrows a search: a match is always confirmed.
std::uint64_t invariant(const Poset& poset) {
  std::uint64_t upright = 0, dual = 0;
  for (int v = 0; v < poset.size; ++v) {
    upright += degree_colour(poset.below[v], poset.above[v]);
    dual += degree_colour(poset.above[v], poset.below[v]);
  }
  return std::min(upright, dual);
}

// Colours that every isomorphism keeps. Without them VF2 can try all orders of some twins before it mends an early
// mistake.
Colours refined_colours(const Poset& poset) {
  Colours colours{};
  for (int round = 0; round < poset.size; ++round) {
    Colours next{};
    for (int v = 0; v < poset.size; ++v) {
      for (int u = 0; u < poset.size; ++u) {
        next[v] += scramble(3 * colours[u] + (poset.less(u, v) ? 1 : 0) + (poset.less(v, u) ? 2 : 0));
      }
    }
    colours = next;
  }
  return colours;
}

Graph hasse_diagram(const Poset& poset) {
  const auto covers = poset.covers();
  return {covers.begin(), covers.end(), static_cast<std::size_t>(poset.size)};
}

std::vector<int> isomorphism(const Poset& from, const Poset& to) {
  const Colours from_colours = refined_colours(from), to_colours = refined_colours(to);
  if (!std::ranges::is_permutation(from_colours, to_colours)) return {};
  const Graph source = hasse_diagram(from), target = hasse_diagram(to);
  std::vector<int> image;
  const auto keep_first = [&](const auto& forward, const auto& /*backward*/) {
    for (int v = 0; v < from.size; ++v) image.push_back(static_cast<int>(boost::get(forward, v)));
    return false;
  };
  const auto same_colour = [&](std::size_t v, std::size_t w) { return from_colours[v] == to_colours[w]; };
  boost::vf2_graph_iso(source, target, keep_first, boost::vertex_order_by_mult(source),
                       boost::vertices_equivalent(same_colour));
  return image;
}

}  // namespace

std::vector<int> correspondence(const Poset& from, const Poset& to) {
  std::vector<int> image = isomorphism(from, to);
  return image.empty() ? isomorphism(from, to.dual()) : image;
}

ClassIndex::ClassIndex(const Tree& tree) : tree_(tree) {
  tree.walk([&](std::uint32_t id, const Poset& poset) {
    if (tree.side() == Side::kStrategy || tree[id].lemma) entries_.push_back({invariant(poset), tree.level(id), id});
  });
  std::ranges::sort(entries_);
}

std::optional<std::uint32_t> ClassIndex::find(const Poset& poset, int lowest, int highest) const {
  const std::uint64_t key = invariant(poset);
  const Poset wanted = representative(poset);
  for (auto entry = std::ranges::lower_bound(entries_, Entry{key, lowest, 0});
       entry != entries_.end() && entry->invariant == key && entry->level <= highest; ++entry) {
    if (representative(tree_.poset(entry->id)) == wanted) return entry->id;
  }
  return std::nullopt;
}

std::optional<std::uint32_t> ClassIndex::successor(std::uint32_t id, int lower, int upper) const {
  const Poset outcome = tree_.poset(id).with(lower, upper);
  if (outcome.is_chain()) return std::nullopt;
  const auto next = find(outcome, 1, tree_.level(id) - 1);
  if (!next) {
    tree_.reject(id, fmt::format("the outcome {} < {} is neither a chain nor in the class of a node below level {}",
                                 lower, upper, tree_.level(id)));
  }
  return next;
}

}  // namespace sortcert::explain

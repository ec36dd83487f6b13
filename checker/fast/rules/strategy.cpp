// Strategy rule. The nodes form exactly one tree, or there are none and the start is a chain. Each node lies at a level
// r >= 1 and names a comparison of its poset. Each outcome for which it has no child is a chain, or is in the class of
// some node at a level less than r. That node may stand anywhere in the tree, earlier or later.
#include <map>

#include "checker/fast/rules/rules.hpp"

namespace sortcert::checker {
namespace {

constexpr int kChildIfLess = 1;  // the bits of a node's shape
constexpr int kChildIfGreater = 2;
constexpr int kBothChildren = kChildIfLess | kChildIfGreater;

// Where a node stands.
struct Place {
  WidePoset poset;
  int r;
};

[[noreturn]] void reject_node(std::size_t index, const Place& place, const std::string& cause) {
  reject("strategy rule, node {}, level {}, poset {}: {}", index, place.r, place.poset.text(), cause);
}

// Calls visit(index, place) for each node, and rejects unless the nodes form one tree of comparisons above level 0.
void walk_strategy(const format::Strategy& proof, const WidePoset& start, auto visit) {
  std::vector<Place> awaited = {{.poset = start, .r = proof.budget}};  // the last is that of the next node
  for (std::size_t index = 0; index < proof.nodes.size(); ++index) {
    if (awaited.empty()) reject("strategy rule, node {}: it follows the end of the tree", index);
    const Place place = std::move(awaited.back());
    awaited.pop_back();
    const auto [u, v, shape] = proof.nodes.at(index);
    if (place.r < 1) reject_node(index, place, "no comparison remains");
    if (shape > kBothChildren) reject_node(index, place, fmt::format("there is no shape {}", shape));
    if (!place.poset.is_comparison(u, v)) reject_node(index, place, fmt::format("{}:{} is not a comparison", u, v));
    visit(index, place);
    if ((shape & kChildIfGreater) != 0) awaited.push_back({.poset = place.poset.with(v, u), .r = place.r - 1});
    if ((shape & kChildIfLess) != 0) awaited.push_back({.poset = place.poset.with(u, v), .r = place.r - 1});
  }
  if (!awaited.empty()) reject_node(proof.nodes.size(), awaited.back(), "the node is missing");
}

}  // namespace

void check_strategy(const format::Strategy& proof, const WidePoset& start, std::pmr::memory_resource* memory) {
  if (start.is_chain() && proof.nodes.empty()) return;

  std::pmr::monotonic_buffer_resource arena(memory);
  std::pmr::map<WideKey, int> lowest(&arena);  // the lowest level at which each class has a node
  walk_strategy(proof, start, [&](std::size_t /*index*/, const Place& place) {
    int& level = lowest.try_emplace(place.poset.key(), place.r).first->second;
    level = std::min(level, place.r);
  });

  const auto check_childless = [&](std::size_t index, const Place& place, int u, int v) {
    const WidePoset outcome = place.poset.with(u, v);
    if (outcome.is_chain()) return;
    const WideKey key = outcome.key();
    if (lowest.contains(key) && lowest.at(key) < place.r) return;
    reject_node(index, place,
                fmt::format("the outcome {}<{} is no chain, no child, and in the class of no lower node", u, v));
  };
  walk_strategy(proof, start, [&](std::size_t index, const Place& place) {
    const auto [u, v, shape] = proof.nodes[index];
    if ((shape & kChildIfLess) == 0) check_childless(index, place, u, v);
    if ((shape & kChildIfGreater) == 0) check_childless(index, place, v, u);
  });
}

}  // namespace sortcert::checker

// e(P) for one poset at a time. The searches count with solver/kernels instead.
#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/connected_components.hpp>
#include <string>
#include <unordered_map>

#include "format/error.hpp"
#include "solver/poset/bits.hpp"
#include "solver/poset/poset.hpp"

namespace sortcert {
namespace {

constexpr std::size_t kMaxDownSets = std::size_t{1} << 22;  // of one size

std::vector<std::uint32_t> connected_parts(const Poset& poset) {
  boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS> graph(poset.size);
  for (const auto& [u, v] : poset.covers()) boost::add_edge(u, v, graph);
  std::vector<int> part_of(poset.size);
  std::vector<std::uint32_t> parts(boost::connected_components(graph, part_of.data()));
  for (int x = 0; x < poset.size; ++x) parts[part_of[x]] |= bit(x);
  return parts;
}

Count count_part(const Poset& poset, std::uint32_t part) {
  // Twins are taken in one order only, which keeps wide fans countable.
  auto needs = poset.below;
  Count twin_orders = 1;
  for (const int x : Members(part)) {
    for (const int y : Members(part & first_bits(x))) {
      if (poset.below[x] == poset.below[y] && poset.above[x] == poset.above[y]) needs[x] |= bit(y);
    }
    twin_orders *= 1 + std::popcount(needs[x] ^ poset.below[x]);
  }
  std::unordered_map<std::uint32_t, Count> heads{{0, 1}};
  for (int left = std::popcount(part); left > 0; --left) {
    std::unordered_map<std::uint32_t, Count> longer;
    for (const auto& [down_set, orders] : heads) {
      for (const int x : Members(part & ~down_set)) {
        if ((needs[x] & ~down_set) == 0) longer[down_set | bit(x)] += orders;
      }
      if (longer.size() > kMaxDownSets) {
        throw format::Error(format::Status::kResources, "the poset is too wide to count: it has more than " +
                                                            std::to_string(kMaxDownSets) + " down-sets of one size");
      }
    }
    heads = std::move(longer);
  }
  return heads.at(part) * twin_orders;
}

}  // namespace

Count extensions(const Poset& poset) {
  Count product = 1;
  int placed = 0;
  for (const std::uint32_t part : connected_parts(poset)) {
    std::uint64_t interleavings = 1;
    for (int i = 1; i <= std::popcount(part); ++i) interleavings = interleavings * ++placed / i;
    product *= interleavings * count_part(poset, part);
  }
  return product;
}

int counting_bound(const Poset& poset) {
  int bound = 0;
  for (Count rest = extensions(poset) - 1; rest != 0; rest >>= 1) ++bound;
  return bound;
}

}  // namespace sortcert

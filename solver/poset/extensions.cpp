#include "solver/poset/extensions.hpp"

#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/connected_components.hpp>
#include <string>
#include <unordered_map>

#include "format/error.hpp"
#include "solver/poset/bits.hpp"

namespace sortcert {
namespace {

constexpr std::size_t kMaxDownSets = std::size_t{1} << 22;  // of one size

template <class Mask>
std::vector<Mask> connected_parts(const BasicPoset<Mask>& poset) {
  boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS> graph(poset.size);
  for (const auto& [u, v] : poset.covers()) boost::add_edge(u, v, graph);
  std::vector<int> part_of(poset.size);
  std::vector<Mask> parts(boost::connected_components(graph, part_of.data()));
  for (int x = 0; x < poset.size; ++x) parts[part_of[x]] |= bit<Mask>(x);
  return parts;
}

template <class Number, class Mask>
Number count_part(const BasicPoset<Mask>& poset, Mask part) {
  // Twins are taken in one order only, which keeps wide fans countable.
  auto needs = poset.below;
  Number twin_orders = 1;
  for (const int x : Members(part)) {
    for (const int y : Members(part & first_bits<Mask>(x))) {
      if (poset.below[x] == poset.below[y] && poset.above[x] == poset.above[y]) needs[x] |= bit<Mask>(y);
    }
    twin_orders *= 1 + std::popcount(needs[x] ^ poset.below[x]);
  }
  std::unordered_map<Mask, Number> heads{{0, 1}};
  for (int left = std::popcount(part); left > 0; --left) {
    std::unordered_map<Mask, Number> longer;
    for (const auto& [down_set, orders] : heads) {
      for (const int x : Members(part & ~down_set)) {
        if ((needs[x] & ~down_set) == 0) longer[down_set | bit<Mask>(x)] += orders;
      }
      if (longer.size() > kMaxDownSets) {
        throw Error(Status::kResources, "the poset is too wide to count: it has more than " +
                                            std::to_string(kMaxDownSets) + " down-sets of one size");
      }
    }
    heads = std::move(longer);
  }
  return heads.at(part) * twin_orders;
}

// An extension is one extension of each connected part, and an interleaving of them.
template <class Number, class Mask>
Number count_extensions(const BasicPoset<Mask>& poset) {
  Number product = 1;
  int placed = 0;
  for (const Mask part : connected_parts(poset)) {
    Number interleavings = 1;
    for (int i = 1; i <= std::popcount(part); ++i) interleavings = interleavings * (placed + i) / i;
    placed += std::popcount(part);
    product *= interleavings * count_part<Number>(poset, part);
  }
  return product;
}

template <class Number>
int ceiling_log2(const Number& number) {
  int bound = 0;
  for (Number rest = number - 1; rest != 0; rest >>= 1) ++bound;
  return bound;
}

}  // namespace

Count extensions(const Poset& poset) { return count_extensions<Count>(poset); }

WideCount extensions(const WidePoset& poset) {
  return poset.size <= Poset::kCapacity ? extensions(Poset::from(poset)) : count_extensions<WideCount>(poset);
}

int counting_bound(const Poset& poset) { return ceiling_log2(extensions(poset)); }
int counting_bound(const WidePoset& poset) { return ceiling_log2(extensions(poset)); }

}  // namespace sortcert

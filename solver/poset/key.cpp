#include "solver/poset/key.hpp"

#include <numeric>

namespace sortcert {

void Keys::sort_unique() {
  std::vector<std::size_t> order(size());
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(),
            [&](std::size_t i, std::size_t j) { return std::ranges::lexicographical_compare((*this)[i], (*this)[j]); });
  Words sorted;
  for (std::size_t i = 0; i < order.size(); ++i) {
    if (i == 0 || !same((*this)[order[i]], (*this)[order[i - 1]])) append(sorted, (*this)[order[i]]);
  }
  words = std::move(sorted);
}

Words pack(const Poset& poset) {
  Words key(key_words(poset.size));
  for (int v = 1; v < poset.size; ++v) {
    for (const int u : Members(poset.below[v])) {
      const int place = v * (v - 1) / 2 + u;
      key[place / 32] |= bit(place % 32);
    }
  }
  return key;
}

Poset unpack(int elements, Key key) {
  std::vector<std::uint64_t> below(elements);
  for (int v = 1; v < elements; ++v) {
    for (int u = 0; u < v; ++u) {
      const int place = v * (v - 1) / 2 + u;
      below[v] |= (key[place / 32] >> place % 32 & 1U) << u;
    }
  }
  return Poset::from_below(below);
}

Words chain_key(int elements) { return pack(Poset::two_chains(elements, 0)); }

}  // namespace sortcert

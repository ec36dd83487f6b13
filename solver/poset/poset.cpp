#include "solver/poset/poset.hpp"

#include <string>

#include "format/error.hpp"
#include "solver/poset/bits.hpp"

namespace sortcert {

Poset Poset::antichain(int size) {
  if (size < 1 || size > kMaxElements) {
    throw format::Error(format::Status::kBadInput,
                        "a poset has 1 to " + std::to_string(kMaxElements) + " elements, not " + std::to_string(size));
  }
  return {size, {}, {}};
}

Poset Poset::two_chains(int first, int second) {
  for (const int length : {first, second}) {
    if (length < 0 || length > kMaxElements) antichain(length);  // throws, before the sum could overflow
  }
  Poset poset = antichain(first + second);
  for (int v = 1; v < poset.size; ++v) {
    if (v != first) poset = poset.with(v - 1, v);
  }
  return poset;
}

Poset Poset::from_below(const std::vector<std::uint32_t>& masks) {
  Poset poset = antichain(static_cast<int>(masks.size()));
  for (int v = 0; v < poset.size; ++v) {
    bool closed = (masks[v] & (~first_bits(poset.size) | bit(v))) == 0;
    for (const int u : Members(closed ? masks[v] : 0)) {
      closed = closed && (masks[u] & ~masks[v]) == 0;
      poset.above[u] |= bit(v);
    }
    if (!closed) {
      throw format::Error(format::Status::kBadInput,
                          "the relations below element " + std::to_string(v) + " are not a transitively closed order");
    }
    poset.below[v] = masks[v];
  }
  return poset;
}

Poset Poset::with(int u, int v) const {
  Poset outcome = *this;
  const std::uint32_t low = below[u] | bit(u);
  const std::uint32_t high = above[v] | bit(v);
  for (const int y : Members(high)) outcome.below[y] |= low;
  for (const int x : Members(low)) outcome.above[x] |= high;
  return outcome;
}

int Poset::pairs() const {
  int sum = 0;
  for (const std::uint32_t row : below) sum += std::popcount(row);
  return sum;
}

std::vector<std::pair<int, int>> Poset::covers() const {
  std::vector<std::pair<int, int>> edges;
  for (int u = 0; u < size; ++u) {
    for (const int v : Members(above[u])) {
      if ((above[u] & below[v]) == 0) edges.emplace_back(u, v);
    }
  }
  return edges;
}

}  // namespace sortcert

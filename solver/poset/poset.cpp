#include "solver/poset/poset.hpp"

#include <string>

#include "format/error.hpp"
#include "solver/poset/bits.hpp"

namespace sortcert {

template <class Mask>
BasicPoset<Mask> BasicPoset<Mask>::antichain(int size) {
  if (size < 1 || size > kCapacity) {
    throw Error(Status::kBadInput,
                "a poset has 1 to " + std::to_string(kCapacity) + " elements, not " + std::to_string(size));
  }
  return {.size = size};
}

template <class Mask>
BasicPoset<Mask> BasicPoset<Mask>::two_chains(int first, int second) {
  for (const int length : {first, second}) {
    if (length < 0 || length > kCapacity) antichain(length);  // throws, before the sum could overflow
  }
  BasicPoset poset = antichain(first + second);
  for (int v = 1; v < poset.size; ++v) {
    if (v != first) poset = poset.with(v - 1, v);
  }
  return poset;
}

template <class Mask>
BasicPoset<Mask> BasicPoset<Mask>::from_below(const std::vector<std::uint64_t>& masks) {
  BasicPoset poset = antichain(static_cast<int>(masks.size()));
  for (int v = 0; v < poset.size; ++v) {
    bool closed = (masks[v] & (~first_bits<std::uint64_t>(poset.size) | bit<std::uint64_t>(v))) == 0;
    for (const int u : Members(closed ? masks[v] : 0)) {
      closed = closed && (masks[u] & ~masks[v]) == 0;
      poset.above[u] |= bit<Mask>(v);
    }
    if (!closed) {
      throw Error(Status::kBadInput,
                  "the relations below element " + std::to_string(v) + " are not a transitively closed order");
    }
    poset.below[v] = masks[v];
  }
  return poset;
}

template <class Mask>
BasicPoset<Mask> BasicPoset<Mask>::with(int u, int v) const {
  BasicPoset outcome = *this;
  const Mask low = below[u] | bit<Mask>(u);
  const Mask high = above[v] | bit<Mask>(v);
  for (const int y : Members(high)) outcome.below[y] |= low;
  for (const int x : Members(low)) outcome.above[x] |= high;
  return outcome;
}

template <class Mask>
int BasicPoset<Mask>::pairs() const {
  int sum = 0;
  for (const Mask row : below) sum += std::popcount(row);
  return sum;
}

template <class Mask>
std::vector<std::pair<int, int>> BasicPoset<Mask>::covers() const {
  std::vector<std::pair<int, int>> edges;
  for (int u = 0; u < size; ++u) {
    for (const int v : Members(above[u])) {
      if ((above[u] & below[v]) == 0) edges.emplace_back(u, v);
    }
  }
  return edges;
}

template struct BasicPoset<std::uint32_t>;
template struct BasicPoset<std::uint64_t>;

}  // namespace sortcert

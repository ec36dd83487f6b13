// The known answers of tests/data, and seeded posets.
#pragma once

#include <cstdint>
#include <random>
#include <string>
#include <vector>

#include "solver/poset/poset.hpp"

namespace sortcert::test {

// The rows of a table in tests/data, without its header.
std::vector<std::vector<std::string>> table(const std::string& name);

struct KnownPoset {
  std::string digraph6;
  Poset poset;
  std::uint64_t extensions = 0;
  int cost = 0;
};

// Every poset on 1 to 7 elements, up to isomorphism.
const std::vector<KnownPoset>& small_posets();

// The poset in which less(u, v), which must be acyclic, generates the order.
template <class Less>
Poset generated(int size, Less less) {
  Poset poset = Poset::antichain(size);
  for (int u = 0; u < size; ++u) {
    for (int v = 0; v < size; ++v) {
      if (poset.is_comparison(u, v) && less(u, v)) poset = poset.with(u, v);
    }
  }
  return poset;
}

// These two draw on the generator's raw output, which is the same in every standard library.
Poset random_poset(int size, int outcomes, std::mt19937& random);
Poset relabelled(const Poset& poset, std::mt19937& random);

}  // namespace sortcert::test

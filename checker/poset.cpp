#include "checker/poset.hpp"

namespace sortcert::checker {
namespace {

int count_bits(const Row& row) {
  int count = 0;
  for (const Mask mask : row) count += std::popcount(mask);
  return count;
}

}  // namespace

Poset Poset::from_below(int n, const Row& below) {
  Row above{};
  for (int v = 0; v < n; ++v) {
    for (int u = 0; u < kMaxElements; ++u) above[u] |= (below[v] >> u & 1) << v;
  }
  return {below, above, n};
}

Poset Poset::chain(int n) {
  Row below{};
  for (int v = 0; v < n; ++v) below[v] = first_elements(v);
  return from_below(n, below);
}

Poset Poset::with(int u, int v) const {
  const Mask low = below[u] | bit(u);
  const Mask high = above[v] | bit(v);
  Poset outcome = *this;
  for (int w = 0; w < kMaxElements; ++w) {
    outcome.below[w] |= (high >> w & 1) * low;
    outcome.above[w] |= (low >> w & 1) * high;
  }
  return outcome;
}

Row Poset::lower_covers() const {
  Row covers = below;
  for (int u = 0; u < n; ++u) {
    for (int v = 0; v < kMaxElements; ++v) covers[v] &= ~only_if((below[v] & bit(u)) != 0, below[u]);
  }
  return covers;
}

unsigned Poset::edges() const { return count_bits(lower_covers()); }

int Poset::pairs() const { return count_bits(below); }

std::string Poset::text() const {
  const Row upper_covers = dual().lower_covers();
  std::string list;
  for (int u = 0; u < n; ++u) {
    for (const int v : Elements{upper_covers[u]}) {
      list += (list.empty() ? "" : " ") + std::to_string(u) + "<" + std::to_string(v);
    }
  }
  return "{" + list + "}";
}

}  // namespace sortcert::checker

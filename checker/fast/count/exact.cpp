#include "checker/fast/count/exact.hpp"

namespace sortcert::checker {
namespace {

constexpr auto kFactorialRatios = [] {
  std::array<std::array<Count, kMaxElements + 1>, kMaxElements + 1> ratios{};
  for (int a = 0; a <= kMaxElements; ++a) {
    for (int b = 0; b < a; ++b) ratios[a][b] = ratios[a - 1][b] * a;
    ratios[a][a] = 1;
  }
  return ratios;
}();

// a! / b!
Count factorial_ratio(int a, int b) {
  assert(0 <= b && b <= a && a <= kMaxElements);
  return kFactorialRatios[a][b];
}

Count binomial(int n, int k) { return factorial_ratio(n, n - k) / factorial(k); }

Mask connected_part_of(const Poset& p, int v) {
  Mask part = 0;
  Mask reached = bit(v);
  while (reached != part) {
    part = reached;
    for (int u = 0; u < kMaxElements; ++u) reached |= only_if((p.comparable(u) & part) != 0, bit(u));
  }
  return part;
}

}  // namespace

Count factorial(int n) { return factorial_ratio(n, 0); }

Count ExactCounter::extensions(const Poset& p) {
  Count total = 1;  // of the elements that are done
  Mask done = 0;
  while (done != p.elements()) {
    const Mask part = connected_part_of(p, std::countr_one(done));
    done |= part;
    total *= extensions_of_part(p, part) * binomial(std::popcount(done), std::popcount(part));
  }
  return total;
}

Count ExactCounter::extensions_of_part(const Poset& p, Mask part) {
  paths_.assign(lattice_.list(p, part, part & ~p.maximal()), 0);
  paths_.front() = factorial_ratio(std::popcount(part), lattice_.remaining_count(0));
  for (std::size_t set = 1; set < paths_.size(); ++set) {
    for (const std::size_t source : lattice_.sources(set)) {
      paths_[set] +=
          factorial_ratio(lattice_.remaining_count(source) - 1, lattice_.remaining_count(set)) * paths_[source];
    }
  }
  return paths_.back();
}

}  // namespace sortcert::checker

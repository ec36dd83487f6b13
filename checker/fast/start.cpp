#include "checker/fast/rules.hpp"

namespace sortcert::checker {

Poset check_start(const format::Start& start) {
  const int n = static_cast<int>(start.below.size());
  Row below{};
  for (int v = 0; v < n; ++v) {
    below.at(v) = start.below[v];
    if ((below[v] & bit(v)) != 0) reject("start rule: element {} lies below itself", v);
    for (const int u : Elements{below[v]}) {
      const Mask missing = start.below.at(u) & ~below[v];
      if (missing != 0) reject("start rule: {0}<{1} and {1}<{2}, but not {0}<{2}", std::countr_zero(missing), u, v);
    }
  }
  return Poset::from_below(n, below);
}

}  // namespace sortcert::checker

// Start rule. No element of the start lies below itself, and u < v and v < w imply u < w. Nothing is closed
// transitively on the certificate's behalf.
#include "checker/fast/poset/elements.hpp"
#include "checker/fast/rules/rules.hpp"

namespace sortcert::checker {

WidePoset check_start(const format::Start& start) {
  for (int w = 0; w < std::ssize(start.below); ++w) {
    for (const int v : Elements(start.below.at(w))) {
      if (v == w) reject("start rule: element {} lies below itself", w);
      const std::uint64_t missing = start.below.at(v) & ~start.below[w];
      if (missing != 0) reject("start rule: {0}<{1} and {1}<{2}, but not {0}<{2}", std::countr_zero(missing), v, w);
    }
  }
  return WidePoset(start.below);
}

}  // namespace sortcert::checker

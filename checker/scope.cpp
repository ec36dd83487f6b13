#include "checker/rules.hpp"

namespace sortcert::checker {

// With these two conditions, the heavier outcome of any comparison of a poset in scope at r is in scope at r - 1.
void check_scopes(const Refutation& proof) {
  for (std::size_t r = 1; r < proof.layers.size(); ++r) {
    const format::Layer& upper = proof.layers[r];
    const format::Layer& lower = proof.layers[r - 1];
    if (lower.least_extensions > upper.least_extensions / 2 + upper.least_extensions % 2) {
      reject("scope rule, level {}: the threshold {} is less than twice the {} of the level below, less one", r,
             upper.least_extensions, lower.least_extensions);
    }
    if (lower.most_edges <= upper.most_edges) {
      reject("scope rule, level {}: the edge bound {} is not less than the {} of the level below", r, upper.most_edges,
             lower.most_edges);
    }
  }
}

bool in_scope(const Refutation& proof, int r, const Poset& p, Count extensions) {
  return r < std::ssize(proof.layers) && extensions >= proof.layers[r].least_extensions &&
         p.edges() <= proof.layers[r].most_edges;
}

}  // namespace sortcert::checker

#include "checker/fast/rules.hpp"

namespace sortcert::checker {

// With these two conditions, a heavier outcome of any comparison of a poset in scope at r is in scope at r - 1.
void check_scopes(const Refutation& proof) {
  for (std::size_t r = 1; r < proof.layers.size(); ++r) {
    const Count t = proof.layers[r].least_extensions, t_below = proof.layers[r - 1].least_extensions;
    const std::uint32_t h = proof.layers[r].most_edges, h_below = proof.layers[r - 1].most_edges;
    if (t_below > t / 2 + t % 2) reject("scope rule, level {}: threshold {} is too low for {} below", r, t, t_below);
    if (h_below <= h) reject("scope rule, level {}: edge bound {} is too high for {} below", r, h, h_below);
  }
}

bool in_scope(const Refutation& proof, int r, const Poset& p, Count extensions, unsigned most_edges) {
  return r < std::ssize(proof.layers) && extensions >= proof.layers[r].least_extensions &&
         (most_edges <= proof.layers[r].most_edges || p.edges() <= proof.layers[r].most_edges);
}

}  // namespace sortcert::checker

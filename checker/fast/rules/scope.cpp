// P is in scope at r if r <= R, e(P) >= t_r and edges(P) <= h_r.
//
// Scope rule. For 1 <= r <= R: t_(r-1) <= ceil(t_r / 2) and h_(r-1) >= h_r + 1.
//
// Then a heavier outcome of any comparison of a poset in scope at r is in scope at r - 1, which is Lemma 1.
#include "checker/fast/rules/rules.hpp"

namespace sortcert::checker {

bool in_scope(const Refutation& proof, int r, const Poset& p, Outcome outcome, Count extensions, unsigned most_edges) {
  assert(r >= 0 && most_edges >= outcome.of(p).edges());
  if (r >= std::ssize(proof.layers)) return false;
  const format::Layer& scope = proof.layers.at(r);
  if (extensions < scope.least_extensions) return false;
  return most_edges <= scope.most_edges || outcome.of(p).edges() <= scope.most_edges;
}

bool in_scope(const Refutation& proof, int r, const Poset& p, Count extensions) {
  return in_scope(proof, r, p, {}, extensions, std::numeric_limits<unsigned>::max());
}

// Neither condition is written with a sum that could overflow.
void check_scopes(const Refutation& proof) {
  for (std::size_t r = 1; r < proof.layers.size(); ++r) {
    const Count t = proof.layers.at(r).least_extensions;
    const Count t_below = proof.layers[r - 1].least_extensions;
    if (t_below > t / 2 + t % 2) reject("scope rule, level {}: threshold {} is too low for {} below", r, t, t_below);

    const std::uint32_t h = proof.layers[r].most_edges;
    const std::uint32_t h_below = proof.layers[r - 1].most_edges;
    if (h_below <= h) reject("scope rule, level {}: edge bound {} is too high for {} below", r, h, h_below);
  }
}

}  // namespace sortcert::checker

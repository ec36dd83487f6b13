// When estimates may stand for exact counts.
//
// Let m be the margin. The estimates of e(P) and of one outcome are each off by at most m / 4. The other outcome's is
// their difference, so it is off by at most m / 2, and the difference of the two outcomes by at most 3m / 4.
//
// The rules use the two counts only to compare the greater with 2^r, both with t_r, and one with the other. Where the
// two sides differ by m or more, the true counts compare as the estimates do. Anything nearer is a close call, and is
// counted again in integers. There is one exception: if only the two counts are near each other, and the outcomes are
// in one class, then that class is the default answer either way. Where e(P) = 2, m is 0.
#include "checker/fast/rules/rules.hpp"

namespace sortcert::checker {

bool is_close_call(const Refutation& proof, int r, const Poset& p, int u, int v, Split estimates, Count margin) {
  const auto near = [margin](Count a, Count b) { return std::max(a, b) - std::min(a, b) < margin; };
  const Count threshold = r < std::ssize(proof.layers) ? proof.layers.at(r).least_extensions : 0;
  if (near(estimates.heavier, Count{1} << r)) return true;
  if (near(estimates.heavier, threshold) || near(estimates.lighter, threshold)) return true;
  if (p.are_twins(u, v)) return false;
  return near(estimates.heavier, estimates.lighter) && key_of(p.with(u, v)) != key_of(p.with(v, u));
}

}  // namespace sortcert::checker

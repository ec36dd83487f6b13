#include "checker/fast/poset/poset.hpp"

namespace sortcert::checker {

Poset Poset::from_wide(const WidePoset& wide) {
  Row below{};
  for (int v = 0; v < wide.size(); ++v) below.at(v) = static_cast<Mask>(wide.below()[v]);
  return from_below(wide.size(), below);
}

Poset Poset::chain(int n) {
  Row below{};
  for (int v = 0; v < n; ++v) below[v] = first_elements(v);
  return from_below(n, below);
}

std::string Poset::text() const { return WidePoset({below.begin(), below.begin() + n}).text(); }

}  // namespace sortcert::checker

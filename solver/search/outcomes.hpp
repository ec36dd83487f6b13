// The keys of all outcomes of a labelled poset, which tie the searches' classes back to the start's labels.
#pragma once

#include <optional>
#include <stdexcept>
#include <vector>

#include "solver/kernels/kernels.hpp"

namespace sortcert {

class Outcomes {
 public:
  void list(Kernels& kernels, const Poset& poset) {
    moves_.clear();
    for (std::uint8_t u = 0; u < static_cast<std::uint8_t>(poset.size); ++u) {
      for (const std::uint8_t v :
           Members(first_bits(poset.size) & ~(poset.below[u] | poset.above[u] | first_bits(u + 1)))) {
        moves_.push_back({.u = u, .v = v});
        moves_.push_back({.u = v, .v = u});
      }
    }
    kernels.hold(poset);
    kernels.forms(moves_, Side::kHeavy, keys_);
  }

  // The first outcome u < v in the class of `key`, and with v < u in the class of `reverse` if that is given.
  [[nodiscard]] const Move& find(Key key, std::optional<Key> reverse = std::nullopt) const {
    for (std::size_t i = 0; i < moves_.size(); ++i) {
      if (same(keys_[i], key) && (!reverse || same(keys_[i ^ 1], *reverse))) return moves_[i];
    }
    throw std::logic_error("a poset of the search lacks an outcome that it had before");
  }

 private:
  std::vector<Move> moves_;
  Keys keys_;
};

}  // namespace sortcert

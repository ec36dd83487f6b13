// e(P), exactly. The words are those of lattice.hpp, with all maximal elements for M.
//
// Let tail(C) be the number of extensions of the R(C) remaining elements alone. Each begins with some x of the core.
// Whatever x releases is then unrelated to all that remains, and can be shuffled in anywhere. So
//
//   tail(core) = 1        tail(C) = the sum over the steps C -> D of (R(C) - 1)! / R(D)! * tail(D)
//
// and e(P) = n! / R(empty)! * tail(empty), for the same reason. That is a sum over the paths from the empty set to the
// core of products of integers, none above 32!.
//
// Each connected part is counted alone, since the down-sets of the whole are the product of theirs. An extension of P
// is one extension of each part, and an interleaving of them.
#pragma once

#include "checker/fast/count/lattice.hpp"

namespace sortcert::checker {

Count factorial(int n);

class ExactCounter {
 public:
  ExactCounter(Lattice& lattice, Memory* memory) : lattice_(lattice), paths_(memory) {}

  // `p` must be in natural order.
  Count extensions(const Poset& p);

 private:
  Count extensions_of_part(const Poset& p, Mask part);

  Lattice& lattice_;
  Buffer<Count> paths_;  // for each set: the sum over the paths to it
};

}  // namespace sortcert::checker

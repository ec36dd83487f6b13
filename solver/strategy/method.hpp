// Sorting methods, written as ordinary algorithms that ask an oracle, and the ways to join them.
//
// To learn a method's next comparison in a poset, it is run from its beginning with that poset as the oracle. The
// outcomes so far generate the poset, so the run retraces them, and passes over whatever they imply.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "solver/strategy/builder.hpp"
#include "solver/strategy/elements.hpp"

namespace sortcert::strategy {

struct Oracle {
  const WidePoset& start;
  const WidePoset& poset;
  std::optional<Comparison> open{};  // the first question that the poset could not answer

  // Past that question the answers mean nothing, and the run merely comes to its end.
  bool less(int u, int v) {
    if (!open && poset.is_comparison(u, v)) open = {.u = u, .v = v};
    return poset.less(u, v);
  }
};

// A method speaks of elements by their labels in the poset for which it was made. When it runs, label i stands for
// names[i]: so one that was made for an antichain can sort, say, the winners of some pairs.
struct Method {
  int cost = 0;  // it makes no more comparisons than these
  int size = 0;  // the elements that it sorts
  std::function<Elements(const Elements& names, Oracle& oracle)> sort;
};

Elements named(const Elements& labels, const Elements& names);

// The method, made for this start, sorts all its elements.
Rule<WidePoset> rule_of(const WidePoset& start, Method method);

// Puts `element` among chain[low .. high - 1], or just above them, by binary search.
void insert(int element, Elements& chain, int low, int high, Oracle& oracle);

// The labels are known to rise.
Method known_chain(const Elements& labels);

// Each part is known to lie below the next.
Method in_series(std::vector<Method> parts);

// Binary insertion of further elements, in that order. `poset` is the one for which the method is made, and `sorted`
// holds the labels that `first` sorts.
Method then_inserting(Method first, const WidePoset& poset, Set sorted, const Elements& order);

// Hwang and Lin's binary merge, which is the tape merge while neither chain is twice as long as the other.
Method merging(Method first, Method second);

}  // namespace sortcert::strategy

// Included in the copy of the checker that scripts/mutate-checker makes. $MUTANT picks one change; 0 is none.
#pragma once

#include <cstdlib>

namespace mutant {

inline const int kChosen = std::atoi(std::getenv("MUTANT"));

// Mutant `first` makes a condition always false, and the next makes it always true.
inline bool force(int first, bool value) { return kChosen != first && (kChosen == first + 1 || value); }

// a < b or a <= b. Mutant `first` makes it hold for one value fewer, and the next for one more.
template <bool kOrEqual, class A, class B>
bool less(int first, A left, B right) {
  const auto a = static_cast<decltype(left + right)>(left), b = static_cast<decltype(left + right)>(right);
  const bool last_true = kOrEqual ? a == b : a < b && a + 1 == b, first_false = kOrEqual ? b < a && b + 1 == a : a == b;
  if (kChosen == first && last_true) return false;
  return (kChosen == first + 1 && first_false) || a < b || (kOrEqual && a == b);
}
template <bool kOrEqual>
bool greater(int first, auto left, auto right) {
  return less<kOrEqual>(first, right, left);
}

// The 1 of "+ 1" or "- 1".
inline int one(int number) { return kChosen == number ? 0 : 1; }

}  // namespace mutant

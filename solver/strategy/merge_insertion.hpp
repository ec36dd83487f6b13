// Ford and Johnson's merge insertion: compare pairs, sort their winners, and insert their losers in groups.
#pragma once

#include "format/certificate.hpp"
#include "solver/strategy/method.hpp"

namespace sortcert {

// F(n): the most comparisons that merge insertion makes on n elements.
int merge_insertion_cost(int n);

// A strategy for the antichain with that budget and one node to a class. It stays valid if the budget is raised.
// Throws Error unless there are 1 to 64 elements.
format::Strategy merge_insertion(int n);

namespace strategy {

// Merge insertion on some elements of a poset. Known relations take the place of comparisons within pairs.
Method merge_inserting(const WidePoset& poset, Set set);

// The numbers of losers in the chain at the end of each group: 1, 3, 5, 11, 21, 43.
int next_group_end(int end);

// One round of merge insertion on the labels 0 .. size - 1 of an antichain, with another method for the winners.
Method pairing(Method for_winners, int size);

// The same round, stopped when the lowest `inserted` losers are in the chain, which ends a group. `finish` is made for
// what is then known: comb(winners + inserted, winners - inserted, size - 2 * winners).
Method pairing_until(Method for_winners, int inserted, Method finish);

// The comparisons that make the pairs and insert that many losers.
int pairing_cost(int pairs, int inserted);

}  // namespace strategy
}  // namespace sortcert

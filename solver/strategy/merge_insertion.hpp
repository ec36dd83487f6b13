// Ford and Johnson's merge insertion, as a strategy for the antichain.
#pragma once

#include "format/certificate.hpp"

namespace sortcert {

// The most comparisons that merge insertion makes on n elements.
int merge_insertion_cost(int n);

// A strategy with that budget and one node to a class. It stays valid if the budget is raised.
// Throws Error unless there are 1 to kMaxElements elements.
format::Strategy merge_insertion(int n);

}  // namespace sortcert

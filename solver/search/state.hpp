// The state of the layers and the sweep, as views into the store, which saves it and loads it.
#pragma once

#include <string>

#include "solver/store/store.hpp"

namespace sortcert {

// A level of the backward search. It is begun once it has `shards`, and finished once it has a `size`.
struct LayerState {
  SavedNumber& shards;
  SavedNumber& size;
  SavedNumber& slice_words;  // of the filter
  Spool& todo;               // classes of the layer below whose predecessors are yet to be listed
  Spool& questions;  // pairs of keys: a sibling to look up in the layer below, and the predecessor that depends on it
  Spool& found;      // the layer with repeats
  Spool& classes;    // kept until the layer above is finished
  Spool& filter;     // in slices, whose numbers serve as their shards

  static LayerState at(Store& store, int level);
};

// A level of the sweep. It is finished once the level below has a `size`.
struct SweepState {
  SavedNumber& size;
  SavedNumber& answer_shards;
  Spool& front;    // classes that are yet to be expanded
  Spool& answers;  // the level below with repeats
  Spool& edges;    // see edges.hpp

  static SweepState at(Store& store, int level);
};

// Has a value from the first layer on, until the state is forgotten.
SavedNumber& search_begun(Store& store);

// No view may be used after this.
void forget_search(Store& store);

}  // namespace sortcert

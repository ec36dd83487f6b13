// A set made ready for look-ups: the keys that this rank owns, and a filter of those of all ranks.
//
// The filter, of two bytes for each class, is the only part of any set that is whole on every rank. A rule asks it
// before it spends time on a key, and so cannot wait for another rank's reply.
#pragma once

#include "checker/fast/sets/filter.hpp"
#include "checker/fast/sweep/team.hpp"

namespace sortcert::checker {

struct Index {
  // All ranks make one together, each from its share of the set, which may have repeats.
  Index(Team& team, const KeyList& share);

  ClassSet own;
  Filter filter;
};

}  // namespace sortcert::checker

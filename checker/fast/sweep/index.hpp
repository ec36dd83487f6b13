// Sets made ready for look-ups. All ranks make these together, each from its shares, which may have repeats.
#pragma once

#include "checker/fast/sets/filter.hpp"
#include "checker/fast/sweep/team.hpp"

namespace sortcert::checker {

// The keys of one set that this rank owns.
struct Index {
  Index(Team& team, const KeyList& share);

  ClassSet own;
};

// This rank's part of a filter that holds every class of a sweep's layer, and each of its seeds.
Filter filter_of(Team& team, const KeyList& layer, const KeyList& seeds);

}  // namespace sortcert::checker

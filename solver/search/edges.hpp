// The edge log of a level: for each poset with an open comparison, its key and a fingerprint of each answer.
// It lets the passes that go back up find the parents of a few posets in one sequential read.
#pragma once

#include <cstdint>

#include "solver/search/job.hpp"

namespace sortcert {

// Bit 0 is left free: in the log it marks the last fingerprint of a poset. Bit 1 keeps fingerprints from being zero.
constexpr Word fingerprint(std::uint64_t hash) { return (static_cast<Word>(hash) & ~Word{1}) | 2; }

// The posets in the level's log, or in `more_edges`, that may have one of `children` as an answer. All ranks get the
// same list, sorted.
Keys find_parents(Job& job, int level, const Keys& children, const Words& more_edges = {});

}  // namespace sortcert

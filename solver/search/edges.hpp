// The edge log of a level: for each poset with an open comparison, its key and a fingerprint of each answer.
// It lets the passes that go back up find the parents of a few posets in one sequential read.
#pragma once

#include <cstdint>

#include "solver/search/team.hpp"
#include "solver/store/spool.hpp"

namespace sortcert {

constexpr Word kLastFingerprint = 1;  // in the log, marks the last one of a poset

// Bit 1 keeps fingerprints from being zero.
constexpr Word fingerprint(std::uint64_t hash) { return (static_cast<Word>(hash) & ~kLastFingerprint) | 2; }

// The posets in `log`, or in `more_edges`, that may have one of `children` as an answer. All ranks get the same list,
// sorted.
Keys find_parents(Team& team, const Spool& log, const Keys& children, const Words& more_edges = {});

}  // namespace sortcert

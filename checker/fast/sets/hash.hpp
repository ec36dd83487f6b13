// Hashes of keys. They say where to look, and make checksums. None is ever taken for a class.
//
// Work directories depend on them, through their checksums and through which rank owns a key.
#pragma once

#include "checker/fast/poset/canonical.hpp"

namespace sortcert::checker {

// Keys that were chosen or ordered by one hash would crowd together under the same hash, so each use has its own salt.
enum Salt : Word {
  kChecksumSalt = 0,
  kTargetSalt = 1,
  kIndexSalt = 2,
  kDistinctSalt = 3,
  kPassSalt = 4,
  kOwnerSalt = 0x6f776e6572,
};

inline Word hash(Keys key, Word salt) {
  constexpr Word kFirstFactor = 0x9e3779b97f4a7c15;
  constexpr Word kSecondFactor = 0xd6e8feb86659fd93;
  Word state = salt;
  for (const Word word : key) {
    const Count product = Count{state ^ word} * kFirstFactor;
    state = static_cast<Word>(product >> kWordBits ^ product) * kSecondFactor;
  }
  return state;
}

// Maps a hash evenly to 0 .. size - 1.
inline std::size_t scale(Word hash, std::size_t size) { return Count{hash} * size >> kWordBits; }

// The rank that keeps this class, in every set.
inline int owner_of(Keys key, int ranks) {
  return ranks == 1 ? 0 : static_cast<int>(scale(hash(key, kOwnerSalt), ranks));
}

}  // namespace sortcert::checker

// The file "state" of a work directory: what is saved there, at one moment of the whole check.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "checker/fast/sets/key_list.hpp"

namespace sortcert::checker {

// The set that holds what the sweep under way has found so far, some classes more than once.
inline const std::string kSpilled = "spilled";

// Of a finished set. That of kSpilled has only the time that the sweep has taken so far.
struct Tally {
  std::uint64_t size = 0;
  std::uint64_t seeded = 0;
  std::uint64_t milliseconds = 0;
};

// One rank's file of a set.
struct Share {
  Prefix end;
  Prefix swept;  // how far the sweep under way has come, if this set is its source
};

struct State {
  std::string certificate;                           // its SHA-256
  std::string nauty;                                 // its version, on which keys depend
  std::vector<std::string> sources;                  // the digests of the programs that have saved here
  std::map<std::string, Tally> tallies;              // a set keeps its tally when it is dropped
  std::map<std::string, std::vector<Share>> shares;  // by the rank that saved it; an empty set needs none

  [[nodiscard]] std::string text() const;

  // Takes the text of any version. Gives nothing if that is no state, or fails its checksum.
  static std::optional<State> parse(const std::string& text);
};

// The line that ends a state with these lines.
std::string checksum_line(const std::string& lines);

}  // namespace sortcert::checker

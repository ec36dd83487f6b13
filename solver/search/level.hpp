// From the keys that a step has found to the set of classes of a level.
#pragma once

#include <cstdint>
#include <string>

#include "solver/search/job.hpp"
#include "solver/store/key_table.hpp"

namespace sortcert {

// Replaces the contents of `table` with the keys in `blocks`.
void load_keys(const std::vector<Block>& blocks, KeyTable& table);

// Moves the keys of the spool `found` into the spool `level`, without repeats, and returns how many there are.
std::uint64_t settle(Job& job, const std::string& found, const std::string& level);

}  // namespace sortcert

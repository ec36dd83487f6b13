// Gives every rank what rank 0 has been given. All ranks call these together.
#pragma once

#include <string>
#include <vector>

#include "format/file.hpp"
#include "runtime/ranks.hpp"

namespace sortcert::checker {

void broadcast_words(runtime::Ranks& ranks, std::vector<std::string>& words);

// All but the names and the nodes of the two trees, which only rank 0 reads.
void broadcast_file(runtime::Ranks& ranks, format::File& file);

}  // namespace sortcert::checker

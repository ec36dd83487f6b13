// Markdown for a bundle's pages.
#pragma once

#include <string>
#include <string_view>

#include "solver/explain/archive/tar.hpp"

namespace sortcert::explain {

// A user's text, on one line, to be shown as it is and never taken for markup.
std::string as_markdown(std::string_view text);

// The member at `path`, with only the words left of each link or picture whose file is not a member too.
std::string without_dead_links(const std::string& path, const Members& members);

}  // namespace sortcert::explain

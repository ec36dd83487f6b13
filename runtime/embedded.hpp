// Files that the build puts into a program, so that it needs none of them once installed. See cmake/embed.cmake.
#pragma once

#include <map>
#include <string_view>

namespace sortcert::runtime {

// The bytes of each file, by its path.
using EmbeddedFiles = std::map<std::string_view, std::string_view>;

}  // namespace sortcert::runtime

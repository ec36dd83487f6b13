// Files of the source tree that the build puts into the program, so that it needs none of them once installed.
#pragma once

#include <span>
#include <string_view>

namespace sortcert::explain {

struct EmbeddedFile {
  std::string_view path;  // from the top of the source tree
  std::string_view bytes;
};

std::span<const EmbeddedFile> embedded_files();  // sorted by path; embed.cmake writes the definition
std::string_view embedded(std::string_view path);

}  // namespace sortcert::explain

#include "solver/explain/embedded.hpp"

#include <stdexcept>
#include <string>

namespace sortcert::explain {

std::string_view embedded(std::string_view path) {
  for (const EmbeddedFile& file : embedded_files()) {
    if (file.path == path) return file.bytes;
  }
  throw std::logic_error("the build did not embed " + std::string(path));
}

}  // namespace sortcert::explain

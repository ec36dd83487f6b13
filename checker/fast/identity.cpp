#include "checker/fast/identity.hpp"

#include <fmt/format.h>

#include "checker/fast/poset/nauty.hpp"
#include "format/certificate.hpp"
#include "format/sha256.hpp"
#include "runtime/embedded.hpp"

namespace sortcert::checker {

// Defined by the build: one file, which lists the SHA-256 and the path of each source file as sha256sum does.
const runtime::EmbeddedFiles& source_listing();

std::string source_digest() { return format::sha256(source_listing().begin()->second); }

std::string identity() {
  return fmt::format("sortcheck {}, source {}, compiler {}, format {}, {}", SORTCHECK_VERSION, source_digest(),
                     SORTCHECK_COMPILER, format::kNewestVersion, nauty_version());
}

}  // namespace sortcert::checker

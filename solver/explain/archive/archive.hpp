// Bundles: certificates with all that is needed to check them.
#pragma once

#include <iosfwd>
#include <string>

namespace sortcert::explain {

struct ArchiveOptions {
  std::string output;  // empty: the certificate's name with .tar, in the current directory
  bool force = false;  // replace an existing file even if it is not a bundle
  std::string log;     // sortcheck's output on this very certificate; empty: none
};

// Writes a bundle whose bytes depend on the certificate, the log and this release alone, and says on `out` where.
void archive(const std::string& path, const ArchiveOptions& options, std::ostream& out);

}  // namespace sortcert::explain

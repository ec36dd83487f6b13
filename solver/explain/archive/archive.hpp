// Bundles: certificates with all that is needed to check them.
#pragma once

#include <iosfwd>
#include <string>
#include <vector>

namespace sortcert::explain {

struct ArchiveOptions {
  std::string output;             // empty: the certificate's name with .tar, or proofs.tar for several
  bool force = false;             // replace an existing file even if it is not a bundle
  std::vector<std::string> logs;  // each goes with the certificates that it verifies
  std::string title;              // empty: one that says what the bundle holds
  std::vector<std::string> authors;
};

// Writes a bundle of the certificates at `paths`, of which there is at least one, and says on `out` where. No time or
// owner goes in, nor the name of a lone certificate. Throws Error as the tools of explain.hpp do.
void archive(const std::vector<std::string>& paths, const ArchiveOptions& options, std::ostream& out);

}  // namespace sortcert::explain

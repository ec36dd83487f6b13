// A certificate's strategy as a sorting function, or as data.
#pragma once

#include <iosfwd>
#include <optional>
#include <string>

namespace sortcert::explain {

enum class Language { kC, kPython, kJson };

struct ExportOptions {
  std::optional<Language> language;  // by default, what the output's suffix says
  std::string output = "-";          // "-" is standard output
  bool force = false;                // replace an existing file even if it was not exported
  std::string name;                  // of the function; empty: sortN
  bool progress = false;             // on standard error
};

// Says on `out` where it wrote. Throws Error as the tools of explain.hpp do. A strategy that does not sort within its
// budget is never exported.
void export_strategy(const std::string& path, const ExportOptions& options, std::ostream& out);

}  // namespace sortcert::explain

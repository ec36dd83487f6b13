// Graphviz's library lays out the diagrams that are written to files.
#pragma once

#include <string>

namespace sortcert::explain {

// An svg element. Throws Error with kResources if Graphviz lacks its plug-ins for that.
std::string dot_as_svg(const std::string& dot);

}  // namespace sortcert::explain

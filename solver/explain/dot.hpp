// The Hasse diagram of a node, in Graphviz's language.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "solver/explain/decoded.hpp"

namespace sortcert::explain {

// The tree is the refutation if there is one, unless `side` says otherwise. Node 0 is the start, even if the tree has
// no nodes. Throws Error with kUsage if there is no such tree or node.
std::string node_as_dot(const DecodedCertificate& certificate, std::optional<Side> side, std::uint64_t node);

}  // namespace sortcert::explain

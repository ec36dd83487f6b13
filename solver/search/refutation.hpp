// A small tree that leads from the start poset to every lemma.
#pragma once

#include <vector>

#include "format/certificate.hpp"
#include "solver/search/repair.hpp"

namespace sortcert {

// Uses up `detours`, and counts the nodes of each level into `figures`.
std::vector<format::Node> refutation_nodes(Job& job, const Layers& layers, const Poset& start,
                                           std::vector<Detours> detours, std::vector<LevelFigures>& figures);

}  // namespace sortcert

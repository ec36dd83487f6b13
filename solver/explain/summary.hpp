// The figures of a certificate: what it states about each level, and what follows from that without any search.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "solver/explain/subject.hpp"

namespace sortcert::explain {

struct Level {
  std::optional<format::Layer> layer;
  std::uint64_t obligations = 0, tree_nodes = 0, lemmas = 0, strategy_nodes = 0;
};

struct Summary {
  explicit Summary(const Subject& subject);

  Count extensions = 0;       // of the start poset
  std::vector<Level> levels;  // from level 0 up

  // The solver's settings, recovered from the thresholds. The band is the shortest decimal that gives them all.
  std::optional<int> full_layers;
  std::optional<std::string> band;

  // The work of a check, in posets.
  Count layer_posets = 0, obligations = 0, tree_nodes = 0, lemmas = 0, strategy_nodes = 0;
  Count widest = 0;  // the layers and obligations of the two adjacent levels that hold the most
};

double fill(Count extensions, int level);

// Why the statement follows if the certificate passes its check, in one paragraph of plain text without names.
std::string argument(const Subject& subject, const Summary& summary);

}  // namespace sortcert::explain

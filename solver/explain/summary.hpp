// The figures of a certificate: what it states about each level, and what follows from that without any search.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "solver/explain/decoded.hpp"

namespace sortcert::explain {

struct Level {
  std::optional<format::Layer> layer;
  std::uint64_t obligations = 0;
  std::uint64_t tree_nodes = 0;
  std::uint64_t lemmas = 0;
  std::uint64_t strategy_nodes = 0;
};

struct Summary {
  explicit Summary(const DecodedCertificate& certificate);

  std::string extensions;     // of the start poset, in digits
  std::vector<Level> levels;  // from level 0 up

  // Of a refutation.
  double start_fill = 0;
  bool by_counting = false;  // the start is closed already

  // The solver's settings, recovered from the thresholds. The band is the shortest decimal that gives them all.
  std::optional<int> full_layers;
  std::optional<std::string> band;

  // The work of a check, in posets.
  Count layer_posets = 0;
  Count obligations = 0;
  Count tree_nodes = 0;
  Count lemmas = 0;
  Count strategy_nodes = 0;
  Count widest = 0;  // the layers and obligations of the two adjacent levels that hold the most
};

double fill(Count extensions, int level);

// What sortcheck is likely to need: "38 s of processor time and 86 MiB of memory, or ...".
std::string cost_in_words(const DecodedCertificate& certificate, int threads);

// Why the statement follows if the certificate passes its check, in one paragraph of plain text without names.
std::string argument(const DecodedCertificate& certificate, const Summary& summary);

}  // namespace sortcert::explain

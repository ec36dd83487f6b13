// The solver's interface: find a proof, or predict what finding it would cost.
#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "format/certificate.hpp"
#include "solver/poset/poset.hpp"
#include "solver/store/options.hpp"

namespace sortcert {

// One budget that was tried.
struct Attempt {
  int budget = 0;
  bool sortable = false;
  std::string method;  // "counting", "merge insertion" or "search"
  std::string band;    // empty without layers
  int full_layers = 0;
  std::vector<LevelFigures> levels;  // by level, for a search
};

struct Proof {
  format::Certificate certificate;  // without names
  std::vector<Attempt> attempts;
  bool resumed = false;
};

// Throws Error (kUsage for bad options, kBadInput for a refused work directory, kResources) or Stopped.
Proof prove(const Poset& start, const Options& options);

// Predictions from a sample of the search. The counts are the same on every machine; the times are this machine's.
struct Estimate {
  int budget = 0;
  std::string band;  // the one given, or the one that prove() would choose; empty for a forward search
  int full_layers = 0;
  std::vector<double> layers, forward;  // posets by level
  double prove_seconds = 0, check_seconds = 0;
  double memory_bytes = 0, disk_bytes = 0, certificate_bytes = 0;
  std::vector<std::string> warnings;
};

// For options.comparisons, or else for the counting bound.
Estimate estimate(const Poset& start, const Options& options);

}  // namespace sortcert

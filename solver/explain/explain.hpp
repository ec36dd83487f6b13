// The tools that show a certificate to people. None of them checks it.
//
// Each reads the certificate at `path` and throws Error: kRejected where it meets a fault of the proof, kUsage
// for a request that the certificate cannot serve, kBadInput and kResources as everywhere.
#pragma once

#include <cstdint>
#include <functional>
#include <iosfwd>
#include <optional>
#include <string>
#include <vector>

#include "runtime/progress.hpp"
#include "solver/explain/tree.hpp"
#include "solver/search/run_options.hpp"

namespace sortcert::explain {

struct InspectOptions {
  bool json = false;
  std::optional<std::uint64_t> dot;  // print this node's Hasse diagram instead; nodes count in preorder from 0
  std::optional<Side> tree;          // the tree of that node; by default the refutation, if there is one
};

// Prints the claim, the parameters, a row for each level and the work that a check will take.
void inspect(const std::string& path, const InspectOptions& options, std::ostream& out);

constexpr int kMaxReportNodes = 100'000;

struct ReportOptions {
  std::string output;  // empty: the certificate's name with .html, in the current directory; "-": `out`
  bool force = false;  // replace an existing file even if it is not a report
  int nodes = 2000;    // how many nodes from the top of each tree, 1 to kMaxReportNodes
};

// Writes one self-contained HTML page, and says on `out` where.
void report(const std::string& path, const ReportOptions& options, std::ostream& out);

struct PlayOptions {
  bool sort = false;               // the strategy asks; implied by items, or by a certificate with no refutation
  std::vector<std::string> items;  // one to an element; by default the certificate's names, or numbers
  RunOptions search;               // threads and memory while the adversary derives its layers
  bool progress = false;           // show a status on standard error until the dialogue begins
  std::function<void(const Progress&, runtime::ProgressDisplay&)> show_layers{};  // puts their progress there
};

// A dialogue, a line at a time. It ends with the game, at "quit" or at the end of `in`.
void play(const std::string& path, const PlayOptions& options, std::istream& in, std::ostream& out);

}  // namespace sortcert::explain

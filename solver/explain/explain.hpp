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
  std::optional<std::uint64_t> dot{};  // print this node's Hasse diagram instead; nodes count in preorder from 0
  std::optional<Side> tree{};          // the tree of that node; by default the refutation, if there is one
  bool progress = false;               // show a status on standard error
};

// Prints the claim, the parameters, a row for each level, and the work and likely cost of a check.
void inspect(const std::string& path, const InspectOptions& options, std::ostream& out);

constexpr int kMaxReportNodes = 1'000'000;
constexpr int kUsualRefutationNodes = 2000;

enum class PlotKind { kLevels, kBand };
enum class TableFormat { kCsv, kLatex };

struct ReportOptions {
  std::string output{};  // empty: named after the certificate, in the current directory; "-": `out`
  bool force = false;    // replace an existing file even if it is of another kind
  // The most nodes of each tree, 1 to kMaxReportNodes. By default a strategy has that limit, and a refutation
  // kUsualRefutationNodes.
  std::optional<int> nodes{};

  // At most one of these three, in place of the page.
  std::optional<PlotKind> plot{};
  std::optional<TableFormat> table{};
  std::optional<std::uint64_t> diagram{};  // a node

  std::optional<Side> tree{};  // of that node, as in InspectOptions
  bool progress = false;       // show a status on standard error
};

// Writes one self-contained HTML page, or one figure or table, and says on `out` where.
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

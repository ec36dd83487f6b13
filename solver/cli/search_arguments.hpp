// What prove and estimate share: the arguments that steer a search, and the progress and signals around one.
#pragma once

#include <string>

#include "runtime/ranks.hpp"
#include "runtime/signals.hpp"
#include "solver/cli/arguments.hpp"
#include "solver/cli/progress.hpp"
#include "solver/cli/start.hpp"
#include "solver/driver/options.hpp"

namespace sortcert::cli {

struct SearchArguments {
  // Returns --comparisons.
  Argument declare(Arguments& arguments, const std::string& budget_help);

  // Calls prove() or estimate() with progress and signals attached.
  template <class Result>
  Result watched(Result (*search)(const Poset&, const Options&), const Poset& poset, runtime::Ranks& ranks) const {
    Options chosen = options;
    std::optional<ProgressTable> table;
    if (ranks.leads() && !quiet) chosen.progress = std::ref(table.emplace());
    chosen.ranks = &ranks;
    if (chosen.threads == 0) chosen.threads = ranks.default_threads();
    if (chosen.memory == 0) chosen.memory = ranks.default_memory();
    chosen.stop = &runtime::catch_stop_signals();
    return search(poset, chosen);
  }

  StartArguments start;
  Options options;
  bool json = false;
  bool quiet = false;
};

// --threads and --memory.
void declare_resources(Arguments& arguments, RunOptions& options);

// " (--band 0.82 --full-layers 6)", or nothing without layers.
std::string band_note(const Band& band);

}  // namespace sortcert::cli

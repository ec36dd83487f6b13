#include "solver/cli/search_arguments.hpp"

#include "runtime/units.hpp"

namespace sortcert::cli {

void SearchArguments::declare(Arguments& arguments) {
  start.declare(arguments);
  const Argument budget =
      arguments.number("--comparisons", "C", "Decide this budget alone: a refutation or a strategy, whichever holds",
                       options.comparisons, 0, format::kMaxStrategyBudget);
  arguments.flag("--both-bounds", "Add the other bound, from counting or a known algorithm", options.both_bounds)
      .needs(budget);
  arguments.value("--time-limit", "TIME", "End after this long, such as 90s, 5m or 2h, with the best bounds so far",
                  [this](const std::string& text) { time_limit = runtime::parse_duration("--time-limit", text); });
  arguments.number("--seed", "K", "For the guided search (default: 0)", options.seed, std::uint64_t{0}, UINT64_MAX);
  arguments.choice<Search>("--search", "bidirectional|forward|backward", "How to search (default: bidirectional)",
                           options.search);
  arguments.value("--band", "FILL",
                  "The least fill of a poset in the backward search, a decimal above 0 and up to 1 "
                  "(default: chosen by sampling)",
                  [this](const std::string& fill) { options.band = Fill::parse(fill); });
  arguments.number("--full-layers", "K", "Layers 0 to K hold every sortable poset, whatever its fill",
                   options.full_layers, 0, format::kMaxRefutationBudget);
  arguments.number("--taper", "L", "With --band: below level L, the least fill falls by 0.02 a level", options.taper, 0,
                   format::kMaxRefutationBudget);
  declare_resources(arguments, options);
  arguments.path("--work-dir", "DIR", "Where levels spill, and where a stopped run resumes from", options.work_dir);
  arguments.flag("--json", "Print one JSON object, with figures for each level", json);
  arguments.flag("-q,--quiet", "Print the result alone, and no progress", quiet);
}

void declare_resources(Arguments& arguments, RunOptions& options) {
  arguments.number("--threads", "T", "Threads (default: all processors)", options.threads, 1, kMaxThreads);
  arguments.size("--memory", "Memory for the whole process, such as 512M or 20G (default: from the machine)",
                 options.memory);
}

}  // namespace sortcert::cli

#include "solver/cli/search_arguments.hpp"

#include <fmt/format.h>

namespace sortcert::cli {

Argument SearchArguments::declare(Arguments& arguments, const std::string& budget_help) {
  start.declare(arguments);
  const Argument budget =
      arguments.number("--comparisons", "C", budget_help, options.comparisons, 0, format::kMaxRefutationBudget);
  arguments.choice<Search>("--search", "bidirectional|forward|backward", "How to search (default: bidirectional)",
                           options.search);
  arguments.value("--band", "FILL",
                  "The least fill of a poset in the backward search, a decimal above 0 and up to 1 "
                  "(default: chosen by sampling)",
                  [this](const std::string& fill) { options.band = Fill::parse(fill); });
  arguments.number("--full-layers", "K", "Layers 0 to K hold every sortable poset, whatever its fill",
                   options.full_layers, 0, format::kMaxRefutationBudget);
  declare_resources(arguments, options);
  arguments.path("--work-dir", "DIR", "Where levels spill, and where a stopped run resumes from", options.work_dir);
  arguments.flag("--json", "Print one JSON object, with figures for each level", json);
  arguments.flag("-q,--quiet", "Print the result alone, and no progress", quiet);
  return budget;
}

void declare_resources(Arguments& arguments, RunOptions& options) {
  arguments.number("--threads", "T", "Threads (default: one to each processor)", options.threads, 1, kMaxThreads);
  arguments.size("--memory", "Memory to stay within, such as 512M or 20G (default: from the machine)", options.memory);
}

std::string band_note(const Band& band) {
  return band.has_layers() ? fmt::format(" (--band {} --full-layers {})", band.fill.decimal(), band.full_layers) : "";
}

}  // namespace sortcert::cli

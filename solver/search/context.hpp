// Builds the parts that a search runs on. Its steps take only those that they need.
#pragma once

#include <string>

#include "solver/search/passes.hpp"

namespace sortcert {

class SearchContext {
  runtime::Ranks alone_;

 public:
  // `job` is a line that names the search in the work directory. Without one the directory is left alone.
  SearchContext(int elements, const RunOptions& chosen, const std::string& job = "")
      : options(chosen),
        ranks(options.ranks != nullptr ? *options.ranks : alone_),
        workers(options.threads),
        store({.budget = options.memory,
               .covers_process = options.memory_covers_process,
               .work_dir = job.empty() ? "" : options.work_dir,
               .job = job,
               .loading =
                   [this](std::uint64_t /*bytes*/) {
                     if (options.stop != nullptr && *options.stop) throw runtime::Stopped();
                   },
               .workers = &workers},
              ranks),
        monitor(options, store, ranks),
        team(elements, workers, ranks, [this](std::uint64_t bytes) {
          monitor.abandon_if_overdue();
          if (bytes != 0) store.admit(bytes, workers.count(), "a wide poset");
        }) {}

  const RunOptions options;
  runtime::Ranks& ranks;
  runtime::Workers workers;
  Store store;
  Monitor monitor;
  Team team;
  Passes passes{.team = team, .store = store, .monitor = monitor};
};

}  // namespace sortcert

// A search's progress, as a table with a row for each finished step, and the step in hand as the status.
#pragma once

#include <string>

#include "runtime/progress.hpp"
#include "solver/search/run_options.hpp"

namespace sortcert::cli {

std::string progress_heading();
std::string progress_row(const Progress& progress);
runtime::Activity progress_activity(const Progress& progress);

class ProgressTable {
 public:
  void operator()(const Progress& progress);

  runtime::ProgressDisplay display{{.step = "counting"}};

 private:
  bool heading_shown_ = false;
};

}  // namespace sortcert::cli

// Progress on standard error: a row for each level, and on a terminal a bar below the rows.
#pragma once

#include <string>

#include "solver/options.hpp"

namespace sortcert::cli {

std::string progress_heading();
std::string progress_row(const Progress& progress);
std::string progress_bar(const Progress& progress, std::size_t width);  // shorter than `width`, so it never wraps

class ProgressDisplay {
 public:
  ProgressDisplay();
  ProgressDisplay(const ProgressDisplay&) = delete;
  ProgressDisplay& operator=(const ProgressDisplay&) = delete;
  ~ProgressDisplay();  // takes the bar away

  void operator()(const Progress& progress);

 private:
  bool terminal_;
  bool bar_shown_ = false, heading_shown_ = false;
};

}  // namespace sortcert::cli

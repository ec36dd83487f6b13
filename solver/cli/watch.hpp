// Ties a run of prove() or estimate() to the process and its user: signals, the machine, progress, and a line for each
// thing that the run has to say.
#pragma once

#include <optional>
#include <string>

#include "runtime/ranks.hpp"
#include "solver/cli/console.hpp"
#include "solver/cli/progress.hpp"
#include "solver/cli/search_arguments.hpp"

namespace sortcert::cli {

class Watch {
 public:
  // The time limit counts from here. The progress bar is there for as long as this lives.
  Watch(const SearchArguments& arguments, const Start& start, runtime::Ranks& ranks, const Console& console);

  [[nodiscard]] const Options& options() const { return options_; }

 private:
  void comment(const std::string& line);
  void comment_if_possible(const std::string& line);

  Options options_;
  const Console& console_;
  bool json_;
  std::optional<ProgressTable> table_;
};

Clock::time_point deadline_in(double seconds);

std::string method_name(Method method);

// " (--band 0.82 --full-layers 6)", or nothing without layers.
std::string band_note(const Band& band);

}  // namespace sortcert::cli

// Work that may take long, under a status on standard error.
#pragma once

#include <optional>
#include <string>

#include "runtime/progress.hpp"

namespace sortcert::explain {

// The status is gone by the time that the result is returned, so it never mixes with a tool's output.
template <class Work>
auto with_status(bool shown, const std::string& step, Work work) {
  std::optional<runtime::ProgressDisplay> display;
  if (shown) display.emplace(runtime::Activity{.step = step});
  return work();
}

}  // namespace sortcert::explain

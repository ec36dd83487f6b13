// prove on a stream of digraph6: a line of JSON for each poset, in order.
#pragma once

#include <optional>
#include <string>

#include "solver/cli/search_arguments.hpp"

namespace sortcert::cli {

class ManyPosets {
 public:
  void declare(Arguments& arguments);

  // Whether the start is such a stream, or the user has asked to take it as one.
  [[nodiscard]] bool wanted(const StartArguments& start, const runtime::Ranks& ranks) const;

  // Certificates are written only if there is a `folder` for them.
  static void prove(const SearchArguments& search, const std::optional<std::string>& folder, bool force);

 private:
  bool each_ = false;
};

}  // namespace sortcert::cli

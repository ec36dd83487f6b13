// The start poset of prove and estimate: N, --merge M N or --poset FILE.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "runtime/ranks.hpp"
#include "solver/cli/arguments.hpp"
#include "solver/cli/console.hpp"
#include "solver/cli/poset_file.hpp"

namespace sortcert::cli {

struct Start {
  WidePoset poset;
  std::vector<std::string> names;  // none, or one to an element; these and the rest only on the leading rank
  std::vector<std::string> notes;  // what the reader skipped or assumed
  std::string origin;              // for a file: its format and encoding
};

class StartArguments {
 public:
  void declare(Arguments& arguments);

  // Throws Error: kUsage unless exactly one start was given, kBadInput for a bad file. Every rank calls it.
  [[nodiscard]] Start read(runtime::Ranks& ranks) const;

  // The file of --poset, opened on the first call; null for any other start. For the leading rank alone.
  [[nodiscard]] PosetFile* poset_file() const;

  [[nodiscard]] std::string default_certificate() const;

 private:
  void check() const;

  std::optional<int> elements_;
  std::vector<int> merge_;
  std::optional<std::string> file_;
  input::Settings settings_;
  mutable std::shared_ptr<PosetFile> opened_;
};

// Says what was read, so that the user can see whether it is what was meant.
void echo(const Start& start, const Console& console);

}  // namespace sortcert::cli

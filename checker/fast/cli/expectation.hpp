// --expect and --only: what the user wants a certificate to prove.
#pragma once

#include <optional>
#include <string>
#include <utility>

#include "checker/fast/poset/wide_poset.hpp"
#include "format/statement.hpp"

namespace sortcert::checker {

class Expectation {
 public:
  // Throws Error with kUsage unless the text is a statement as docs/checkers.md describes it.
  explicit Expectation(std::string text);

  // Rejects unless `claim`, which is about `start`, implies what is expected.
  void require_of(format::Statement claim, const WidePoset& start) const;

 private:
  std::string text_;
  format::Statement statement_;
  std::optional<std::pair<int, int>> chains_;  // a and b, if the subject is M(a,b)
};

enum class Bound { kUpper, kLower };

// Removes the proof of the other bound. Rejects a certificate without that bound.
void keep_only(Bound bound, format::Certificate& certificate);

}  // namespace sortcert::checker

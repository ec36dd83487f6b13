// What a certificate claims, or a user expects.
#pragma once

#include <optional>
#include <string>

namespace sortcert::checker {

struct Statement {
  std::string subject;  // "S(13)" for the antichain of 13, "S(P)" for any other start
  int lower = 0;        // lower <= subject
  std::optional<int> upper;

  // Reads what text() writes, and also < and >. Throws format::Error with kUsage.
  static Statement parse(const std::string& text);
  std::string text() const;
  bool implies(const Statement& other) const;
};

}  // namespace sortcert::checker

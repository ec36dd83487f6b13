// What a certificate claims, in the words of every program's last line. Nothing here says that the claim is true.
#pragma once

#include <optional>
#include <string>

#include "format/certificate.hpp"

namespace sortcert::format {

// lower <= subject <= upper
struct Statement {
  std::string subject;  // "S(13)" for the antichain of 13, "S(P)" for any other start
  int lower = 0;
  std::optional<int> upper;

  // One of "S(28) >= 99", "S(13) = 34", "S(13) <= 34" and "99 <= S(28) <= 101".
  [[nodiscard]] std::string text() const;

  // By the words alone: two statements about S(P) may still be about different posets.
  [[nodiscard]] bool implies(const Statement& other) const;
};

// Looks at the start and the budgets alone.
Statement statement_of(const Certificate& certificate);

}  // namespace sortcert::format

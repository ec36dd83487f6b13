#include "format/statement.hpp"

#include <algorithm>

namespace sortcert::format {

std::string Statement::text() const {
  if (!upper) return subject + " >= " + std::to_string(lower);
  if (lower == *upper) return subject + " = " + std::to_string(lower);
  const std::string at_most = subject + " <= " + std::to_string(*upper);
  return lower == 0 ? at_most : std::to_string(lower) + " <= " + at_most;
}

bool Statement::implies(const Statement& other) const {
  const bool within_upper = !other.upper || (upper && *upper <= *other.upper);
  return subject == other.subject && lower >= other.lower && within_upper;
}

Statement statement_of(const Certificate& certificate) {
  const std::vector<std::uint64_t>& below = certificate.start.below;
  const bool antichain = std::ranges::all_of(below, [](std::uint64_t mask) { return mask == 0; });
  Statement statement;
  statement.subject = antichain ? "S(" + std::to_string(below.size()) + ")" : "S(P)";
  if (certificate.refutation) statement.lower = certificate.refutation->budget + 1;
  if (certificate.strategy) statement.upper = certificate.strategy->budget;
  return statement;
}

}  // namespace sortcert::format

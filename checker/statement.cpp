#include "checker/statement.hpp"

#include <fmt/core.h>

#include <regex>

#include "format/error.hpp"

namespace sortcert::checker {

Statement Statement::parse(const std::string& text) {
  static const std::regex form(R"( *(?:(\d{1,6}) *(<=?) *)?(S\((?:P|[1-9]\d?)\)) *(<=?|=|>=?) *(\d{1,6}) *)");
  std::smatch match;
  if (text.size() > 100 || !std::regex_match(text, match, form) || (match[1].matched && *match[4].first != '<')) {
    throw format::Error(
        format::Status::kUsage,
        "cannot read the statement '" + text + "': write it like 'S(16) = 46', 'S(P) >= 9' or '99 <= S(28) <= 101'");
  }
  Statement statement{match[3], 0, {}};
  const std::string relation = match[4];
  const int value = std::stoi(match[5]);
  if (match[1].matched) statement.lower = std::stoi(match[1]) + (match[2] == "<" ? 1 : 0);
  if (relation[0] != '<') statement.lower = value + (relation == ">" ? 1 : 0);
  if (relation[0] != '>') statement.upper = value - (relation == "<" ? 1 : 0);
  return statement;
}

std::string Statement::text() const {
  if (!upper) return fmt::format("{} >= {}", subject, lower);
  if (lower == *upper) return fmt::format("{} = {}", subject, lower);
  return (lower == 0 ? "" : fmt::format("{} <= ", lower)) + fmt::format("{} <= {}", subject, *upper);
}

bool Statement::implies(const Statement& other) const {
  return subject == other.subject && lower >= other.lower && (!other.upper || (upper && *upper <= *other.upper));
}

}  // namespace sortcert::checker

// The means by which the formats state their grammars: ICU's regular expressions, over UTF-8.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace sortcert::input {

inline const std::string kComment = "(?://|#(?![0-9])).*";  // "#1" is a name, so that numbered items are not lost
inline const std::string kSheetError = R"(#(?:N/A|NAME\?|(?:DIV/0|NULL|NUM|REF|SPILL|VALUE)!))";
inline const std::string kLessSign = "<=?|-{1,9}>|[≤⩽≼⪯→≺⋖＜]";
inline const std::string kGreaterSign = ">=?|<--? |[≥⩾≽⪰←≻⋗＞]";
inline const std::string kOtherSign = R"(<[-=]?>|<[:·]|<[.|] |[:~]>|\|\||[=≠∥])";
inline const std::string kWordRepeat = "{1,4000}+";  // longer than any name; each turn takes room on ICU's stack

bool matches(std::string_view text, const std::string& pattern);  // as a whole
bool contains(std::string_view text, const std::string& pattern);
std::string replaced(std::string_view text, const std::string& pattern, std::string_view replacement);

enum class Kind { kSkipped, kBare, kQuoted, kLess, kGreater, kComma, kEnd, kOpen, kClose, kMark, kStray };

struct Rule {
  Kind kind;
  std::string pattern;  // without capturing groups
};

struct Token {
  Kind kind = Kind::kEnd;
  std::string_view text{};
  int line = 0;
};

// At each place, the match of the first rule that has one. Text that no rule matches is skipped.
std::vector<Token> tokens_of(std::string_view text, const std::vector<Rule>& rules);
inline std::vector<Token> find_all(std::string_view text, const std::string& pattern) {
  return tokens_of(text, {{Kind::kBare, pattern}});
}

}  // namespace sortcert::input

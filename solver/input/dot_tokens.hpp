// DOT as tokens, reduced to what says something about the order.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace sortcert::input {

struct DotToken {
  std::string text;  // keywords in lower case; identifiers without their quotes
  int line = 0;
  bool identifier = false;

  [[nodiscard]] bool is(std::string_view mark) const { return !identifier && text == mark; }
};

// Without comments and ports, and of the attributes only label, dir and style.
std::vector<DotToken> dot_tokens(std::string_view text);

// Past white space and comments.
std::string_view skip_dot_blanks(std::string_view text);

}  // namespace sortcert::input

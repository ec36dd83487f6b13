#include "solver/input/dot_tokens.hpp"

#include <algorithm>

#include "solver/input/text.hpp"

namespace sortcert::input {
namespace {

bool is_word_byte(unsigned char c) {
  return c >= 0x80 || c == '_' || c == '.' || (c >= '0' && c <= '9') || ((c | 0x20) >= 'a' && (c | 0x20) <= 'z');
}

// Each take_ function removes its token from the front of `text`.
std::string take_quoted(std::string_view& text, int line) {
  std::string value;
  for (std::size_t at = 1; at < text.size(); ++at) {
    if (text[at] == '"') {
      text.remove_prefix(at + 1);
      return value;
    }
    if (text[at] == '\\' && at + 1 < text.size()) {
      if (text[++at] == '\n') continue;
      if (text[at] != '"') value += '\\';
    }
    value += text[at];
  }
  refuse(line, "a quote is not closed");
}

std::string take_html(std::string_view& text, int line) {
  int depth = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] == '<') ++depth;
    if (text[at] == '>' && --depth == 0) {
      std::string value(text.substr(0, at + 1));
      text.remove_prefix(at + 1);
      return value;
    }
  }
  refuse(line, "a '<' is not closed; a DOT edge is written a -> b");
}

DotToken take_token(std::string_view& text, int line) {
  if (text.starts_with('"')) return {take_quoted(text, line), line, true};
  if (text.starts_with('<')) return {take_html(text, line), line, true};
  if (text.starts_with("/*")) refuse(line, "a comment is not closed");
  const bool arrow = text.starts_with("->") || text.starts_with("--");
  const bool word = !arrow && (is_word_byte(text[0]) ||
                               (text[0] == '-' && text.size() > 1 && text[1] <= '9' && is_word_byte(text[1])));
  std::size_t length = arrow ? 2 : 1;
  while (word && length < text.size() && is_word_byte(text[length])) ++length;
  DotToken token{std::string(text.substr(0, length)), line, word};
  text.remove_prefix(length);
  if (!word && !arrow && std::string_view("{}[];,=:+").find(token.text) == std::string_view::npos) {
    refuse(line, cited(token.text) + " has no place in DOT; put a name that holds it in double quotes");
  }
  const std::string lower = word && length <= 8 ? folded(token.text) : "";
  for (const std::string_view keyword : {"strict", "graph", "digraph", "subgraph", "node", "edge"}) {
    if (lower == keyword && length == keyword.size()) return {lower, line, false};
  }
  return token;
}

std::vector<DotToken> all_tokens(std::string_view text) {
  std::vector<DotToken> tokens;
  int line = 1;
  const char* counted = text.data();
  for (text = skip_dot_blanks(text); !text.empty(); text = skip_dot_blanks(text)) {
    line += static_cast<int>(std::count(counted, text.data(), '\n'));
    counted = text.data();
    DotToken token = take_token(text, line);
    const std::size_t size = tokens.size();
    const bool third = token.identifier && size >= 2 && tokens[size - 2].identifier;
    if (third && (tokens.back().is("+") || tokens.back().is(":"))) {
      if (tokens.back().is("+")) tokens[size - 2].text += token.text;
      tokens.pop_back();
    } else {
      tokens.push_back(std::move(token));
    }
  }
  return tokens;
}

}  // namespace

std::string_view skip_dot_blanks(std::string_view text) {
  while (true) {
    text.remove_prefix(std::min(text.size(), text.find_first_not_of(" \t\n")));
    if (text.starts_with("//") || text.starts_with('#')) {
      text.remove_prefix(std::min(text.size(), text.find('\n')));
    } else if (const std::size_t end = text.starts_with("/*") ? text.find("*/", 2) : text.npos; end != text.npos) {
      text.remove_prefix(end + 2);
    } else {
      return text;
    }
  }
}

std::vector<DotToken> dot_tokens(std::string_view text) {
  const std::vector<DotToken> all = all_tokens(text);
  std::vector<DotToken> kept;
  bool in_list = false;
  for (std::size_t at = 0; at < all.size(); ++at) {
    const DotToken& token = all[at];
    if (token.is("[") || token.is("]")) in_list = token.is("[");
    if (in_list && (token.is(",") || token.is(";"))) continue;
    const bool assignment = token.identifier && at + 2 < all.size() && all[at + 1].is("=") && all[at + 2].identifier;
    if (assignment && in_list) {
      if (token.text == "label" || token.text == "dir" || token.text == "style") {
        if (!kept.back().is("[")) kept.push_back({",", token.line});
        kept.insert(kept.end(), {token, all[at + 1], all[at + 2]});
      }
      at += 2;
    } else if (in_list && !token.is("[")) {
      refuse(token.line,
             "an attribute is written name=value, and a list of them ends with ']'; found " + cited(token.text));
    } else {
      kept.push_back(token);
    }
  }
  return kept;
}

}  // namespace sortcert::input

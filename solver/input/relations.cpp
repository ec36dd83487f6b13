// Relations as people type them: a < b < c; d > a, e
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <set>
#include <utility>

#include "solver/input/parsers.hpp"
#include "solver/input/text.hpp"

namespace sortcert::input {
namespace {

enum class Kind { kName, kLess, kGreater, kComma, kEnd, kOpen, kClose, kUnknown };

struct Mark {
  std::string_view text;
  Kind kind;
  bool reflexive = false;  // a <= a says nothing, where a < a is a cycle
};

// Longer marks stand before their prefixes.
constexpr auto kMarks = std::to_array<Mark>({
    {"<>", Kind::kUnknown},       {"<->", Kind::kUnknown},     {"<=>", Kind::kUnknown},     {"<=", Kind::kLess, true},
    {"≤", Kind::kLess, true},     {"⩽", Kind::kLess, true},    {"≼", Kind::kLess, true},    {"⪯", Kind::kLess, true},
    {">=", Kind::kGreater, true}, {"≥", Kind::kGreater, true}, {"⩾", Kind::kGreater, true}, {"≽", Kind::kGreater, true},
    {"⪰", Kind::kGreater, true},  {"<-- ", Kind::kGreater},    {"<- ", Kind::kGreater},     {"←", Kind::kGreater},
    {"-->", Kind::kLess},         {"->", Kind::kLess},         {"→", Kind::kLess},          {"<", Kind::kLess},
    {"≺", Kind::kLess},           {"⋖", Kind::kLess},          {"＜", Kind::kLess},         {">", Kind::kGreater},
    {"≻", Kind::kGreater},        {"⋗", Kind::kGreater},       {"＞", Kind::kGreater},      {",", Kind::kComma},
    {"，", Kind::kComma},         {";", Kind::kEnd},           {"；", Kind::kEnd},          {"{", Kind::kOpen},
    {"}", Kind::kClose},          {"=", Kind::kUnknown},       {"≠", Kind::kUnknown},       {"||", Kind::kUnknown},
    {"∥", Kind::kUnknown},
});

struct Token {
  Kind kind = Kind::kName;
  std::string text;
  bool quoted = false, reflexive = false;
  bool tight = false;  // an unquoted name with no space on either side
};
using Tokens = std::vector<Token>;

bool is_sign(const Token& token) { return token.kind == Kind::kLess || token.kind == Kind::kGreater; }

const Mark* mark_at(std::string_view text) {
  const auto* mark = std::ranges::find_if(kMarks, [&](const Mark& one) { return text.starts_with(one.text); });
  return mark == kMarks.end() ? nullptr : mark;
}

std::string_view without_bullet(std::string_view line) {
  for (const std::string_view bullet : {"- ", "* ", "• "}) {
    if (line.starts_with(bullet) && mark_at(trimmed(line.substr(bullet.size()))) == nullptr) {
      return line.substr(bullet.size());
    }
  }
  const std::size_t digits = std::min(line.size(), line.find_first_not_of("0123456789"));
  const std::string_view rest = line.substr(digits);
  const bool numbered = digits > 0 && (rest.starts_with(". ") || rest.starts_with(") "));
  return numbered && mark_at(trimmed(rest.substr(2))) == nullptr ? rest.substr(2) : line;
}

// Commas inside round or square brackets belong to the name, as in the grid point (1,2).
std::size_t name_length(std::string_view text) {
  int depth = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const std::string_view rest = text.substr(at);
    const Mark* mark = mark_at(rest);
    if (mark != nullptr && (depth <= 0 || mark->kind != Kind::kComma)) return at;
    if (at > 0 && (text[at - 1] == ' ' || text[at - 1] == '\t') && starts_comment(rest)) return at;
    if (rest[0] == '(' || rest[0] == '[') ++depth;
    if (rest[0] == ')' || rest[0] == ']') --depth;
  }
  return text.size();
}

// Never throws, since it also serves to tell formats apart: what it cannot read becomes a kUnknown token.
Tokens tokens_of(std::string_view line) {
  Tokens tokens;
  line = without_bullet(trimmed(line));
  for (std::string_view rest = trimmed(line); !rest.empty() && !starts_comment(rest); rest = trimmed(line)) {
    std::size_t length = 0;
    if (const Mark* mark = mark_at(rest)) {
      length = mark->text.size();
      tokens.push_back({mark->kind, std::string(trimmed(mark->text)), false, mark->reflexive});
    } else if (rest.starts_with('"') || rest.starts_with("“")) {
      const std::string_view close = rest.starts_with('"') ? "\"" : "”";
      const std::size_t end = rest.find(close, close.size());
      if (end == std::string_view::npos) return {{Kind::kUnknown, "\""}};
      length = end + close.size();
      tokens.push_back({Kind::kName, squeezed(rest.substr(close.size(), end - close.size())), true});
    } else {
      length = name_length(rest);
      const bool tight = rest.size() == line.size() && trimmed(rest.substr(0, length)).size() == length;
      tokens.push_back({Kind::kName, squeezed(rest.substr(0, length)), false, false, tight});
    }
    line = rest.substr(length);
  }
  return tokens;
}

class Parser {
 public:
  Parser(bool literal, Builder& builder) : literal_(literal), builder_(builder) {}

  void read_line(std::string_view text) {
    ++line_;
    text_ = text;
    Tokens statement;
    for (Token& token : tokens_of(text)) {
      if (token.kind == Kind::kUnknown) {
        fail(token.text == "\"" ? "a quote is not closed"
                                : fmt::format("'{}' is no relation of order; use < or >", token.text));
      }
      if (token.kind == Kind::kEnd) {
        read_statement(std::exchange(statement, {}));
      } else {
        statement.push_back(std::move(token));
      }
    }
    read_statement(std::move(statement));
  }

  // A phrase is one name only if nothing suggests that it is a title, a list or two names run together.
  void check_phrases() const {
    for (const auto& [name, line, suspect] : phrases_) {
      const bool holds_a_name = std::ranges::any_of(
          split(name, ' '), [&](std::string_view word) { return word != name && names_.contains(std::string(word)); });
      if (suspect || holds_a_name || !related_.contains(name)) {
        refuse(line, fmt::format("is {} one name? If so, put it in double quotes or give --format relations; if not, "
                                 "part names with commas and relations with ';', and begin a title with '#'",
                                 cited(name)));
      }
    }
  }

 private:
  struct Phrase {
    std::string name;
    int line;
    bool suspect;
  };

  [[noreturn]] void fail(const std::string& cause) const { refuse(line_, cause + " in " + cited(trimmed(text_))); }

  // Between two signs a comma may end a relation (a < b, b < c) or join names (0 < x, y < 1). The second reading
  // is out if a name recurs; otherwise the line is ambiguous.
  void read_statement(Tokens tokens) {
    if (!tokens.empty() && tokens.back().kind == Kind::kComma) tokens.pop_back();
    if (tokens.empty()) return;
    std::vector<Tokens> pieces(1);
    std::set<std::string> seen;
    bool recurs = false, inner_comma = false, after_sign = false, braced = false;
    for (const Token& token : tokens) {
      if (token.kind == Kind::kOpen || token.kind == Kind::kClose) braced = token.kind == Kind::kOpen;
      if (token.kind == Kind::kName && !seen.insert(token.text).second) recurs = true;
      if (is_sign(token)) {
        inner_comma = inner_comma || (after_sign && pieces.size() > 1 && std::ranges::none_of(pieces.back(), is_sign));
        after_sign = true;
      }
      if (token.kind == Kind::kComma && !braced && after_sign) {
        pieces.emplace_back();
      } else {
        pieces.back().push_back(token);
      }
    }
    if (!inner_comma) return read_chain(tokens);
    const bool all_relations =
        std::ranges::all_of(pieces, [](const Tokens& piece) { return std::ranges::any_of(piece, is_sign); });
    if (!recurs || !all_relations) {
      fail("a comma between two signs may part relations or join names: write 'a < b; c < d' or 'a < {b, c} < d'");
    }
    for (const Tokens& piece : pieces) read_chain(piece);
  }

  // group (sign group)*
  void read_chain(const Tokens& tokens) {
    const bool relates = std::ranges::any_of(tokens, is_sign);
    if (!relates && !literal_ && tokens.size() == 3 && tokens[1].kind == Kind::kComma) {
      fail("two names and a comma may be a pair or two lone names: write 'a < b' or 'a; b', or give --format,");
    }
    std::size_t at = 0;
    std::set<int> left = read_group(tokens, at, relates);
    while (at < tokens.size()) {
      const Token& sign = tokens[at++];
      if (!is_sign(sign)) fail(fmt::format("a sign or a comma is missing before {}", cited(sign.text)));
      const std::set<int> right = read_group(tokens, at, relates);
      for (const int u : sign.kind == Kind::kLess ? left : right) {
        for (const int v : sign.kind == Kind::kLess ? right : left) {
          if (u != v || !sign.reflexive) builder_.relate(u, v, line_);
        }
      }
      left = right;
    }
  }

  // name (, name)*, with or without braces
  std::set<int> read_group(const Tokens& tokens, std::size_t& at, bool relates) {
    const auto take = [&](Kind kind) { return at < tokens.size() && tokens[at].kind == kind && ++at > 0; };
    const bool braced = take(Kind::kOpen);
    std::set<int> group;
    do {
      if (!take(Kind::kName)) {
        fail(at < tokens.size() ? fmt::format("a name is missing before '{}'", tokens[at].text)
                                : fmt::format("a name is missing after '{}'", tokens.back().text));
      }
      const Token& name = tokens[at - 1];
      group.insert(builder_.element(name.text, line_));
      names_.insert(name.text);
      if (relates) related_.insert(name.text);
      if (!literal_ && !name.quoted && (name.text.find(' ') != std::string::npos || name.text.ends_with(':'))) {
        const bool between_signs = at > 1 && at < tokens.size() && is_sign(tokens[at - 2]) && is_sign(tokens[at]);
        const bool joined =
            between_signs && (name.tight || name.text.size() == 3 || name.text.find(" and ") != std::string::npos);
        phrases_.push_back({name.text, line_, joined || (at == 1 && name.text.find(": ") != std::string::npos)});
      }
    } while (take(Kind::kComma));
    if (braced && !take(Kind::kClose)) fail("a '{' is not closed");
    return group;
  }

  bool literal_;
  Builder& builder_;
  int line_ = 0;
  std::string_view text_;
  std::set<std::string> names_, related_;
  std::vector<Phrase> phrases_;
};

}  // namespace

bool has_relation_sign(std::string_view text) {
  return std::ranges::any_of(split(text, '\n'),
                             [](std::string_view line) { return std::ranges::any_of(tokens_of(line), is_sign); });
}

void parse_relations(std::string_view text, bool literal, Builder& builder) {
  Parser parser(literal, builder);
  for (const std::string_view line : split(text, '\n')) parser.read_line(line);
  parser.check_phrases();
}

}  // namespace sortcert::input

// Pairs and matrices as programs print them: rows of words, each on a line or in brackets.
//
//   a b        [(1, 2), (1, 3)]        [['a', 'b']]        0110        [0 1 1 0]
#include <fmt/format.h>

#include <algorithm>

#include "solver/input/parsers.hpp"

namespace sortcert::input {
namespace {

const std::string kZeroOrOne = R"([01](\.0*(e\+00)?)?)";

const std::vector<Rule> kListRules = {
    {Kind::kSkipped,
     R"(\A[\s]*\w{1,40}[ \t]*=|Graph [0-9]+, order [0-9]+\.|[\s,;]+|)" + kComment},  // P = ...; showg's title
    {Kind::kOpen, R"((?:\w{1,40}\((?=\[)|[(\[{]))"},                                 // OutEdgeView([...])
    {Kind::kClose, R"([)\]}])"},
    {Kind::kQuoted, R"("[^"\\\n]*"|'[^'\\\n]*')"},
    {Kind::kBare, R"((?!['"])(?:(?!)" + kLessSign + "|" + kGreaterSign + R"()[^\s,;:=()\[\]{}"]))" + kWordRepeat},
    {Kind::kStray, ".+"},
};

// The words and lists of one depth. A list is one token, of kind kOpen, with all its text.
std::vector<Token> items_of(std::string_view text, int line) {
  std::vector<Token> items;
  std::string closers;
  for (Token token : tokens_of(text, kListRules)) {
    token.line += line - 1;
    if (token.kind == Kind::kStray || (token.kind == Kind::kClose && !closers.ends_with(token.text))) {
      refuse(token.line, cited(token.text) + " has no place in a list such as [(1, 2), ('a', 'b')]; put a name that " +
                             "has it in quotes, or for escapes with \\ give JSON");
    }
    if (closers.empty()) items.push_back(token);
    items.back().text = {items.back().text.begin(), token.text.end()};
    if (token.kind == Kind::kOpen) closers += ")]}"[std::string_view("([{").find(token.text.back())];
    if (token.kind == Kind::kClose) closers.pop_back();
  }
  if (!closers.empty()) refuse(items.back().line, "a bracket is not closed in " + cited(items.back().text));
  return items;
}

std::vector<Token> members_of(const Token& list) {
  const std::string_view inside = list.text.substr(list.text.find_first_of("([{") + 1);
  return items_of(inside.substr(0, inside.size() - 1), list.line);
}

bool is_list(const Token& item) { return item.kind == Kind::kOpen; }

void add_cell(const Token& item, Row& row) {
  const bool quoted = item.kind == Kind::kQuoted;
  if (item.kind == Kind::kBare) check_bare(item.text, item.line);
  if (quoted) row.quoted.insert(row.cells.size());
  row.cells.push_back(squeezed(quoted ? item.text.substr(1, item.text.size() - 2) : item.text));
}

std::vector<Row> rows_by_line(const std::vector<Token>& items) {
  std::vector<Row> rows;
  for (const Token& item : items) {
    if (rows.empty() || rows.back().line != item.line) rows.push_back({.line = item.line});
    add_cell(item, rows.back());
  }
  return rows;
}

// Without brackets around them all, the rows stand on one line or on a line each: (0,0),(0,1) may be two names.
std::vector<Row> rows_in_brackets(std::vector<Token> items) {
  if (items.size() == 1 && contains(items[0].text, R"(\A\w)")) items = members_of(items[0]);
  const bool in_braces = contains(items[0].text, R"(\A\{[\s]*\{)");  // Mathematica's lists; Python's sets have no order
  const bool enclosed = items.size() == 1 && contains(items[0].text, R"(\A.[\s]*[(\[{#])");
  if (enclosed) items = members_of(items[0]);
  std::vector<Row> rows;
  for (const Token& item : items) {
    const bool crowded = !rows.empty() && rows.back().line == item.line && items[0].line != items.back().line;
    if (!is_list(item) || (item.text.starts_with('{') && !in_braces) || (crowded && !enclosed)) {
      refuse(item.line, cited(item.text) + " is not an ordered pair in a list; write it as in [(1, 2), (1, 3)]");
    }
    rows.push_back({.line = item.line});
    for (const Token& member : members_of(item)) add_cell(member, rows.back());
  }
  return rows;
}

}  // namespace

std::vector<Row> pair_rows(std::string_view text) {
  const std::string unwrapped = replaced(text, R"(\bnp\.(?:u?int[0-9]+|float[0-9]+|str_)\(([^()\n]{1,300})\))", "$1");
  const std::vector<Token> items = items_of(unwrapped, 1);
  const bool bracketed = !items.empty() && is_list(items[0]);
  std::vector<Row> rows = bracketed ? rows_in_brackets(items) : rows_by_line(items);
  for (Row& row : rows) {
    if (row.cells.size() == 3 && matches(row.cells[2], R"(None|\{\})")) row.cells.pop_back();  // an edge with no label
    if (row.cells.size() > 2 || (bracketed && row.cells.size() < 2) || row.filled() < std::ssize(row.cells)) {
      refuse(row.line, fmt::format("a pair has two names, not {}; put a name with spaces in quotes, and pair a lone "
                                   "element with itself",
                                   row.filled()));
    }
  }
  return rows;
}

void parse_matrix(std::string_view text, Builder& builder) {
  const std::vector<Token> items = items_of(text, 1);
  std::vector<Row> rows = !items.empty() && is_list(items[0]) ? rows_in_brackets(items) : rows_by_line(items);
  const bool counted = rows.size() > 2 && rows[0].cells == std::vector{std::to_string(rows.size() - 1)};
  if (counted) rows.erase(rows.begin());
  const auto size = static_cast<int>(rows.size());
  std::set<char> diagonal;
  for (int u = 0; u < size; ++u) builder.element(std::to_string(u), rows[u].line);
  for (int u = 0; u < size; ++u) {
    const Row& row = rows[u];
    std::string bits;
    for (const std::string& cell : row.cells) {
      const bool packed = row.cells.size() == 1 && matches(cell, "[01]+");
      if (!packed && !matches(cell, kZeroOrOne)) refuse(row.line, cited(cell) + " is not 0 or 1; remove any headings");
      bits += packed ? cell : cell.substr(0, 1);
    }
    if (std::ssize(bits) != size) {
      refuse(row.line, fmt::format("a matrix of {0} rows has {0} entries in each, not {1}", size, bits.size()));
    }
    diagonal.insert(bits[u]);
    if (diagonal.size() > 1) refuse(row.line, "the diagonal has both 0 and 1; make it all one of them");
    for (int v = 0; v < size; ++v) {
      if (v != u && bits[v] == '1') builder.relate(u, v, row.line);
    }
  }
}

}  // namespace sortcert::input

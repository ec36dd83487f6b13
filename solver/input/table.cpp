// A table of pairs: which rows are title, header and data, and which column holds the lower element.
#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <span>

#include "solver/input/parsers.hpp"
#include "solver/input/rows.hpp"
#include "solver/input/text.hpp"

namespace sortcert::input {
namespace {

constexpr std::string_view kLowerWords =
    " lower low less lesser smaller below from source src tail before earlier predecessor pred prerequisite loser "
    "worse lighter child left lhs first ";
constexpr std::string_view kUpperWords =
    " upper high higher more greater larger bigger above to target dst dest destination head after later successor "
    "succ dependent winner better heavier parent right rhs second ";
constexpr std::size_t kMostTitleRows = 20;

using Rows = std::span<const Row>;

struct Columns {
  std::size_t lower = 0, upper = 1;
};

// The one column whose name begins or ends with one of the words, as "Lower bound" and "node_from" do.
std::optional<std::size_t> column_named(const Row& row, std::string_view words) {
  std::optional<std::size_t> found;
  for (std::size_t column = 0; column < row.cells.size(); ++column) {
    std::string name = row.cells[column];
    std::ranges::replace(name, '_', ' ');
    const auto parts = split(trimmed(name), ' ');
    const auto listed = [&](std::string_view word) {
      return words.find(fmt::format(" {} ", folded(word))) != words.npos;
    };
    if (parts.empty() || parts.size() > 2 || std::ranges::none_of(parts, listed)) continue;
    if (found) return std::nullopt;
    found = column;
  }
  return found;
}

std::optional<Columns> named_columns(const Row& row) {
  const auto lower = column_named(row, kLowerWords);
  const auto upper = column_named(row, kUpperWords);
  if (!lower || !upper || lower == upper) return std::nullopt;
  return Columns{*lower, *upper};
}

// Names of one series have one shape: 7 and 12, a and q, item3 and item40.
std::string shape(std::string name) {
  const auto digit = [](char c) { return c >= '0' && c <= '9'; };
  std::ranges::replace_if(name, digit, '0');
  name.erase(std::unique(name.begin(), name.end(), [](char a, char b) { return a == '0' && b == '0'; }), name.end());
  if (name.size() == 1 || (name.size() == 2 && name[1] == '0')) {
    if (name[0] >= 'a' && name[0] <= 'z') name[0] = 'a';
    if (name[0] >= 'A' && name[0] <= 'Z') name[0] = 'A';
  }
  return name;
}

// What the rows below say about a row that may be a title or a header. Copies of the row itself say nothing.
struct Evidence {
  bool recurs = false;  // one of its cells is an element below
  bool alike = true;    // each of its cells has the shape of an element below
  bool symbols = true;  // the elements below are all numbers or single letters
  bool spaces = false;  // some element below has a space in it

  Evidence(const Row& row, Rows below) {
    const std::set<std::string> own(row.cells.begin(), row.cells.end());
    std::set<std::string> shapes;
    for (const Row& other : below) {
      if (other.cells == row.cells) continue;
      for (const std::string& cell : other.cells) {
        if (cell.empty()) continue;
        const std::string form = shape(cell);
        shapes.insert(form);
        recurs = recurs || own.contains(cell);
        symbols = symbols && (form.size() == 1 || form == "a0" || form == "A0");
        spaces = spaces || cell.find(' ') != std::string::npos;
      }
    }
    alike =
        std::ranges::all_of(row.cells, [&](const auto& cell) { return cell.empty() || shapes.contains(shape(cell)); });
  }
};

std::string cited_row(const Row& row) {
  std::string text;
  for (const std::string& cell : row.cells) text += (text.empty() ? "" : ", ") + cell;
  return cited(text);
}

[[noreturn]] void refuse_doubt(const Row& row, std::string_view role) {
  refuse(row.line, fmt::format("{} may be {} or data; give --header LINE, or --header 0 if every row is data, or begin "
                               "the line with '# ' to skip it",
                               cited_row(row), role));
}

struct Layout {
  std::size_t data = 0;  // the rows before this one are title and header
  const Row* header = nullptr;
};

// A header in words that we know. Whatever stands above it is a title, unless that looks like data.
std::optional<Layout> known_header(Rows rows) {
  for (std::size_t at = 0; at < std::min(rows.size(), kMostTitleRows); ++at) {
    const Rows below = rows.subspan(at + 1);
    if (!named_columns(rows[at]) || Evidence(rows[at], below).recurs) continue;
    for (const Row& above : rows.first(at)) {
      const Evidence evidence(above, rows.subspan(at));
      if (evidence.recurs || evidence.alike || below.empty()) refuse_doubt(rows[at], "a header");
    }
    return Layout{at + 1, &rows[at]};
  }
  return std::nullopt;
}

Layout guess_layout(Rows rows) {
  if (const auto layout = known_header(rows)) return *layout;
  for (std::size_t at = 0; at + 1 < rows.size(); ++at) {
    const Row& row = rows[at];
    if (std::ranges::all_of(rows.subspan(at), [&](const Row& other) { return other.cells == row.cells; })) return {at};
    const Evidence evidence(row, rows.subspan(at + 1));
    const bool variables =
        row.cells == std::vector<std::string>{"u", "v"} || row.cells == std::vector<std::string>{"x", "y"};
    if (evidence.recurs || (evidence.alike && !variables)) return {at, nullptr};
    if (row.filled() > 1) {
      const bool words =
          std::ranges::all_of(row.cells, [](const auto& cell) { return cell.empty() || shape(cell).size() > 2; });
      if (evidence.symbols && words) return {at + 1, &row};
      refuse_doubt(row, "a header");
    }
    const bool phrase = row.cells.back().find(' ') != std::string::npos;
    if (!phrase || (evidence.spaces && !row.blank_below) || at == kMostTitleRows) refuse_doubt(row, "a title");
  }
  return {rows.size() - 1, nullptr};
}

Layout given_layout(Rows rows, int header_line) {
  if (header_line == 0) return {};
  const auto header = std::ranges::find(rows, header_line, &Row::line);
  if (header == rows.end()) refuse(header_line, "--header names this line, but no row begins on it");
  return {static_cast<std::size_t>(header - rows.begin()) + 1, &*header};
}

void read_row(const Row& row, Columns columns, bool named, bool careful, Builder& builder) {
  for (std::size_t column = 0; column < row.cells.size(); ++column) {
    const std::string& cell = row.cells[column];
    if (column == columns.lower || column == columns.upper || cell.empty()) continue;
    if (!named || cell == ">" || cell == ">=" || cell == "=") {
      refuse(row.line, fmt::format("{} is a third cell; a table has two columns, or a header with 'lower' and "
                                   "'upper' among others; for a list of names give --format relations",
                                   cited(cell)));
    }
  }
  const std::string lower = row.cell(columns.lower);
  const std::string upper = row.cell(columns.upper);
  if (!lower.empty() && !upper.empty()) {
    const int first = builder.element(lower, row.line);
    builder.relate(first, builder.element(upper, row.line), row.line);
    return;
  }
  const std::string lone = lower + upper;
  if (careful && (lone.find_first_of(",;<> ") != std::string::npos || folded(lone) == "total")) {
    refuse(row.line, fmt::format("{} is one cell, not a pair; if it is a lone element, give --header LINE or "
                                 "--header 0",
                                 cited(lone)));
  }
  if (!lone.empty()) builder.element(lone, row.line);
}

}  // namespace

void parse_table(std::string_view text, std::optional<int> header_line, Builder& builder) {
  const std::vector<Row> rows = rows_of(text);
  if (rows.empty()) return;
  if (!header_line && std::ranges::all_of(rows, [](const Row& row) { return row.filled() < 2; })) {
    refuse(rows[0].line, "no row has two cells; for lone names or lines such as 'a < b', give --format relations");
  }
  const Layout layout = header_line ? given_layout(rows, *header_line) : guess_layout(rows);
  const Rows data = Rows(rows).subspan(layout.data);
  if (data.empty()) refuse(rows.back().line, "a header with no row below it; if it is a pair, give --header 0");

  // A sheet may begin in any column.
  std::size_t first = data[0].cells.size();
  for (const Row& row : data) {
    first = std::min<std::size_t>(first, std::ranges::find_if_not(row.cells, &std::string::empty) - row.cells.begin());
  }
  const auto named = layout.header != nullptr ? named_columns(*layout.header) : std::nullopt;
  const Columns columns = named.value_or(Columns{first, first + 1});
  for (const Row& row : Rows(rows).first(layout.data)) {
    builder.note(&row != layout.header ? fmt::format("line {} is a title: {}", row.line, cited_row(row))
                                       : fmt::format("line {} is the header: {} < {}", row.line,
                                                     cited(row.cell(columns.lower)), cited(row.cell(columns.upper))));
  }
  if (layout.header == nullptr) builder.note("no header: in each row the first cell is the lower element");
  for (const Row& row : data) {
    if (layout.header == nullptr || row.cells != layout.header->cells) {
      read_row(row, columns, named.has_value(), !header_line, builder);
    }
  }
}

}  // namespace sortcert::input

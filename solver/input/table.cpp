// A table of pairs: which rows are title, header and data, and which column holds the lower element.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "solver/input/parsers.hpp"

namespace sortcert::input {
namespace {

const std::string kLowerWords =
    "lower|low|less|lesser|smaller|below|from|source|src|tail|before|earlier|predecessor|pred|prerequisite|loser|worse|"
    "lighter|child";
const std::string kUpperWords =
    "upper|high|higher|more|greater|larger|bigger|above|to|target|dst|dest|destination|head|after|later|successor|succ|"
    "dependent|winner|better|heavier|parent";
// These name a place and no order, so another column may overrule them.
const std::string kLeftWords = "left|lhs|first";
const std::string kRightWords = "right|rhs|second";
const std::string kVerdictWord =
    "(?i)(?<![a-z])(winner|wins?|won|loser|better|worse|best|greater|less|larger|smaller|heavier|lighter|choice|chosen|"
    "pick|picked|selected|preferred|preference|result|outcome|answer|response|vote|cmp|comparison|op|operator|sign|"
    "relation|direction|score_?[12ab]|left|right|first|second)(?![a-z])";
const std::string kFlags = "(?i)0|-?1|true|false|yes|no|tie|draw|[lr]|left|right|first|second";
const std::string kNoValue = kSheetError + R"(|#?N/?A|n/a|<NA>|NaN|nan|NULL|null|\\N|[-–—.…?]+)";
constexpr std::size_t kMostTitleRows = 20;
constexpr std::size_t kMostColumnsChecked = 100;  // so that the work stays linear in the file

struct Columns {
  std::size_t lower = 0;
  std::size_t upper = 1;
};

std::string cited(const Row& row) { return input::cited(fmt::format("{}", fmt::join(row.cells, ", "))); }
using input::cited;

// The one column that is headed by one of the words, or with `beside` by two words, as in "Lower bound" or "node_from".
std::optional<std::size_t> column_headed(const Row& row, const std::string& words, bool beside) {
  const std::string word = "(" + words + R"()\.?)";
  const std::string pattern = "(?i)" + (beside ? fmt::format("([^ ]+ )?{0}|{0} [^ ]+", word) : word);
  const auto headed = [&](const std::string& cell) { return matches(squeezed(replaced(cell, "_", " ")), pattern); };
  if (std::ranges::count_if(row.cells, headed) != 1) return std::nullopt;
  return std::ranges::find_if(row.cells, headed) - row.cells.begin();
}

std::optional<Columns> named_columns(const Row& row) {
  for (const auto& [lower_words, upper_words, beside] :
       {std::tuple(kLowerWords + "|" + kLeftWords, kUpperWords + "|" + kRightWords, true),
        std::tuple(kLowerWords, kUpperWords, false), std::tuple(kLeftWords, kRightWords, false)}) {
    const auto lower = column_headed(row, lower_words, beside);
    const auto upper = column_headed(row, upper_words, beside);
    if (lower && upper && lower != upper) return Columns{.lower = *lower, .upper = *upper};
  }
  return std::nullopt;
}

// Whether the first row is a header in familiar words, which are no elements below it.
bool begins_with_header(Rows rows) {
  const auto columns = named_columns(rows.front());
  if (!columns) return false;
  const std::set<std::string> words{rows.front().cell(columns->lower), rows.front().cell(columns->upper)};
  return std::ranges::none_of(rows, [&](const Row& row) {
    return row.cells != rows.front().cells &&
           (words.contains(row.cell(columns->lower)) || words.contains(row.cell(columns->upper)));
  });
}

// Names of one series have one shape: 7 and 12, a and q, item3 and item40.
std::string shape(const std::string& name) {
  return replaced(replaced(replaced(name, "[0-9]+", "0"), "^[a-z](?=0?$)", "a"), "^[A-Z](?=0?$)", "A");
}

// What the rows below say about a row that may be a title or a header. Copies of the row itself say nothing.
struct Evidence {
  bool recurs = false;  // one of its cells is an element below
  bool alike = true;    // each of its cells has the shape of an element below
  bool symbols = true;  // the elements below are all numbers or single letters
  bool spaces = false;  // some element below has a space in it

  Evidence(const Row& row, Rows below) {
    std::set<std::string> names;
    for (const Row& other : below) {
      if (other.cells != row.cells) names.insert(other.cells.begin(), other.cells.end());
    }
    names.erase("");
    std::set<std::string> shapes{""};
    for (const std::string& name : names) shapes.insert(shape(name));
    recurs = std::ranges::any_of(row.cells, [&](const std::string& cell) { return names.contains(cell); });
    alike = std::ranges::all_of(row.cells, [&](const std::string& cell) { return shapes.contains(shape(cell)); });
    symbols = std::ranges::all_of(shapes, [](const std::string& form) { return matches(form, "[ -~]?|[aA]0"); });
    spaces = std::ranges::any_of(shapes, [](const std::string& form) { return contains(form, " "); });
  }
};

[[noreturn]] void refuse_doubt(const Row& row, std::string_view role) {
  refuse(row.line, fmt::format("{} may be {} or data; give --header LINE, or --header 0 if every row is data, or begin "
                               "the line with '# ' to skip it",
                               cited(row), role));
}

[[noreturn]] void refuse_third_cell(const Row& row, bool only_row) {
  refuse(
      row.line,
      cited(row.cells.back()) + " is a third cell; write each row as a pair, the lower element first" +
          (only_row ? "; for a list of lone names give --format relations"
                    : ", with no row number, or head the column that is always lower 'lower' and the other 'upper'"));
}

struct Layout {
  std::size_t data = 0;  // the rows before this one are title and header
  bool has_header = false;
};

Layout layout_of(Rows rows) {
  // Whatever stands above a header in familiar words is a title, unless that looks like data.
  for (std::size_t at = 0; at < std::min(rows.size(), kMostTitleRows); ++at) {
    if (!begins_with_header(rows.subspan(at))) continue;
    for (const Row& above : rows.first(at)) {
      const Evidence evidence(above, rows.subspan(at));
      if (evidence.recurs || evidence.alike || at + 1 == rows.size()) refuse_doubt(rows[at], "a header");
    }
    return {.data = at + 1, .has_header = true};
  }
  if (rows.back().filled() > 2) refuse_third_cell(rows.back(), rows.size() == 1);
  for (std::size_t at = 0;; ++at) {
    const Row& row = rows[at];
    const Rows below = rows.subspan(at + 1);
    if (std::ranges::count(below, row.cells, &Row::cells) == std::ssize(below)) return {.data = at};
    const Evidence evidence(row, below);
    if (evidence.recurs || (evidence.alike && !matches(cited(row), "'(u, v|x, y)'"))) return {.data = at};
    const auto is_word = [](const std::string& cell) { return cell.empty() || shape(cell).size() > 2; };
    const bool is_header = evidence.symbols && std::ranges::all_of(row.cells, is_word);
    if (row.filled() > 1 && is_header) return {.data = at + 1, .has_header = true};
    if (row.filled() > 1) refuse_doubt(row, "a header");
    if (!contains(row.cells.back(), " ") || (evidence.spaces && !row.blank_below) || at == kMostTitleRows) {
      refuse_doubt(row, "a title");
    }
  }
}

Layout given_layout(Rows rows, int header_line) {
  if (header_line == 0) return {};
  const auto header = std::ranges::find(rows, header_line, &Row::line);
  if (header == rows.end()) refuse(header_line, "--header names this line, but no row begins on it");
  return {.data = static_cast<std::size_t>(header - rows.begin()) + 1, .has_header = true};
}

// A column beside the named pair is ignored only if it cannot turn a pair over.
void check_other_column(const Row& header, Columns columns, std::size_t column, Rows data) {
  const bool by_place = contains(header.cell(columns.lower), "(?i)" + kLeftWords);
  bool says_more = false;                           // than that the pair holds
  bool picks = by_place && column > columns.lower;  // each cell is a side, a name of its row or a flag
  bool turns = false;
  for (const Row& row : data) {
    const std::string cell = row.cell(column);
    if (cell.empty() || matches(cell, kLessSign) || row.cells == header.cells) continue;
    says_more = says_more || cell != "1";
    picks = picks && (cell == row.cell(columns.lower) || cell == row.cell(columns.upper) || matches(cell, kFlags));
    turns = turns || matches(cell, kGreaterSign + "|" + kOtherSign + "|<-|[=!]=|[⊃⊇≫]") ||
            (by_place && contains(header.cell(column), kVerdictWord));
  }
  if (!turns && !(picks && says_more)) return;
  refuse(header.line,
         fmt::format("the column {} may decide which of {} and {} is lower; write each row as a pair, the "
                     "lower element first, under the header lower,upper",
                     cited(header.cell(column)), cited(header.cell(columns.lower)), cited(header.cell(columns.upper))));
}

void check_header(const Row& header, Columns columns, Rows data) {
  std::set<std::string> row_names;
  std::size_t width = 0;
  for (const Row& row : data) {
    width = std::max(width, row.cells.size());
    const bool numbered = row.quoted.contains(0) || matches(row.cells[0], "[0-9]+");
    if (numbered && row.cells.size() > header.cells.size()) row_names.insert(row.cells[0]);
  }
  if (row_names.size() == data.size()) {
    refuse(header.line,
           "the header is a cell short; if the rows begin with row names, as R writes them, begin the "
           "header with a separator; if not, name the last column");
  }
  for (std::size_t column = 0; column < std::min(width, kMostColumnsChecked); ++column) {
    if (column != columns.lower && column != columns.upper) check_other_column(header, columns, column, data);
  }
}

void read_pair(const Row& row, Columns columns, bool careful, Builder& builder) {
  std::vector<int> elements;
  for (const std::size_t column : {columns.lower, columns.upper}) {
    const std::string name = row.cell(column);
    if (name.empty()) continue;
    // A scale may well begin with None.
    const bool no_value = matches(name, kNoValue) || (column > 0 && matches(name, "[Nn]one"));
    if (no_value && !row.quoted.contains(column)) {
      refuse(row.line, cited(name) + " may stand for no value; if so, remove it or repeat the other name in its " +
                           "place; if it is a name, put it in double quotes");
    }
    elements.push_back(builder.element(name, row.line));
  }
  if (elements.size() == 2 && elements[0] != elements[1]) builder.relate(elements[0], elements[1], row.line);
  if (elements.size() == 1 && careful && contains(builder.names()[elements[0]], R"((?i)[,;<> ]|^total\.?$)")) {
    refuse(row.line, cited(builder.names()[elements[0]]) +
                         " is one cell, not a pair; remove it, or if it is a lone element, write it in both columns");
  }
}

// A separator inside brackets, as in "edges: (1, 2)", does not part two names.
void check_brackets(const Row& row) {
  if (!row.quoted.empty() || open_brackets(row.cells.front()) <= 0 || open_brackets(row.cells.back()) >= 0) return;
  refuse(row.line,
         "a bracket opens in one cell and closes in another; give a list such as [(1, 2), (1, 3)] alone, "
         "with --format pairs, or put each name in double quotes");
}

}  // namespace

void read_pairs(Rows rows, std::optional<int> header_line, std::string_view format, Builder& builder) {
  if (!header_line && rows.size() > 1 && begins_with_header(rows)) {
    refuse(rows[0].line, fmt::format("{} may be a header or a pair; give --format {} with --header {} or --header 0",
                                     cited(rows[0]), format, rows[0].line));
  }
  read_table(rows, header_line.value_or(0), builder);
}

void read_table(Rows rows, std::optional<int> header_line, Builder& builder) {
  if (rows.empty()) return;
  if (!header_line && std::ranges::all_of(rows, [](const Row& row) { return row.filled() < 2; })) {
    refuse(rows[0].line,
           "no row has two cells; for lone names or lines such as 'a < b', give --format relations, "
           "and for lines such as 'a b', --format pairs");
  }
  if (rows.size() == 1) check_brackets(rows[0]);
  const Layout layout = header_line ? given_layout(rows, *header_line) : layout_of(rows);
  const Rows data = rows.subspan(layout.data);
  if (data.empty()) refuse(rows.back().line, "a header with no row below it; if it is a pair, give --header 0");
  const Row header = layout.has_header ? rows[layout.data - 1] : Row();
  const auto named = named_columns(header);
  if (named) check_header(header, *named, data);

  std::size_t first = data[0].cells.size();  // a sheet may begin in any column
  for (const Row& row : data) {
    first = std::min<std::size_t>(first, std::ranges::find_if_not(row.cells, &std::string::empty) - row.cells.begin());
  }
  const Columns columns = named.value_or(Columns{.lower = first, .upper = first + 1});
  for (const Row& row : rows.first(layout.data - (layout.has_header ? 1 : 0))) {
    builder.note(fmt::format("line {} is a title: {}", row.line, cited(row)));
  }
  builder.note(layout.has_header ? fmt::format("line {} is the header: {} < {}", header.line,
                                               cited(header.cell(columns.lower)), cited(header.cell(columns.upper)))
                                 : "no header: in each row the first cell is the lower element");
  for (const Row& row : data) {
    if (row.cells == header.cells) continue;
    if (!named) check_brackets(row);
    if (!named && row.cells.size() > first + 2) refuse_third_cell(row, rows.size() == 1);
    read_pair(row, columns, !header_line, builder);
  }
}

}  // namespace sortcert::input

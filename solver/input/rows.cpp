#include "solver/input/rows.hpp"

#include <algorithm>
#include <utility>

#include "solver/input/text.hpp"

namespace sortcert::input {
namespace {

struct Split {
  std::vector<Row> rows;
  int fault_line = 0;  // of the first quote that is out of place
};

// RFC 4180, with spaces allowed around a cell. Advances `text` to the separator or line end after the cell.
std::string take_cell(std::string_view& text, char separator, int& line, int& fault_line) {
  const std::string ends{separator, '\n'};
  std::string cell;
  text.remove_prefix(std::min(text.size(), text.find_first_not_of(' ')));
  const int first_line = line;
  const bool quoted = text.starts_with('"');
  bool closed = !quoted;
  if (quoted) text.remove_prefix(1);
  while (!closed && !text.empty()) {
    closed = text.starts_with('"') && !text.starts_with("\"\"");
    if (!closed) cell += text[0];
    if (text[0] == '\n') ++line;
    text.remove_prefix(text.starts_with("\"\"") ? 2 : 1);
  }
  const std::string_view rest = text.substr(0, text.find_first_of(ends));
  text.remove_prefix(rest.size());
  if (quoted && (!closed || !trimmed(rest).empty()) && fault_line == 0) fault_line = first_line;
  return squeezed(cell.append(rest));
}

Split split_at(std::string_view text, char separator) {
  Split result;
  for (int line = 1; !text.empty(); ++line) {
    Row row{line, {}};
    const std::string_view first = trimmed(text.substr(0, text.find('\n')));
    if (starts_comment(first) || (result.rows.empty() && first.starts_with("sep="))) {
      text.remove_prefix(std::min(text.size(), text.find('\n')));
    } else {
      row.cells.push_back(take_cell(text, separator, line, result.fault_line));
      while (text.starts_with(separator)) {
        text.remove_prefix(1);
        row.cells.push_back(take_cell(text, separator, line, result.fault_line));
      }
    }
    if (!text.empty()) text.remove_prefix(1);
    while (!row.cells.empty() && row.cells.back().empty()) row.cells.pop_back();
    if (!row.cells.empty()) {
      result.rows.push_back(std::move(row));
    } else if (!result.rows.empty()) {
      result.rows.back().blank_below = true;
    }
  }
  return result;
}

// Rows that the separator parts at all, then rows that it parts in two.
std::pair<long, long> fit(const Split& candidate) {
  return {std::ranges::count_if(candidate.rows, [](const Row& row) { return row.filled() >= 2; }),
          std::ranges::count_if(candidate.rows, [](const Row& row) { return row.filled() == 2; })};
}

Split best_split(std::string_view text) {
  if (text.starts_with("sep=") && text.size() > 5 && text[4] != '\n' && text[5] == '\n') return split_at(text, text[4]);
  Split best = split_at(text, '\t');
  Split other = split_at(text, ';');
  Split commas = split_at(text, ',');
  if (fit(other) == fit(commas) && fit(other) > fit(best) && other.fault_line == 0 && commas.fault_line == 0) {
    refuse(other.rows.front().line, "the separator may be ',' or ';'; name it on a first line such as sep=;");
  }
  if (fit(commas) > fit(other) || (fit(commas) == fit(other) && commas.fault_line == 0)) other = std::move(commas);
  return std::move(fit(best).first > 0 && fit(best) >= fit(other) ? best : other);
}

}  // namespace

int Row::filled() const { return static_cast<int>(cells.size() - std::ranges::count(cells, "")); }

std::vector<Row> rows_of(std::string_view text) {
  Split best = best_split(text);
  if (best.fault_line != 0) refuse(best.fault_line, "a quote is not closed, or text follows the closing quote");
  return std::move(best.rows);
}

}  // namespace sortcert::input

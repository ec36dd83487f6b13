// CSV and TSV text as rows of cells, whichever the separator.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace sortcert::input {

struct Row {
  int line = 0;
  std::vector<std::string> cells;  // without the empty ones at the end; never none
  bool blank_below = false;

  [[nodiscard]] int filled() const;
  [[nodiscard]] std::string cell(std::size_t column) const { return column < cells.size() ? cells[column] : ""; }
};

// Leaves out blank rows and comments. The separator is the one of tab, semicolon and comma that fits best.
std::vector<Row> rows_of(std::string_view text);

}  // namespace sortcert::input

// CSV and TSV text as rows of cells, through libcsv.
#include <csv.h>

#include <algorithm>

#include "solver/input/parsers.hpp"

namespace sortcert::input {
namespace {

struct Split {
  std::vector<Row> rows;
  int fault_line = 0;  // of the first row with a quote out of place
};

struct CsvReader {
  csv_parser parser{};
  Split split;
  Row row;  // its line is 0 between rows

  ~CsvReader() { csv_free(&parser); }
};

void end_cell(void* bytes, std::size_t size, void* state) {
  auto& [parser, split, row] = *static_cast<CsvReader*>(state);
  if (parser.quoted != 0) row.quoted.insert(row.cells.size());
  row.cells.push_back(squeezed({static_cast<const char*>(bytes), size}));
}

void end_row(int /*terminator*/, void* state) {
  auto& [parser, split, row] = *static_cast<CsvReader*>(state);
  while (!row.cells.empty() && row.cells.back().empty()) row.cells.pop_back();
  if (!row.cells.empty()) split.rows.push_back(row);
  if (row.cells.empty() && !split.rows.empty()) split.rows.back().blank_below = true;
  row = {};
}

// The library is fed a byte at a time, so that it can be strict in a quoted cell alone: 5" disk is a fair name.
Split split_at(std::string_view text, char separator) {
  CsvReader reader;
  auto& [parser, split, row] = reader;
  csv_init(&parser, 0);
  csv_set_delim(&parser, separator);
  const auto feed = [&reader](char byte, int options) {
    csv_set_opts(&reader.parser, CSV_REPALL_NL | options);
    return csv_parse(&reader.parser, &byte, 1, end_cell, end_row, &reader) == 1;
  };
  const std::string comment = R"(\A[\s]*(?!)" + kSheetError + R"([,;\t]))" + kComment;
  for (const Token& line : find_all(text, R"(.*\n|.+)")) {
    const bool skipped = row.line == 0 && (contains(line.text, comment) ||
                                           (split.rows.empty() && contains(line.text, R"(\A[\s]*sep=)")));
    if (row.line == 0) row.line = line.line;
    for (const char byte : skipped ? "\n" : std::string(line.text) + (line.text.ends_with('\n') ? "" : "\n")) {
      if (feed(byte, parser.quoted != 0 ? CSV_STRICT : 0)) continue;
      if (split.fault_line == 0) split.fault_line = row.line;
      feed(byte, 0);
    }
  }
  if (split.fault_line == 0) split.fault_line = row.line;
  csv_fini(&parser, end_cell, end_row, &reader);
  return std::move(split);
}

// Rows that the separator parts at all, then rows that it parts in two.
std::pair<long, long> fit(const Split& split) {
  return {std::ranges::count_if(split.rows, [](const Row& row) { return row.filled() >= 2; }),
          std::ranges::count(split.rows, 2, &Row::filled)};
}

Split best_split(std::string_view text) {
  if (contains(text, R"(\Asep=[\t -~]\n)")) return split_at(text, text[4]);
  Split tabs = split_at(text, '\t');
  Split other = split_at(text, ';');
  Split commas = split_at(text, ',');
  if (fit(other) == fit(commas) && fit(other) > fit(tabs) && other.fault_line == 0 && commas.fault_line == 0) {
    refuse(other.rows.front().line, "the separator may be ',' or ';'; name it on a first line such as sep=;");
  }
  if (fit(commas) > fit(other) || (fit(commas) == fit(other) && commas.fault_line == 0)) other = std::move(commas);
  return std::move(fit(tabs).first > 0 && fit(tabs) >= fit(other) ? tabs : other);
}

}  // namespace

long Row::filled() const { return std::ssize(cells) - std::ranges::count(cells, ""); }

std::vector<Row> table_rows(std::string_view text) {
  Split best = best_split(text);
  if (best.fault_line != 0) {
    refuse(best.fault_line, "a quote is not closed, or text follows it; in a quoted cell, write a quote as \"\"");
  }
  return std::move(best.rows);
}

}  // namespace sortcert::input

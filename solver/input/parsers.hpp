// One parser to each format. Each takes decoded text and tells a Builder what it meets.
#pragma once

#include <set>
#include <span>

#include "solver/input/builder.hpp"
#include "solver/input/patterns.hpp"
#include "solver/input/text.hpp"

namespace sortcert::input {

// With `literal` the user has named the format, so a line that could be a title or a pair is taken as it stands.
void parse_relations(std::string_view text, bool literal, Builder& builder);
bool has_relation_sign(std::string_view text);     // outside quotes and comments
void check_bare(std::string_view name, int line);  // refuses a name that needs quotes
long open_brackets(std::string_view name);

void parse_dot(std::string_view text, Builder& builder);
bool opens_as_dot(std::string_view text);

void parse_digraph6(std::string_view text, Builder& builder);
bool is_other_nauty_code(std::string_view line);

// Tables, pairs, matrices and JSON all come to rows of cells.
struct Row {
  int line = 0;
  std::vector<std::string> cells{};  // never none; in a table, without the empty ones at the end
  std::set<std::size_t> quoted{};    // columns
  bool blank_below = false;

  [[nodiscard]] long filled() const;
  [[nodiscard]] std::string cell(std::size_t column) const { return column < cells.size() ? cells[column] : ""; }
};
using Rows = std::span<const Row>;

std::vector<Row> table_rows(std::string_view text);
std::vector<Row> pair_rows(std::string_view text);
std::vector<Row> json_rows(std::string_view text);
bool is_json(std::string_view text);

void parse_matrix(std::string_view text, Builder& builder);
void read_table(Rows rows, std::optional<int> header_line, Builder& builder);
// The same for a format that has no header unless the user says so.
void read_pairs(Rows rows, std::optional<int> header_line, std::string_view format, Builder& builder);

}  // namespace sortcert::input

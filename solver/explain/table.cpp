// Chooses the columns that a certificate has, and spells them in each format.
#include "solver/explain/table.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "solver/explain/text.hpp"

namespace sortcert::explain {

LevelTable::LevelTable(const DecodedCertificate& certificate, const Summary& summary) : rows_(summary.levels.size()) {
  const int top = static_cast<int>(rows_.size()) - 1;
  // A column has values at the levels below `end`, and is left out if there are none.
  const auto add_column = [&](const char* name, std::size_t end, const auto& value_at) {
    if (end == 0) return;
    heading_.emplace_back(name);
    for (int r = 0; r <= top; ++r) {
      rows_[top - r].emplace_back();
      if (r < static_cast<int>(end)) rows_[top - r].back() = value_at(r);
    }
  };
  const std::vector<format::Layer>& layers = certificate.layers();
  const std::vector<Level>& levels = summary.levels;
  const std::size_t refuted = certificate.refutation ? certificate.refutation->budget() + 1 : 0;
  add_column("level", levels.size(), [](int r) { return r; });
  add_column("least extensions", layers.size(), [&](int r) { return layers[r].least_extensions; });
  add_column("most edges", layers.size(), [&](int r) { return layers[r].most_edges; });
  add_column("layer", layers.size(), [&](int r) { return layers[r].size; });
  add_column("obligations", refuted, [&](int r) { return levels[r].obligations; });
  add_column("tree nodes", refuted, [&](int r) { return levels[r].tree_nodes; });
  add_column("lemmas", refuted, [&](int r) { return levels[r].lemmas; });
  add_column("strategy nodes", certificate.strategy ? levels.size() : 0,
             [&](int r) { return levels[r].strategy_nodes; });
}

std::vector<LevelTable::Cells> LevelTable::cells(std::string_view separator, std::string_view absent) const {
  std::vector<Cells> all = {heading_};
  for (const auto& row : rows_) {
    Cells& line = all.emplace_back();
    for (const auto& value : row) line.emplace_back(value ? replaced(grouped(*value), {{",", separator}}) : absent);
  }
  return all;
}

std::string LevelTable::text() const {
  constexpr std::size_t kGap = 2;
  const std::vector<Cells> all = cells(",", "-");
  std::vector<std::size_t> widths(heading_.size());
  for (const Cells& row : all) {
    for (std::size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], row[i].size() + (i == 0 ? 0 : kGap));
  }
  std::string result;
  for (const Cells& row : all) {
    for (std::size_t i = 0; i < row.size(); ++i) result += fmt::format("{:>{}}", row[i], widths[i]);
    result += '\n';
  }
  return result;
}

std::string LevelTable::csv() const {
  std::string result;
  for (const Cells& row : cells("", "")) result += fmt::format("{}\n", fmt::join(row, ","));
  return replaced(result, {{" ", "_"}});
}

std::string LevelTable::latex() const {
  std::string result = fmt::format("\\begin{{tabular}}{{{}}}\n\\hline\n", std::string(heading_.size(), 'r'));
  for (const Cells& row : cells("\\,", "--")) {
    result += fmt::format("{} \\\\\n{}", fmt::join(row, " & "), row == heading_ ? "\\hline\n" : "");
  }
  return result + "\\hline\n\\end{tabular}\n";
}

std::string LevelTable::html() const {
  std::string result = "<table>\n";
  for (const Cells& row : cells(",", "&ndash;")) {
    result += "<tr>";
    for (const std::string& cell : row) result += fmt::format("<{0}>{1}</{0}>", row == heading_ ? "th" : "td", cell);
    result += "</tr>\n";
  }
  return result + "</table>";
}

}  // namespace sortcert::explain

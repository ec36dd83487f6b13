// The table of levels, from the highest down, for a terminal, a spreadsheet, a paper and a page. It holds no names.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "solver/explain/summary.hpp"

namespace sortcert::explain {

class LevelTable {
 public:
  LevelTable(const DecodedCertificate& certificate, const Summary& summary);

  [[nodiscard]] std::string text() const;
  [[nodiscard]] std::string csv() const;
  [[nodiscard]] std::string latex() const;  // a tabular that needs no package
  [[nodiscard]] std::string html() const;

 private:
  using Cells = std::vector<std::string>;

  // The heading, then a row for each level. `separator` stands between groups of three digits.
  [[nodiscard]] std::vector<Cells> cells(std::string_view separator, std::string_view absent) const;

  Cells heading_;
  std::vector<std::vector<std::optional<Count>>> rows_;
};

}  // namespace sortcert::explain

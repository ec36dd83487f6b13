// A JSON array of pairs as rows, through nlohmann-json: [["a", "b"], ["a", 3]]
#include <algorithm>
#include <nlohmann/json.hpp>
#include <sstream>

#include "solver/input/parsers.hpp"

namespace sortcert::input {

bool is_json(std::string_view text) {
  return contains(text, R"(\A[\s]*(\[[\s]*[\[{]|\{[\s]*"))") && nlohmann::json::accept(text);
}

std::vector<Row> json_rows(std::string_view text) {
  using Event = nlohmann::json::parse_event_t;
  constexpr int kPairDepth = 1;
  constexpr int kNameDepth = 2;  // a name that is an array, such as [0, 1], has its numbers one deeper
  std::istringstream stream{std::string(text)};
  std::vector<Row> rows;
  int line = 1;
  const char* counted = text.data();
  // The library's tree keeps no lines, so the rows are taken as it reads, and the tree stays empty.
  const auto take = [&](int depth, Event event, const nlohmann::json& value) {
    const char* reached = text.data() + text.size() - stream.rdbuf()->in_avail();
    line += static_cast<int>(std::count(std::exchange(counted, reached), reached, '\n'));
    const bool is_name = depth == kNameDepth && event != Event::array_start;
    if (event == Event::object_start || depth > kNameDepth + 1 || (event == Event::value && depth < kNameDepth) ||
        (depth == kPairDepth && event == Event::array_end && rows.back().filled() != 2) || value.is_null()) {
      refuse(line, R"(JSON must be an array of pairs of names, such as [["a", "b"], ["c", "c"]], where c is alone)");
    }
    if (depth == kPairDepth && event == Event::array_start) rows.push_back({.line = line, .quoted = {0, 1}});
    if (is_name) {
      rows.back().cells.push_back(squeezed(cleaned(value.is_string() ? value.get<std::string>() : value.dump(), line)));
    }
    return depth != kPairDepth || event != Event::array_end;
  };
  try {
    [[maybe_unused]] const nlohmann::json emptied = nlohmann::json::parse(stream, take);
  } catch (const nlohmann::json::exception& error) {
    line += static_cast<int>(std::count(counted, text.data() + text.size() - stream.rdbuf()->in_avail(), '\n'));
    refuse(line, "bad JSON: " + replaced(error.what(), R"((?s)\A.*?(\] (?!parse)|[0-9]: )|; last read.*)", "") +
                     "; for a list as Python prints it, give --format pairs");
  }
  return rows;
}

}  // namespace sortcert::input

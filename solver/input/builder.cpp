#include "solver/input/builder.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "solver/input/patterns.hpp"
#include "solver/input/text.hpp"

namespace sortcert::input {

int Builder::element(const std::string& name, int line) {
  const auto known = std::ranges::find(names(), name);
  if (known != names().end()) return static_cast<int>(known - names().begin());
  if (name.empty()) refuse(line, "an empty name; fill it in or remove it");
  if (name.size() > format::kMaxNameBytes) {
    refuse(line, fmt::format("the name {} is longer than {} bytes", cited(name), format::kMaxNameBytes));
  }
  // Symbols such as x1 and X1 differ on purpose; words that differ in case are more often one name typed twice.
  const std::string symbol = R"([\p{ASCII}--[A-Za-z.\x20]]*[A-Za-z\P{ASCII}][\p{ASCII}--[A-Za-z.\x20]]*)";
  const std::string& other = spellings_.try_emplace(folded(name), name).first->second;
  if (other != name && !(matches(other, symbol) && matches(name, symbol))) {
    refuse(line, cited(other) + " and " + cited(name) + " may be one element or two; spell them alike, or rename one");
  }
  if (names().size() == WidePoset::kCapacity) {
    refuse(line, fmt::format("more than {} elements: {} is one too many", names().size(), cited(name)));
  }
  reading_.names.push_back(name);
  return static_cast<int>(names().size()) - 1;
}

Reading Builder::finish() {
  if (names().empty()) refuse(0, "no element is named");
  WidePoset& poset = reading_.poset;
  poset = WidePoset::antichain(static_cast<int>(names().size()));
  std::multimap<int, std::pair<int, int>> by_line;
  for (const auto& [pair, line] : lines_) by_line.emplace(line, pair);
  for (const auto& [line, pair] : by_line) {
    const auto [lower, upper] = pair;
    if (lower == upper || poset.less(upper, lower)) refuse_cycle(lower, upper);
    if (!poset.less(lower, upper)) poset = poset.with(lower, upper);
  }
  return reading_;
}

// The poset so far has `upper` below `lower`, by a path of relations that the file states.
void Builder::refuse_cycle(int lower, int upper) const {
  const WidePoset& poset = reading_.poset;
  const int line = lines_.at({lower, upper});
  std::string cycle = names()[upper];
  std::string lines;
  for (int at = upper; at != lower;) {
    const auto step = std::ranges::find_if(lines_, [&](const auto& relation) {
      const auto [from, to] = relation.first;
      return from == at && poset.less(from, to) && (to == lower || poset.less(to, lower));
    });
    at = step->first.second;
    cycle += " < " + names()[at];
    lines += fmt::format("{}, ", step->second);
  }
  const std::string place = fmt::format(" (from line{} {}{})", lines.empty() ? "" : "s", lines, line);
  refuse(line, fmt::format("a cycle: {} < {}{}; remove one of these relations", cycle, names()[upper],
                           line > 0 ? place : ""));
}

}  // namespace sortcert::input

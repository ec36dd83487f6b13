#include "solver/input/builder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>

#include "solver/input/patterns.hpp"
#include "solver/input/text.hpp"

namespace sortcert::input {
namespace {

[[noreturn]] void refuse_lookalikes(int line, const std::string& one, const std::string& other) {
  refuse(line, cited(one) + " and " + cited(other) + " may be one element or two; spell them alike, or rename one");
}

}  // namespace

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
  if (other != name && !(matches(other, symbol) && matches(name, symbol))) refuse_lookalikes(line, other, name);
  if (names().size() == WidePoset::kCapacity) {
    refuse(line, fmt::format("more than {} elements: {} is one too many", names().size(), cited(name)));
  }
  reading_.names.push_back(name);
  first_lines_.push_back(line);
  return static_cast<int>(names().size()) - 1;
}

// A program may print a as 'a', and 2 as 2E+00 or 2.0. Beside 2.1, that last one is a section or a version.
void Builder::check_printed_forms() const {
  const auto has_fraction = [](const std::string& name) { return matches(name, R"([0-9.]*\.0*[1-9][0-9]*)"); };
  const std::string real = std::string(R"(-?[0-9]+((\.[0-9]+)?[eE][-+][0-9]+)") +
                           (std::ranges::any_of(names(), has_fraction) ? ")" : R"(|\.0+))");
  for (std::size_t at = 0; at < names().size(); ++at) {
    const std::string& name = names()[at];
    const std::string plain = matches(name, real) ? fmt::format("{}", std::strtod(name.c_str(), nullptr))
                                                  : replaced(name, R"(\A'(.+)'\z)", "$1");
    if (plain != name && std::ranges::count(names(), plain) > 0) refuse_lookalikes(first_lines_[at], plain, name);
  }
}

Reading Builder::finish() {
  if (names().empty()) refuse(0, "no element is named");
  check_printed_forms();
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

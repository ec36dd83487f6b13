// Groups digits, counts nouns and replaces keys.
#include "solver/explain/text.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace sortcert::explain {
namespace {

std::string in_groups(std::string digits) {
  for (std::size_t at = digits.size(); at > 3; at -= 3) digits.insert(at - 3, 1, ',');
  return digits;
}

}  // namespace

void fail(Status status, std::string_view message) { throw Error(status, printable(message)); }

std::string grouped(format::Count number) { return in_groups(fmt::to_string(number)); }

std::string counted(format::Count number, std::string_view noun) { return counted(fmt::to_string(number), noun); }

std::string counted(const std::string& digits, std::string_view noun) {
  return fmt::format("{} {}{}", in_groups(digits), noun, digits == "1" ? "" : "s");
}

std::string replaced(std::string_view text, Replacements replacements) {
  std::string result;
  while (!text.empty()) {
    const auto* match =
        std::ranges::find_if(replacements, [&](const auto& pair) { return text.starts_with(pair.first); });
    const bool found = match != replacements.end();
    result += found ? match->second : text.substr(0, 1);
    text.remove_prefix(found ? match->first.size() : 1);
  }
  return result;
}

}  // namespace sortcert::explain

#include "solver/explain/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <boost/locale/utf.hpp>

namespace sortcert::explain {
namespace {

bool is_safe(boost::locale::utf::code_point point) {
  const auto within = [point](unsigned first, unsigned last) { return first <= point && point <= last; };
  const bool control = within(0, 0x1f) || within(0x7f, 0x9f) || within(0x2028, 0x2029);
  const bool reorders = point == 0x61c || within(0x200e, 0x200f) || within(0x202a, 0x202e) || within(0x2066, 0x2069);
  const bool invisible = point == 0x200b || point == 0xfeff;
  const bool barred_from_xml = within(0xfffe, 0xffff);
  return boost::locale::utf::is_valid_codepoint(point) && !control && !reorders && !invisible && !barred_from_xml;
}

}  // namespace

std::string printable(std::string_view text) {
  std::string safe;
  for (const auto* at = text.begin(); at != text.end();) {
    const auto* next = at;
    if (is_safe(boost::locale::utf::utf_traits<char>::decode(next, text.end()))) {
      safe.append(at, next);
      at = next;
    } else {
      safe += fmt::format("\\x{:02x}", static_cast<unsigned char>(*at++));
    }
  }
  return replaced(safe, {{kVerdict, "Verified"}});
}

void fail(format::Status status, std::string_view message) { throw format::Error(status, printable(message)); }

std::string grouped(format::Count number) {
  std::string digits = fmt::format("{}", number);
  for (std::size_t at = digits.size(); at > 3; at -= 3) digits.insert(at - 3, 1, ',');
  return digits;
}

std::string counted(format::Count number, std::string_view noun) {
  return fmt::format("{} {}{}", grouped(number), noun, number == 1 ? "" : "s");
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

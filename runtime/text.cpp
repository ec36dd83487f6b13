#include "runtime/text.hpp"

#include <fmt/format.h>

#include <boost/locale/utf.hpp>
#include <cstdio>

namespace sortcert::runtime {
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
  while (!text.empty()) {
    const auto* next = text.begin();
    if (text.starts_with(kVerdict)) {
      safe += "Verified";
      text.remove_prefix(kVerdict.size());
    } else if (is_safe(boost::locale::utf::utf_traits<char>::decode(next, text.end()))) {
      safe.append(text.begin(), next);
      text.remove_prefix(next - text.begin());
    } else {
      safe += fmt::format("\\x{:02x}", static_cast<unsigned char>(text.front()));
      text.remove_prefix(1);
    }
  }
  return safe;
}

void complain(std::string_view program, std::string_view message) {
  std::fputs(fmt::format("{}: {}\n", program, printable(message)).c_str(), stderr);
}

}  // namespace sortcert::runtime

// nauty's digraph6: '&', the number of vertices, then the adjacency matrix by rows, six bits to a character.
#include <fmt/format.h>

#include <algorithm>

#include "solver/input/parsers.hpp"
#include "solver/input/text.hpp"

namespace sortcert::input {
namespace {

constexpr std::string_view kHeader = ">>digraph6<<";
constexpr char kZero = '?';

bool is_six_bits(char c) { return c >= kZero && c <= '~'; }

void parse_graph(std::string_view code, int line, Builder& builder) {
  if (!code.starts_with('&') || code.size() < 2) refuse(line, "digraph6 begins with '&' and the number of vertices");
  code.remove_prefix(1);
  if (!std::ranges::all_of(code, is_six_bits)) refuse(line, "digraph6 has only the characters '?' to '~' after '&'");
  const int size = code[0] - kZero;
  if (size > kMaxElements) refuse(line, fmt::format("more than {} elements", kMaxElements));
  const std::string_view matrix = code.substr(1);
  const std::size_t wanted = (size * size + 5) / 6;
  if (matrix.size() != wanted) {
    refuse(line, fmt::format("digraph6 on {} vertices has {} characters, not {}", size, wanted + 2, matrix.size() + 2));
  }
  for (int u = 0; u < size; ++u) builder.element(std::to_string(u), line);
  for (int bit = 0; bit < 6 * static_cast<int>(wanted); ++bit) {
    if (((matrix[bit / 6] - kZero) >> (5 - bit % 6) & 1) == 0) continue;
    if (bit >= size * size) refuse(line, "digraph6 has a bit set past its matrix");
    builder.relate(bit / size, bit % size, line);
  }
}

}  // namespace

bool looks_like_digraph6(std::string_view text) {
  for (std::string_view line : split(text, '\n')) {
    line = trimmed(line);
    if (line.empty() || starts_comment(line)) continue;
    return line.starts_with(kHeader) || (line.starts_with('&') && line.find_first_of("<>,;") == std::string_view::npos);
  }
  return false;
}

void parse_digraph6(std::string_view text, Builder& builder) {
  int number = 0;
  bool seen = false;
  for (std::string_view line : split(text, '\n')) {
    ++number;
    line = trimmed(line);
    if (line.starts_with(kHeader)) line.remove_prefix(kHeader.size());
    if (line.empty() || starts_comment(line)) continue;
    if (seen) refuse(number, "a second digraph; give one poset at a time");
    parse_graph(line, number, builder);
    seen = true;
  }
}

}  // namespace sortcert::input

// nauty's digraph6: '&', the number of vertices, then the adjacency matrix by rows, six bits to a character.
#include <fmt/format.h>

#include "solver/input/parsers.hpp"

namespace sortcert::input {
namespace {

constexpr char kZero = '?';
constexpr int kBits = 6;

int characters_for(int bits) { return (bits + kBits - 1) / kBits; }

void parse_code(std::string_view code, int line, Builder& builder) {
  if (!matches(code, "&([?-}]|~[?-~]{3})[?-~]*")) {
    refuse(line, cited(code) + " is not digraph6, which is '&' and then the characters '?' to '~', on a line alone");
  }
  // From 63 vertices on, their number is '~' and three characters.
  const bool is_long = code[1] == '~';
  const std::string_view matrix = code.substr(is_long ? 5 : 2);
  int size = 0;
  for (const char digit : is_long ? code.substr(2, 3) : code.substr(1, 1)) size = (size << kBits) + digit - kZero;
  for (int u = 0; u < size; ++u) builder.element(std::to_string(u), line);
  const int wanted = characters_for(size * size);
  if (std::ssize(matrix) != wanted) {
    refuse(line, fmt::format("digraph6 on {} vertices has {} characters, not {}", size,
                             code.size() - matrix.size() + wanted, code.size()));
  }
  for (int bit = 0; bit < kBits * wanted; ++bit) {
    if (((matrix[bit / kBits] - kZero) >> (kBits - 1 - bit % kBits) & 1) == 0) continue;
    if (bit >= size * size) refuse(line, "digraph6 has a bit set past its matrix");
    builder.relate(bit / size, bit % size, line);
  }
}

}  // namespace

// graph6 has no mark, but its length and its zero padding tell it from most words.
bool is_other_nauty_code(std::string_view line) {
  if (matches(line, R"(>>(graph|sparse)6<<.*|[:+][A-^][?-~]+ *)")) return true;
  if (!matches(line, "[A-}][?-~]+")) return false;
  const int size = line[0] - kZero;
  const int bits = size * (size - 1) / 2;
  const int padding = kBits * characters_for(bits) - bits;
  return std::ssize(line) == 1 + characters_for(bits) && (line.back() - kZero) % (1 << padding) == 0;
}

void parse_digraph6(std::string_view text, Builder& builder) {
  for (const Token& line : find_all(text, ".+")) {
    const std::string code = code_on(line.text);
    if (code.empty()) continue;
    if (!builder.names().empty()) refuse(line.line, "a second digraph; only 'sortcert prove', without MPI, takes many");
    parse_code(code, line.line, builder);
  }
}

std::string code_on(std::string_view line) {
  return replaced(squeezed(line), "^(>>digraph6<<)?(" + kComment + ")?", "");
}

WidePoset poset_of_code(std::string_view code) {
  Builder builder;
  parse_code(code, 0, builder);
  return builder.finish().poset;
}

}  // namespace sortcert::input

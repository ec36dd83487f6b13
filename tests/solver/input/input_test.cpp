// What holds for every format: encodings, limits, cycles, and one poset however it is written.
#include "solver/input/input.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <fstream>
#include <random>
#include <sstream>

#include "outcome.hpp"

using namespace sortcert;
using namespace sortcert::test;
using namespace std::string_literals;
using input::Format;

namespace {

std::string sample(const std::string& name) {
  std::ostringstream file;
  file << std::ifstream(SOURCE_DIR "/tests/solver/input/samples/" + name).rdbuf();
  return file.str();
}

std::string replaced(std::string text, const std::string& from, const std::string& to) {
  for (auto at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size())) {
    text.replace(at, from.size(), to);
  }
  return text;
}

std::string repeated(const std::string& text, int times) {
  std::string result;
  for (int i = 0; i < times; ++i) result += replaced(text, "@", std::to_string(i));
  return result;
}

// Latin-1 in code units of the given width.
std::string widened(const std::string& text, int width, bool big_endian) {
  std::string bytes;
  for (const char c : text) bytes += big_endian ? std::string(width - 1, '\0') + c : c + std::string(width - 1, '\0');
  return bytes;
}

}  // namespace

TEST_CASE("every format gives the same poset, however the file was saved") {
  const input::Reading typed = input::parse(sample("typed.txt"));
  REQUIRE(described(typed) == "anna<ben anna<dora ben<carl zoë<ben emil");
  CHECK(typed.names == std::vector<std::string>{"anna", "ben", "carl", "dora", "zoë", "emil"});
  CHECK(input::parse(sample("matrix.d6")).poset == typed.poset);
  CHECK(input::parse(sample("matrix.txt"), {.format = Format::kMatrix}).poset == typed.poset);
  CHECK(input::parse(sample("words.txt"), {.format = Format::kPairs}).poset == typed.poset);
  for (const std::string name :
       {"typed.txt", "header.csv", "plain.tsv", "title.csv", "graph.dot", "list.txt", "pairs.json"}) {
    CAPTURE(name);
    CHECK(input::parse(sample(name)).poset == typed.poset);
    const std::string text = sample(name);
    const std::string latin = replaced(text, "ë", "\xEB");
    for (const std::string& variant :
         {text, "\xEF\xBB\xBF" + text, latin, "\xFF\xFE" + widened(latin, 2, false),
          "\xFE\xFF" + widened(latin, 2, true), widened(latin, 2, false), widened(latin, 2, true),
          "\xFF\xFE\0\0"s + widened(latin, 4, false), replaced(text, "\n", "\r\n"), replaced(text, "\n", "\r"),
          replaced(text, "\n", " \n\n"), replaced(text, "ë", "e\u0308"), replaced(text, " ", "\u00A0"),
          replaced(text, "ben", "ben\u200B"), text.substr(0, text.size() - 1), text + "\x1A",
          "```text\n" + text + "```\n"}) {
      CHECK_MESSAGE(outcome(variant) == described(typed), variant);
    }
  }
  CHECK(input::parse(sample("title.csv")).notes ==
        std::vector<std::string>{"line 1 is a title: 'Matches of the spring round'",
                                 "line 3 is the header: 'loser' < 'winner'"});
  CHECK(input::parse("caf\xE9 < \x80").encoding == "Windows-1252");
  CHECK(outcome("caf\xE9 < \x80") == "café<€");
}

TEST_CASE("a named encoding is used, unless a byte-order mark says otherwise") {
  CHECK(outcome("\xE0 < \xE1", {.encoding = "cp1251"}) == "а<б");
  CHECK(outcome("\xEF\xBB\xBFé < b", {.encoding = "cp1251"}) == "é<b");
  CHECK(outcome(widened("a < b", 2, false), {.encoding = "utf16"}) == "a<b");
  CHECK(outcome("ab < c", {.encoding = "UTF-16BE"}) == "refused: this is not UTF-16BE; leave --encoding out");
  CHECK(outcome("a\nzo\xEB", {.encoding = "UTF-8"}).starts_with("refused: line 2: a character is not valid"));
  check_remedies({{"a < \x81\x99", "line 1: control character", "--encoding", "", "a<☆", {.encoding = "Shift_JIS"}}});
}

TEST_CASE("text that is not text is refused") {
  check_refused({
      {"", "the file is empty"},
      {"# nothing\n", "no element is named"},
      {"a < b\nc < \x1B[31md", "line 2: control character U+001B"},
      {"a < b\nc\0 < d\n"s, "line 2: control character U+0000"},
      {"a < \xC2\x9Bx", "line 1: control character U+009B"},
      {"zoë < a\nzo\xEB < b", "line 2: a character is not valid"},
      {"\xFF\xFE" + widened("a < b", 2, false) + "x", "line 1: a character is not valid"},
      {"PK\x03\x04", "this is a workbook"},
      {"\x28\xB5\x2F\xFD", "this is a certificate"},
  });
}

TEST_CASE("limits hold on both sides") {
  CHECK(input::parse(repeated("x@\n", 64)).poset == WidePoset::antichain(64));
  CHECK(outcome(std::string(256, 'x')) == std::string(256, 'x'));
  CHECK(outcome("a < b" + std::string(input::kMaxBytes - 5, ' ')) == "a<b");
  check_refused({
      {repeated("x@\n", 65), "line 65: more than 64 elements: 'x64'"},
      {repeated("0,x@\n", 64), "line 64: more than 64 elements"},
      {"digraph {" + repeated("x@\n", 65) + "}", "line 65: more than 64 elements"},
      {"&~?@@" + std::string(705, '?'), "line 1: more than 64 elements"},
      {"[" + repeated("(0, x@),\n", 64) + "]", "line 64: more than 64 elements"},
      {std::string(257, 'x'), "line 1: the name '" + std::string(60, 'x') + "...' is longer than 256 bytes"},
      {"a" + repeated("\u0301", 31), "line 1: more than 30 accents"},
      {std::string(input::kMaxBytes + 1, ' '), "a poset file may have"},
      {"digraph " + std::string(201, '{'), "line 1: more than 200 pairs of braces"},
      {"digraph {a" + repeated(", a", 2001) + "}", "line 1: more than 2000 commas"},
      {"digraph {{" + repeated("x@ ", 400) + "} -> {" + repeated("y@ ", 400) + "}}", "line 1: more than 64 elements"},
  });
}

TEST_CASE("a cycle is named element by element") {
  check_refused({
      {"a < b\nx < a\nb < c\nc < a", "line 4: a cycle: a < b < c < a (from lines 1, 3, 4)"},
      {"a < a", "line 1: a cycle: a < a (from line 1)"},
      {"from,to\na,b\nb,a", "line 3: a cycle: a < b < a (from lines 2, 3)"},
      {"digraph {\na -> b\nb -> c\nc -> a\n}", "line 4: a cycle: a < b < c < a (from lines 2, 3, 4)"},
      {"strict digraph { a -> a }", "line 1: a cycle: a < a"},
      {"&AW", "line 1: a cycle: 0 < 1 < 0"},
  });
}

TEST_CASE("digraph6") {
  check_read({{"&AO", "0<1"}, {">>digraph6<<&AG\n", "1<0"}, {"&@?", "0"}});
  check_refused({
      {"&AO\n&AO", "line 2: a second digraph"},
      {"&B?", "line 1: digraph6 on 3 vertices has 4 characters, not 3"},
      {"&A@", "line 1: digraph6 has a bit set past its matrix"},
      {"&A0", "line 1: '&A0' is not digraph6"},
      {"&", "line 1: '&' is not digraph6"},
      {"&?", "no element is named"},
  });
  // 62 is the last size with a short header. The first bit of the second character is the arc from 0 to 6.
  CHECK(input::parse("&}?_" + std::string(639, '?')).poset == WidePoset::antichain(62).with(0, 6));
  CHECK(input::parse("&~??~?_" + std::string(660, '?')).poset == WidePoset::antichain(63).with(0, 6));
  CHECK(input::parse("&~?@?" + std::string(682, '?') + "G").poset == WidePoset::antichain(64).with(63, 62));
  std::ifstream table(SOURCE_DIR "/tests/data/poset-costs.tsv");
  std::string code;
  std::string count;
  std::string cost;
  int rows = 0;
  for (table >> code >> count >> cost; table >> code >> count >> cost; ++rows) {
    REQUIRE(static_cast<std::uint64_t>(extensions(Poset::from(input::poset_of_code(code)))) == std::stoull(count));
  }
  CHECK(rows == 2450);
}

TEST_CASE("random relations give their closure, in each format") {
  std::mt19937 random(1);
  for (int round = 0; round < 12; ++round) {
    const int size = 2 + static_cast<int>(random() % 63);
    WidePoset poset = WidePoset::antichain(size);
    std::string typed = repeated("n@\n", size);
    std::string table = repeated("n@,\n", size);
    std::string dot = "digraph {" + repeated("n@;", size);
    std::string json = "[" + repeated(R"(["n@", "n@"],)", size);
    std::vector<std::string> matrix(size, std::string(size, '0'));
    for (int tries = 0; tries < 2 * size || poset.pairs() == 0; ++tries) {
      const int u = static_cast<int>(random() % size);
      const int v = static_cast<int>(random() % size);
      if (u == v || poset.less(v, u)) continue;
      if (!poset.less(u, v)) poset = poset.with(u, v);
      const std::string lower = "n" + std::to_string(u);
      const std::string upper = "n" + std::to_string(v);
      typed += tries % 2 == 0 ? lower + " < " + upper + "\n" : upper + ">" + lower + ";";
      table += lower + "," + upper + "\n";
      dot += lower + " -> " + upper + "\n";
      json += "[\"" + lower + "\", \"" + upper + "\"],";
      matrix[u][v] = '1';
    }
    json.back() = ']';
    for (const std::string& text : {typed, table, dot + "}", json, replaced(json, "\"", "'")}) {
      CHECK_MESSAGE(input::parse(text).poset == poset, text);
    }
    std::string rows;
    for (const std::string& row : matrix) rows += row + "\n";
    CHECK_MESSAGE(input::parse(rows, {.format = Format::kMatrix}).poset == poset, rows);
  }
}

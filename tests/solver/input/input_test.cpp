#include "solver/input/input.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <fstream>
#include <random>
#include <sstream>

#include "format/error.hpp"

using namespace sortcert;
using namespace std::string_literals;
using input::Format;

namespace {

// The covers, sorted, then the lone elements: "a<b b<c z".
std::string described(const input::Reading& reading) {
  std::vector<std::string> parts;
  for (const auto& [u, v] : reading.poset.covers()) parts.push_back(reading.names[u] + "<" + reading.names[v]);
  std::ranges::sort(parts);
  for (int v = 0; v < reading.poset.size; ++v) {
    if ((reading.poset.below[v] | reading.poset.above[v]) == 0) parts.push_back(reading.names[v]);
  }
  std::string text;
  for (const std::string& part : parts) text += (text.empty() ? "" : " ") + part;
  return text;
}

std::string outcome(const std::string& bytes, const input::Settings& settings = {}) {
  try {
    return described(input::parse(bytes, settings));
  } catch (const Error& error) {
    CHECK(error.status == Status::kBadInput);
    return "refused: "s + error.what();
  }
}

using Cases = std::vector<std::pair<std::string, std::string>>;

void check_read(const Cases& cases) {
  for (const auto& one : cases) CHECK_MESSAGE(outcome(one.first) == one.second, one.first);
}

// Each message begins as given.
void check_refused(const Cases& cases) {
  for (const auto& one : cases) {
    const std::string got = outcome(one.first);
    CHECK_MESSAGE(got.starts_with("refused: " + one.second), one.first.substr(0, 200), " gave ", got);
  }
}

std::string sample_path(const std::string& name) { return SOURCE_DIR "/tests/solver/input/samples/" + name; }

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
  const input::Reading typed = input::read(sample_path("typed.txt"));
  REQUIRE(described(typed) == "anna<ben anna<dora ben<carl zoë<ben emil");
  CHECK(typed.names == std::vector<std::string>{"anna", "ben", "carl", "dora", "zoë", "emil"});
  CHECK(input::read(sample_path("matrix.d6")).poset == typed.poset);
  for (const std::string name : {"typed.txt", "header.csv", "plain.tsv", "title.csv", "graph.dot"}) {
    CAPTURE(name);
    CHECK(input::read(sample_path(name)).poset == typed.poset);
    std::ostringstream file;
    file << std::ifstream(sample_path(name)).rdbuf();
    const std::string text = file.str();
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
  CHECK(input::parse("caf\xE9 < \x80").encoding == "Windows-1252");
  CHECK(outcome("caf\xE9 < \x80") == "café<€");
}

TEST_CASE("text that is not text is refused") {
  check_refused({
      {"", "the file is empty"},
      {"# nothing\n", "no element is named"},
      {"a < b\nc < \x1B[31md", "line 2: control character U+001B"},
      {"a < b\nc\0 < d\n"s, "line 2: control character U+0000"},
      {"a < \xC2\x9Bx", "line 1: control character U+009B"},
      {"zoë < a\nzo\xEB < b", "line 2: a character is not valid UTF-8"},
      {"\xFF\xFE" + widened("a < b", 2, false) + "x", "line 1: a character is not valid UTF-16LE"},
      {"PK\x03\x04", "this is a workbook"},
      {"\x28\xB5\x2F\xFD", "this is a certificate"},
  });
  CHECK_THROWS_WITH(input::read("/no/such.csv"), "/no/such.csv: No such file or directory");
  CHECK_THROWS_WITH(input::read("/"), "/: Is a directory");
  CHECK_THROWS_WITH(input::read("/dev/zero"), "/dev/zero: a poset file may have 1048576 bytes at most");
}

TEST_CASE("limits hold on both sides") {
  CHECK(input::parse(repeated("x@\n", 32)).poset == Poset::antichain(32));
  CHECK(outcome(std::string(256, 'x')) == std::string(256, 'x'));
  CHECK(outcome("a < b" + std::string(input::kMaxBytes - 5, ' ')) == "a<b");
  check_refused({
      {repeated("x@\n", 33), "line 33: more than 32 elements: 'x32'"},
      {repeated("0,x@\n", 32), "line 32: more than 32 elements"},
      {"digraph {" + repeated("x@\n", 33) + "}", "line 33: more than 32 elements"},
      {"&`" + std::string(182, '?'), "line 1: more than 32 elements"},
      {std::string(257, 'x'), "line 1: the name '" + std::string(60, 'x') + "...' is longer than 256 bytes"},
      {"a" + repeated("\u0301", 31), "line 1: more than 30 accents"},
      {std::string(input::kMaxBytes + 1, ' '), "a poset file may have"},
      {"digraph " + std::string(201, '{'), "line 1: more than 200 pairs of braces"},
      {"digraph {" + std::string(20'000, ';') + "}", "line 1: more than 20000 tokens"},
      {"digraph {{" + repeated("x@ ", 400) + "} -> {" + repeated("y@ ", 400) + "}}", "line 1: more than 100000 edges"},
  });
}

TEST_CASE("typed relations") {
  check_read({
      {"a<b<c", "a<b b<c"},
      {"a < b > c", "a<b c<b"},
      {"a<b\na<b\nb<c\na<c", "a<b b<c"},
      {"a -> b → c ≺ d\ne <- d", "a<b b<c c<d d<e"},
      {"a <= b ≤ c; c >= c", "a<b b<c"},
      {"a, b < c, d", "a<c a<d b<c b<d"},
      {"a < {b, c} < d", "a<b a<c b<d c<d"},
      {"a<b, b<c, c<d,", "a<b b<c c<d"},
      {"a < b\nc, d, e", "a<b c d e"},
      {"-2 < -1\n-3<-2", "-2<-1 -3<-2"},
      {"(0,0) < (0,1), (1,0)", "(0,0)<(0,1) (0,0)<(1,0)"},
      {"#1 < #2 # a comment\n// another\nC# < F#", "#1<#2 C#<F#"},
      {"New  York < Los Angeles\nNew York", "New York<Los Angeles"},
      {"\"a < b\" < “c; d”\n\"e f\"", "a < b<c; d e f"},
      {"- a < b\n2. b < c", "a<b b<c"},
      {"x < X < x1 < X1", "X<x1 x1<X1 x<X"},
      {"graph < digraph", "graph<digraph"},
      {"one\ntwo\nthree", "one two three"},
  });
  check_refused({
      {"a < b\nb <", "line 2: a name is missing after '<' in 'b <'"},
      {"a << b", "line 1: a name is missing before '<'"},
      {"a < b = c", "line 1: '=' is no relation of order"},
      {"a < b\n\"c < d", "line 2: a quote is not closed"},
      {"a < {b, c", "line 1: a '{' is not closed"},
      {"a < \"b\" c", "line 1: a sign or a comma is missing before 'c'"},
      {"a < \"\"", "line 1: an empty name"},
      {"a < b, c < d", "line 1: a comma between two signs"},
      {"a < b\nc, d", "line 2: two names and a comma"},
      {"a b\nb c", "line 1: is 'a b' one name?"},
      {"My poset\na < b", "line 1: is 'My poset' one name?"},
      {"Known: a < b", "line 1: is 'Known: a' one name?"},
      {"a<b c<d", "line 1: is 'b c' one name?"},
      {"a < b c < d", "line 1: is 'b c' one name?"},
      {"a < b and c < d", "line 1: is 'b and c' one name?"},
      {"anna < ben\nAnna < carl", "line 2: 'anna' and 'Anna' may be one element or two"},
      {"a < b\nc < b.", "line 2: 'b' and 'b.' may be one element or two"},
  });
  CHECK(outcome("Star Wars\na, b", {Format::kRelations, {}}) == "Star Wars a b");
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

TEST_CASE("tables") {
  check_read({
      {"a,b", "a<b"},
      {"anna,ben\nanna,ben", "anna<ben"},
      {"a,b\nc,d", "a<b c<d"},
      {"item1;item2\nitem3;item4", "item1<item2 item3<item4"},
      {"To,From\na,b", "b<a"},
      {"id,lower item,upper item\n1,a,b\n2,b,c", "a<b b<c"},
      {"low,high\nlow,middle\nmiddle,high", "low<middle middle<high"},
      {"task,blocks\n1,2\n2,3", "1<2 2<3"},
      {"Some pairs\n\na,b\nb,c", "a<b b<c"},
      {"Pairs,,\nExported,today,\n,,\nfrom,to,\na,b,\n,,\n", "a<b"},
      {"from,to\na,b\nfrom,to\nb,c", "a<b b<c"},
      {"z\na,b\n,c", "a<b z c"},
      {",a,b\n,b,c", "a<b b<c"},
      {"sep=|\na|b", "a<b"},
      {"1,5;2,5\n2,5;3,5", "1,5<2,5 2,5<3,5"},
      {"\"a,\"\"1\"\"\", \"b\nc\"\n\"b c\",d", "a,\"1\"<b c b c<d"},
      {"# a comment, with a comma\n#1,#2", "#1<#2"},
  });
  check_refused({
      {"cats,dogs\nanna,ben\nben,carl", "line 1: 'cats, dogs' may be a header or data; give --header"},
      {"x,y\na,b", "line 1: 'x, y' may be a header or data"},
      {"a,b\nlow,high\nc,d", "line 2: 'low, high' may be a header or data"},
      {"Matches\nanna,ben", "line 1: 'Matches' may be a title or data"},
      {"a,b\nb,c,d", "line 2: 'd' is a third cell"},
      {"a,b\nb,c\nc;d", "line 3: 'c;d' is one cell"},
      {"a,b\nc;d", "line 1: the separator may be ',' or ';'"},
      {"a,b\n\"b,c\nc,d", "line 2: a quote is not closed"},
      {"lower,upper\n", "line 1: a header with no row below it"},
      {"a,\nb,", "line 1: no row has two cells"},
      {"from,to,score\na,b,3\nTotal,,3", "line 3: 'Total' is one cell"},
  });
  CHECK(outcome("cats,dogs\nanna,ben", {{}, 0}) == "anna<ben cats<dogs");
  CHECK(outcome("left,sign,right\na,>,b", {Format::kTable, {}}).starts_with("refused: line 2: '>' is a third cell"));
  CHECK(outcome("Pets\ncats,dogs\nanna,ben", {{}, 2}) == "anna<ben");
  CHECK(outcome("a,b", {{}, 2}) == "refused: line 2: --header names this line, but no row begins on it");
  CHECK(described(input::parse("<b>,c\nc,d", {}, ".CSV")) == "<b><c c<d");
  CHECK(input::read(sample_path("title.csv")).notes ==
        std::vector<std::string>{"line 1 is a title: 'Matches of the spring round'",
                                 "line 3 is the header: 'loser' < 'winner'"});
}

TEST_CASE("DOT") {
  check_read({
      {"DiGraph{a->{b c}->d}", "a<b a<c b<d c<d"},
      {"digraph { subgraph { rank=same; a { b } } -> c; {} }", "a<c b<c"},
      {"digraph g { edge [dir=back]; 1 -> -2.5 -> \"x \\\"y\\\"\" [weight=2][color=red] }", "-2.5<x \"y\" 1<-2.5"},
      {"digraph { a [label=x]; b [label=x]; a -> b }", "a<b"},
      {"digraph { a [label=<<b>x</b>>]; node [label=\"\\N\"]; a -> b }", "a<b"},
      {"digraph a { label = b; subgraph c { d -> a } c -> b }", "c<b d<a"},
  });
  check_refused({
      {"graph { a -- b }", "line 1: an undirected graph"},
      {"digraph {\na -> b\nb -- c\n}", "line 3: bad DOT at '--'"},
      {"digraph {\na -> b\n\nb -> ;\n}", "line 4: bad DOT at ';'"},
      {"digraph { a }\ndigraph { b }", "line 2: bad DOT at 'digraph'"},
      {"digraph {\na -> b", "line 2: the DOT text ends before"},
      {"digraph {\na-b -> c }", "line 2: '-' has no place in DOT"},
      {"digraph {\n\"a -> c }", "line 2: a quote is not closed"},
      {"digraph {\na < c }", "line 2: a '<' is not closed"},
      {"digraph {\n/* a }", "line 2: a comment is not closed"},
      {"digraph { a [red] }", "line 1: an attribute is written name=value"},
      {"digraph { subgraph s -> a }", "line 1: a subgraph needs its '{'"},
      {"digraph { {a -> b} -> c }", "line 1: a subgraph at the end of an arrow"},
      {"digraph { c -> {a -> b} }", "line 1: a subgraph at the end of an arrow"},
      {"digraph { a -> b [style=invis] }", "line 1: the edge 'a' -> 'b' is drawn otherwise"},
      {"digraph { a -> b\nb -> c [dir=back] }", "line 2: the edge 'b' -> 'c' is drawn otherwise"},
      {"digraph { \"a\" -> \" a\" }", "line 1: two nodes differ only in spaces"},
  });
}

TEST_CASE("digraph6") {
  check_read({{"&AO", "0<1"}, {">>digraph6<<&AG\n", "1<0"}, {"&@?", "0"}});
  check_refused({
      {"&AO\n&AO", "line 2: a second digraph"},
      {"&B?", "line 1: digraph6 on 3 vertices has 4 characters, not 3"},
      {"&A@", "line 1: digraph6 has a bit set past its matrix"},
      {"&A0", "line 1: digraph6 has only the characters"},
      {"&", "line 1: digraph6 begins with"},
      {"&?", "no element is named"},
  });
  std::ifstream table(SOURCE_DIR "/tests/data/poset-costs.tsv");
  std::string code, count, cost;
  int rows = 0;
  for (table >> code >> count >> cost; table >> code >> count >> cost; ++rows) {
    REQUIRE(static_cast<std::uint64_t>(extensions(input::parse(code).poset)) == std::stoull(count));
  }
  CHECK(rows == 2450);
}

TEST_CASE("random relations give their closure, in each format") {
  std::mt19937 random(1);
  for (int round = 0; round < 40; ++round) {
    const int size = 2 + static_cast<int>(random() % 31);
    Poset poset = Poset::antichain(size);
    std::string typed = repeated("n@\n", size), table = repeated("n@,\n", size),
                dot = "digraph {" + repeated("n@;", size);
    for (int tries = 0; tries < 2 * size; ++tries) {
      const int u = static_cast<int>(random() % size), v = static_cast<int>(random() % size);
      if (u == v || poset.less(v, u)) continue;
      if (!poset.less(u, v)) poset = poset.with(u, v);
      const std::string lower = "n" + std::to_string(u), upper = "n" + std::to_string(v);
      typed += tries % 2 == 0 ? lower + " < " + upper + "\n" : upper + ">" + lower + ";";
      table += lower + "," + upper + "\n";
      dot += lower + " -> " + upper + "\n";
    }
    if (poset.pairs() == 0) continue;
    for (const std::string& text : {typed, table, dot + "}"}) CHECK_MESSAGE(input::parse(text).poset == poset, text);
  }
}

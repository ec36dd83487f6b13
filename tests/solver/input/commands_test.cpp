// Poset files and streams of many posets, through the program.
#include <nlohmann/json.hpp>

#include "tests/support/shell.hpp"

namespace {

std::vector<nlohmann::json> answers_in(const std::string& text) {
  std::vector<nlohmann::json> answers;
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line);) answers.push_back(nlohmann::json::parse(line));
  return answers;
}

}  // namespace

TEST_CASE_FIXTURE(Shell, "the options name a format and an encoding") {
  CHECK(has(ok("printf 'p q\\np r' | sortcert prove --poset - --format pairs"), "c relations: p < q; p < r\n"));
  CHECK(has(ok("printf '00\\n10' | sortcert prove --poset - --format matrix"), "c relations: 1 < 0\n"));
  CHECK(has(ok("echo '[[1, 2]]' | sortcert prove --poset - --format json"), "c read JSON in UTF-8\n"));
  CHECK(has(ok("printf '\\xb3 < b' | sortcert prove --poset - --encoding latin2"), "c relations: ł < b\n"));
  fails("echo 'a < b' | sortcert prove --poset - --encoding runes", 2, "--encoding takes a name such as UTF-8");
}

TEST_CASE_FIXTURE(Shell, "a file that cannot be read is named") {
  fails("sortcert prove --poset /", 3, "/: Is a directory");
  fails("sortcert prove --poset /dev/zero", 3, "/dev/zero: a poset file may have 1048576 bytes at most");
}

TEST_CASE_FIXTURE(Shell, "each poset of a stream gets its known cost, in order") {
  const std::string costs = SOURCE_DIR "/tests/data/poset-costs.tsv";
  const auto answers = answers_in(ok("tail -n +2 '" + costs + "' | cut -f1 | sortcert prove --poset - --threads 3"));
  REQUIRE(answers.size() == 2450);
  std::ifstream table(costs);
  std::string code;
  std::getline(table, code);
  int line = 0;
  for (const nlohmann::json& answer : answers) {
    std::string extensions;
    int cost = 0;
    table >> code >> extensions >> cost;
    INFO(answer.dump());
    REQUIRE(answer["line"] == ++line);
    REQUIRE(answer["digraph6"] == code);
    REQUIRE(answer["extensions"] == extensions);
    REQUIRE(answer["lower"] == cost);
    REQUIRE(answer["upper"] == cost);
  }
  CHECK(ok("ls").empty());
}

TEST_CASE_FIXTURE(Shell, "one line is a stream only on request") {
  CHECK(ok("printf '# one\\n&AO\\n\\n' | sortcert prove -q --poset -") == "s RESULT S(P) = 0\n");
  CHECK(
      ok("echo '&A?' | sortcert prove --poset - --each") ==
      R"json({"line":1,"digraph6":"&A?","elements":2,"extensions":"2","statement":"S(2) = 1","lower":1,"upper":1})json"
      "\n");
  CHECK(ok("sortcert prove --poset - --each").empty());
  fails("sortcert prove 3 --each", 2, "--each needs --poset FILE");
  fails("printf '&AO\\n&A?' | sortcert estimate --poset -", 3, "line 2: a second digraph");
}

TEST_CASE_FIXTURE(Shell, "a stream may be longer than a file, and saved on Windows") {
  const auto answers =
      answers_in(ok("{ printf '>>digraph6<<&AO\\r\\n'; for i in {1..1100}; do printf '#%01000s\\n'; done; "
                    "printf '&B??\\n'; } | sortcert prove --poset - --comparisons 2"));
  REQUIRE(answers.size() == 2);
  CHECK(answers[1]["line"] == 1102);
  CHECK(answers[1]["statement"] == "S(3) >= 3");
  CHECK(answers[1]["upper"].is_null());
  CHECK(answers_in(ok("printf '&AO\\r\\n&A?\\r\\n' | iconv -t UTF-16 | sortcert prove --poset -")).size() == 2);
}

TEST_CASE_FIXTURE(Shell, "a bad line is named, after the answers before it") {
  const Ran ran = run("printf '&AO\\n\\n&A?\\n&AW\\n&AO\\n' | sortcert prove --poset -");
  CHECK(ran.status == 3);
  CHECK(answers_in(ran.out).size() == 2);
  CHECK(has(ran.err, "standard input: line 4: a cycle: 0 < 1 < 0"));
  fails("printf '&AO\\nCh\\n' | sortcert prove --poset -", 3, "line 2: 'Ch' is not digraph6");
  fails("sortcert prove --poset <(echo '&AO'; cat /dev/zero)", 3, "line 2: a line may have 1048576 bytes at most");
  fails("printf '&AO\\n&A?' | sortcert prove --poset - >/dev/full", 4, "standard output");
}

TEST_CASE_FIXTURE(Shell, "the certificates of a stream go to a folder, and verify") {
  const auto answers = answers_in(ok("printf '&AO\\n&CO??\\n' >two; sortcert prove --poset two -o proofs"));
  REQUIRE(answers.size() == 2);
  CHECK(answers[1]["certificate"] == "proofs/2.cert");
  CHECK(has(ok("sortcheck proofs/2.cert"), "s VERIFIED S(P) = 4\n"));
  fails("sortcert prove --poset two -o two.cert", 2, "-o names a folder");
  fails("sortcert prove --poset two --work-dir w", 2, "--work-dir is for one poset");
}

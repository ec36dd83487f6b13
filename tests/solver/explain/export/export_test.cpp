// sortcert export: its programs are compiled and run. harness.py makes the inputs, from the exported JSON.
#include "format/file.hpp"
#include "tests/support/shell.hpp"

namespace {

using sortcert::format::Certificate;

const std::string kHarness = "'" SOURCE_DIR "/tests/solver/explain/export/harness";
const std::string kPython = "python3 " + kHarness + ".py' ";
const std::string kStrictly = " -Wall -Wextra -pedantic -Wconversion -Wshadow -Werror ";

std::string summary(long inputs, int comparisons) {
  return std::to_string(inputs) + " inputs, at most " + std::to_string(comparisons) + " comparisons\n";
}

class Exported : public Shell {
 public:
  void write(const Certificate& certificate, const std::string& name) const {
    const std::string folder = ok("printf %s \"$PWD\"");
    std::ofstream(folder + "/" + name, std::ios::binary) << sortcert::format::encode(certificate);
  }

  // Leaves sort.c, sort.py, sort.json, and the C program `harness`.
  void load(const std::string& certificate, int elements, const std::string& flags = "") {
    elements_ = std::to_string(elements);
    ok("for file in sort.c sort.py sort.json; do sortcert export '" + certificate + "' --name sort -o $file; done");
    ok("cc -std=c99 -I. " + flags + kStrictly + kHarness + ".c' -o harness");
  }

  void load_archived(const std::string& name, int elements, const std::string& flags = "") {
    load(SOURCE_DIR "/" + name, elements, flags);
  }

  // What both functions say of these inputs. They must agree.
  std::string sorts(const std::string& inputs) const {
    INFO(elements_, " elements, ", inputs);
    std::string in_c = ok(kPython + inputs + " > inputs && ./harness " + elements_ + " < inputs");
    CHECK(ok(kPython + "run < inputs") == in_c);
    return in_c;
  }

  void lint() const {
    ok("cc -std=c99 -fsyntax-only" + kStrictly + "sort.c && c++ -x c++ -fsyntax-only" + kStrictly + "sort.c");
    CHECK(ok("flake8 --isolated sort.py").empty());
    CHECK(has(ok("mypy --strict sort.py"), "Success"));
  }

 private:
  std::string elements_;
};

// S(3) <= 3, as docs/format.md gives it.
Certificate three() {
  const sortcert::format::Strategy strategy = {.budget = 3, .nodes = {{0, 1, 1}, {1, 2, 2}, {0, 2, 0}}};
  return {.start = {.below = {0, 0, 0}, .names = {}}, .refutation = {}, .strategy = strategy};
}

// Twelve elements in a chain from the last to the first, so that there is no step.
Certificate chain_with_hostile_names() {
  Certificate chain = {.start = {}, .refutation = {}, .strategy = sortcert::format::Strategy{}};
  std::string long_name = "x";
  while (long_name.size() < 250) long_name += "\xe9\xa0\x86";
  chain.start.names = {"VERIFIED",
                       "\n#error run\nraise SystemExit(1)\n",
                       "*/ int x = ; /*",
                       "ends with \\",
                       "trigraph ?\?/",
                       "\"\"\" + exit(1) + \"\"\"",
                       "\r\f\x1b[2J \xe2\x80\xae \xe2\x80\xa8",
                       "\xff\xc0\xaf\xed\xa0\x80",
                       "{{steps}} {} %s",
                       "type: ignore # mypy: x coding: utf-7 ",
                       std::string("a\0b", 3),
                       long_name};
  for (int v = 0; v < 12; ++v) chain.start.below.push_back(0xfffU >> (v + 1) << (v + 1));
  return chain;
}

TEST_CASE_FIXTURE(Exported, "the functions sort every order of five items in 7 comparisons, and equal items stably") {
  load_archived("certificates/s05.cert", 5);
  CHECK(has(file("sort.c"), "// sort sorts 5 items with at most 7 comparisons.\n"));
  CHECK(sorts("every") == summary(120, 7));
  CHECK(sorts("ties 300") == summary(300, 7));
  CHECK(ok("python3 -c 'from sort import sort; print(*sort(\"gamer\"))'") == "a e g m r\n");
  fails("python3 -c 'from sort import sort; sort([1])'", 1, "exactly 5 items, not 1");
}

TEST_CASE_FIXTURE(Exported, "a start's relations are stated and used" * doctest::test_suite("slow")) {
  ok("sortcert prove --merge 3 4 -o merge.cert");
  load("merge.cert", 7);
  CHECK(has(file("sort.py"), "#   items[1] <= items[2]\n#   items[3] <= items[4]\n"));
  CHECK(sorts("every") == summary(35, 6));
  CHECK(sorts("ties 300") == summary(300, 6));
}

TEST_CASE_FIXTURE(Exported, "names stay text, and a chain needs no comparison") {
  write(chain_with_hostile_names(), "chain.cert");
  load("chain.cert", 12);
  CHECK(sorts("longest 1") == summary(1, 0));
  CHECK(file("inputs") == "11 10 9 8 7 6 5 4 3 2 1 0\n");
  CHECK(has(file("sort.c"), "//   items[8]  \"{{steps}} {} %s\"\n"));
  CHECK(has(file("sort.json"), "\"ends with \\\\\""));
  CHECK_FALSE(has(ok("cat sort.c sort.py sort.json"), "VERIFIED"));
}

TEST_CASE_FIXTURE(Exported, "the language, the name and the place") {
  write(three(), "s3.cert");
  CHECK(has(ok("sortcert export - --to c < s3.cert"), "\nint sort3(void *items"));
  CHECK(has(ok("sortcert export s3.cert --to python --name merge_it"), "\ndef merge_it("));
  CHECK(ok("sortcert export s3.cert --to json") == ok("sortcert export s3.cert -o a.json >&2 && cat a.json"));
  fails("sortcert export s3.cert", 2, "give --to");
  fails("sortcert export s3.cert --to rust", 2, "c|python|json");
  fails("sortcert export s3.cert --to c -o a.py", 2, "another language");
  fails("sortcert export s3.cert --to c --name 'sort(){}'", 2, "--name must be");
  fails("sortcert export s3.cert --to python --name list", 2, "--name must be");
  fails("sortcert export s3.cert --to c --name sort" + std::string(37, 'x'), 2, "at most 40");
  fails("sortcert export s3.cert --to c -o s3.cert --force", 2, "the input itself");
  fails("sortcert export s3.cert --to c > /dev/full", 4, "No space left");
  fails("echo 'int main;' > mine.c && sortcert export s3.cert -o mine.c", 2, "--force");
  CHECK(file("mine.c") == "int main;\n");
  ok("sortcert export s3.cert -o mine.c --force && sortcert export s3.cert -o mine.c");
}

TEST_CASE_FIXTURE(Exported, "a strategy that is absent or does not sort is not exported") {
  fails("sortcert prove 3 --comparisons 2 -o lower.cert >/dev/null && sortcert export lower.cert --to c", 2,
        "has no strategy");
  Certificate open = three();
  open.strategy->nodes = {{0, 1, 1}, {1, 2, 0}};
  write(open, "open.cert");
  fails("sortcert export open.cert -o sort.c", 1, "neither a chain nor");
  CHECK(ok("ls") == "lower.cert\nopen.cert\n");
}

TEST_SUITE("slow") {
  TEST_CASE_FIXTURE(Exported, "every order of up to 9 items") {
    const int least_comparisons[] = {0, 0, 1, 3, 5, 7, 10, 13, 16, 19};
    long orders = 1;
    for (int n = 1; n <= 9; ++n) {
      orders *= n;
      load_archived("certificates/s0" + std::to_string(n) + ".cert", n);
      CHECK(sorts("every") == summary(orders, least_comparisons[n]));
    }
  }

  TEST_CASE_FIXTURE(Exported, "26 and 46 items, on a million random orders and against an adversary") {
    for (const auto& [n, budget] : {std::pair(26, 90), std::pair(46, 194)}) {
      const std::string elements = std::to_string(n);
      load_archived("certificates/s" + elements + ".cert", n, "-O2");
      CHECK(sorts("longest 200") == summary(200, budget));
      CHECK(ok("./harness " + elements + " 1000000") == summary(1'000'000, budget));
    }
  }

  TEST_CASE_FIXTURE(Exported, "64 elements under the sanitizers, and the linters on the longest lines") {
    load_archived("tests/compatibility/v2/sort64.cert", 64, "-fsanitize=address,undefined -fno-sanitize-recover=all");
    CHECK(sorts("longest 20") == summary(20, 321));
    CHECK(sorts("ties 100").starts_with("100 inputs"));
    ok("sortcert export '" SOURCE_DIR "/tests/compatibility/v2/poset64.cert' -o sort.py --name sort" +
       std::string(36, 'x'));
    lint();
    write(chain_with_hostile_names(), "chain.cert");
    load("chain.cert", 12);
    lint();
  }
}

}  // namespace

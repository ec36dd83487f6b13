// sortcert combine. The checker judges the results.
#include "solver/explain/combine.hpp"

#include "format/file.hpp"
#include "format/statement.hpp"
#include "tests/support/checked.hpp"
#include "tests/support/known.hpp"
#include "tests/support/shell.hpp"

namespace sortcert::test {
namespace {

class Certificates : public Shell {
 public:
  std::string path(const std::string& name) const { return folder_ + "/" + name; }
  format::Certificate read(const std::string& name) const { return format::read(path(name)).certificate; }

  std::string write(const std::string& name, const format::Certificate& certificate) const {
    std::ofstream(path(name), std::ios::binary) << format::encode(certificate);
    return path(name);
  }

  // Makes C.cert for each budget C.
  void prove(const std::string& start, const std::string& budgets) const {
    ok("for c in " + budgets + "; do sortcert prove " + start + " --comparisons $c -o $c.cert; done");
  }

 private:
  std::string folder_ = ok("printf %s \"$PWD\"");
};

TEST_CASE_FIXTURE(Certificates, "the best bounds are kept, in any order of the files") {
  prove("5", "4 6 7");
  format::Certificate loose = read("7.cert");
  loose.strategy->budget = 9;
  write("9.cert", loose);
  CHECK(ok("sortcert combine 4.cert 9.cert -o a.cert -q") == "s RESULT 5 <= S(5) <= 9\n");
  CHECK(ok("sortcert combine 6.cert 4.cert -o b.cert -q") == "s RESULT S(5) >= 7\n");
  CHECK(has(ok("sortcert combine a.cert 7.cert 6.cert -o c.cert"), "from 6.cert\nc the strategy is from 7.cert\n"));
  ok("sortcert combine - 7.cert a.cert -o - < 6.cert | cmp - c.cert");
  CHECK(ok("sortcheck c.cert").ends_with("\ns VERIFIED S(5) = 7\n"));
}

TEST_CASE_FIXTURE(Certificates, "the output may be an input, and names are kept") {
  prove("3", "2 3");
  format::Certificate lower = read("2.cert");
  format::Certificate upper = read("3.cert");
  lower.start.names = {"tea", "milk", "rice"};
  write("lower.cert", lower);
  ok("sortcert combine 3.cert lower.cert -o both.cert");
  CHECK(read("both.cert").start == lower.start);

  upper.start.names = {"x", "y", "z"};
  write("upper.cert", upper);
  ok("sortcert combine lower.cert upper.cert -o ./upper.cert");
  upper.refutation = lower.refutation;
  CHECK(read("upper.cert") == upper);
  CHECK(ok("ls") == "2.cert\n3.cert\nboth.cert\nlower.cert\nupper.cert\n");

  // A better certificate that is no input is not lost either.
  CHECK(has(ok("cp both.cert was && sortcert combine 2.cert lower.cert -o both.cert"), "kept as both.old.cert"));
  ok("cmp was both.old.cert");
}

TEST_CASE_FIXTURE(Certificates, "proofs about one poset in different labels are relabelled") {
  std::mt19937 random(1);
  std::vector<Poset> posets = {Poset::two_chains(4, 9)};  // whose refutation has lemmas
  for (int i = 0; i < 20; ++i) posets.push_back(random_poset(7, 4, random));
  for (const Poset& poset : posets) {
    const format::Certificate whole = sortcert::prove(poset, searching(Search::kForward)).certificate;
    format::Certificate other = sortcert::prove(relabelled(poset, random), searching(Search::kForward)).certificate;
    other.strategy->budget += 1;
    const format::Certificate upper = {.start = whole.start, .refutation = {}, .strategy = whole.strategy};
    const std::vector<std::string> paths = {write("upper.cert", upper), write("other.cert", other)};

    const format::Certificate forth = explain::combine(paths).certificate;
    const format::Certificate back = explain::combine({paths[1], paths[0]}).certificate;
    CHECK(forth.start == whole.start);
    CHECK(back.start == other.start);
    CHECK(checked(forth) == format::statement_of(whole).text());
    CHECK(checked(back) == format::statement_of(whole).text());
  }
}

TEST_CASE_FIXTURE(Certificates, "another start is refused by name, and the output is left alone") {
  const auto start = [&](const std::string& name, const std::vector<std::uint64_t>& below) {
    write(name, sortcert::prove(Poset::from_below(below), searching()).certificate);
  };
  start("three.cert", {0, 0, 0});
  start("four.cert", {0, 0, 0, 0});
  start("up.cert", {0, 1, 1, 0});
  start("down.cert", {6, 0, 0, 0});
  start("pairs.cert", {0, 1, 0, 4});
  const std::string before = file("up.cert");
  fails("sortcert combine three.cert four.cert -o up.cert", 3,
        "four.cert has another start than three.cert: 4 unrelated elements, against 3 unrelated elements");
  fails("sortcert combine up.cert four.cert -o up.cert", 3, "against 4 elements with 2 related pairs");
  fails("sortcert combine up.cert pairs.cert -o up.cert", 3, "no relabelling turns one into the other");
  fails("sortcert combine up.cert down.cert -o up.cert", 3, "upside down");
  fails("sortcert combine up.cert absent.cert -o up.cert", 3, "absent.cert");
  fails("sortcert combine - - -o up.cert", 2, "only one certificate");
  fails("sortcert combine up.cert up.cert", 2, "--output");
  CHECK(file("up.cert") == before);
}

TEST_CASE_FIXTURE(Certificates, "contradictory bounds and a misshapen proof are refused by name") {
  prove("3", "2 3");
  format::Certificate lie = read("2.cert");
  lie.refutation->budget = 3;
  lie.refutation->obligations = {0, 0, 0, 1};
  write("lie.cert", lie);
  fails("sortcert combine 2.cert lie.cert 3.cert -o c.cert", 1,
        "lie.cert claims S(3) > 3, and 3.cert claims S(3) <= 3");
  lie = read("3.cert");
  lie.strategy->budget = 2;
  write("short.cert", lie);
  fails("sortcert combine 3.cert short.cert -o c.cert", 1, "short.cert: the strategy is wrong at node");
  CHECK_FALSE(has(ok("ls"), "c.cert"));
}

}  // namespace
}  // namespace sortcert::test

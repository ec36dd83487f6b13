// What the commands print and write when all goes well.
#include <nlohmann/json.hpp>

#include "solver/cli/progress.hpp"
#include "tests/support/shell.hpp"

using nlohmann::json;
using namespace sortcert::cli;

TEST_CASE_FIXTURE(Shell, "prove states what the checker then verifies") {
  ok("printf 'a < b < c; d < b\\ne\\n' > pets.txt");
  for (const auto& [arguments, certificate, statement] : std::initializer_list<std::array<std::string, 3>>{
           {"1", "s1.cert", "S(1) = 0"},
           {"2", "s2.cert", "S(2) = 1"},
           {"010", "s10.cert", "S(10) = 22"},
           {"5 --comparisons 6", "s5.cert", "S(5) >= 7"},
           {"5 --comparisons 7 --search forward", "s5.cert", "S(5) <= 7"},
           {"5 --comparisons 5 --both-bounds", "s5.cert", "6 <= S(5) <= 7"},
           {"6 --search backward --threads 1 --memory 1.5GiB --output=six", "six", "S(6) = 10"},
           {"--merge 5 9", "merge-5-9.cert", "S(P) = 12"},
           {"--poset pets.txt", "pets.cert", "S(P) = 4"},
           {"--poset - < pets.txt", "poset.cert", "S(P) = 4"},
       }) {
    CHECK(ok("sortcert prove --quiet " + arguments) == "s RESULT " + statement + "\n");
    CHECK(file(".err").empty());
    CHECK(ok("sortcheck " + certificate).ends_with("s VERIFIED " + statement + "\n"));
  }
}

TEST_CASE_FIXTURE(Shell, "the poset that was read is echoed, and its names are kept as text") {
  const std::string out =
      ok("printf 'upper;lower\\nNew York;b\\nb;c\\nNew York;c\\ns VERIFIED;c\\n' | sortcert prove --poset -");
  CHECK(
      has(out, "c read a table in UTF-8\nc line 1 is the header: 'lower' < 'upper'\nc elements: b, \"New York\", c, "));
  CHECK(has(out, "c 4 elements, 3 relations (4 with those implied), 3 linear extensions\n"));
  CHECK_FALSE(has(out, "VERIFIED"));
  CHECK(has(ok("sortcert inspect poset.cert --dot 0"), "New York"));
  CHECK(has(ok("sortcert prove 3 -o $'\\e[2J\\ns x'"), "c wrote \\x1b[2J"));
  CHECK(ok("echo 'cats,dogs;1,2' | tr ';' '\\n' | sortcert prove -q --poset - --header 0") == "s RESULT S(P) = 3\n");
  CHECK(ok("echo 'a, b' | sortcert prove -q --poset - --format relations") == "s RESULT S(2) = 1\n");
}

TEST_CASE_FIXTURE(Shell, "with -o - the certificate alone goes to standard output") {
  ok("sortcert prove 7");
  for (const std::string target : {"-", "/dev/stdout"}) {
    const Ran ran = run("sortcert prove 7 -o " + target);
    CHECK(ran.out == file("s7.cert"));
    CHECK(ran.err.ends_with("s RESULT S(7) = 13\n"));
  }
  CHECK(json::parse(run("sortcert prove 7 -o - --json --quiet").err)["sha256"].is_null());
}

TEST_CASE_FIXTURE(Shell, "--json has the figures of each level, and progress has a row for each") {
  const json result = json::parse(ok("sortcert prove 12 --comparisons 29 --band 0.95 --full-layers 3 --json"));
  const std::string progress = file(".err");
  CHECK(has(progress, progress_heading() + "\n"));
  CHECK(has(progress, "c  29 backward     9"));
  CHECK_FALSE(has(progress, "\r"));
  CHECK(result["statement"] == "S(12) >= 30");
  CHECK(result["upper"].is_null());
  CHECK(result["start"]["extensions"] == "479001600");
  CHECK(result["attempts"][0]["band"] == "0.95");
  CHECK(result["attempts"][0]["levels"][9]["remaining"] == 9);
  CHECK(result["attempts"][0]["levels"][9]["layer"] == 1442);
  CHECK(result["bytes"] == file("s12.cert").size());
  CHECK(result["sha256"] == ok("sha256sum s12.cert").substr(0, 64));
}

// Release 4d535b2 was stopped in the layers. Today's choice is another band, with a taper.
TEST_CASE_FIXTURE(Shell,
                  "a work directory of the first release keeps the plan that it chose" * doctest::test_suite("slow")) {
  ok("tar xf '" SOURCE_DIR "/tests/solver/cli/released-default-plan.tar.gz'");
  const std::string text = ok("sortcert prove 13 --comparisons 33 --work-dir unplanned.work -o old.cert");
  CHECK(has(text, "c resumed from"));
  CHECK(has(text, "(--band 0.89 --full-layers 4)"));
  CHECK(ok("sortcheck old.cert").ends_with("s VERIFIED S(13) >= 34\n"));
}

TEST_CASE_FIXTURE(Shell, "a taper is shown, and needs a band") {
  const std::string plan = "--band 0.95 --full-layers 2 --taper 6";
  CHECK(has(ok("sortcert prove --merge 4 9 " + plan), "(" + plan + ")"));
  CHECK(ok("sortcheck merge-4-9.cert").ends_with("s VERIFIED S(P) = 11\n"));
  CHECK(json::parse(ok("sortcert estimate 12 --band 0.95 --taper 6 --json"))["taper"] == 6);
  fails("sortcert prove 12 --taper 6", 2, "a taper needs a band");
}

// Release 4d535b2 refuted 10 and was stopped in the sweep for 11.
TEST_CASE_FIXTURE(Shell, "a work directory of the first release resumes where it stopped") {
  ok("tar xf '" SOURCE_DIR "/tests/solver/cli/released-work-dir.tar.gz'");
  CHECK(has(ok("sortcert prove --merge 4 9 --band 0.95 --full-layers 2 --work-dir released.work"), "c resumed from"));
  CHECK(has(file(".err"), " 11  forward     7 "));
  CHECK_FALSE(has(file(".err"), " 11  forward     8 "));
  CHECK_FALSE(has(file(".err"), "backward"));
  CHECK(ok("sortcheck merge-4-9.cert").ends_with("s VERIFIED S(P) = 11\n"));
}

TEST_CASE_FIXTURE(Shell, "estimate predicts, and writes nothing") {
  const std::string text = ok("sortcert estimate 12 --band 0.95 --full-layers 3");
  CHECK(has(text, "Estimate for 29 comparisons (--band 0.95 --full-layers 3)\n"));
  CHECK(has(text, "time to check"));
  const std::string on_nodes = "sortcert estimate 12 --band 0.95 --full-layers 3 --nodes 4 --threads 3";
  CHECK(has(ok(on_nodes), "A model for 4 nodes of 3 threads"));
  CHECK(json::parse(ok(on_nodes + " --json"))["cluster"]["tree_fits"] == true);
  const json result = json::parse(ok("sortcert estimate 12 --band 0.95 --full-layers 3 --json"));
  CHECK(result["comparisons"] == 29);
  CHECK(result["levels"][9]["layer"] > 0);
  CHECK(result["prove_seconds"] > 0);
  CHECK(ok("ls").empty());
}

TEST_CASE_FIXTURE(Shell, "the explaining tools get their options") {
  ok("sortcert prove 3");
  CHECK(has(ok("sortcert inspect s3.cert"), "S(3) = 3"));
  CHECK(json::parse(ok("sortcert inspect - --json < s3.cert")).is_object());
  CHECK(has(ok("sortcert inspect s3.cert --dot 1 --tree strategy"), "->"));
  CHECK(has(ok("sortcert report s3.cert --nodes 5 -o -"), "<html"));
  CHECK(has(ok("sortcert play s3.cert tea coffee juice"), "tea"));
  CHECK(has(ok("sortcheck s3.cert > log && sortcert archive s3.cert --log log -o b.tar && tar tf b.tar"), ".cert\n"));
  fails("sortcert report s3.cert -o log", 2, "log");
  CHECK(has(ok("sortcert report s3.cert -o log --force && cat log"), "<html"));
}

TEST_CASE_FIXTURE(Shell, "help, man page, completion and docs know every option") {
  CHECK(has(ok("sortcert --version"), "\ncertificate format 2\n"));
  CHECK(has(ok("sortcert --version"), "\nzstd 1."));
  const std::string manual = ok("sortcert manual | sed 's/\\\\-/-/g'");
  const std::string usage = ok("cat '" SOURCE_DIR "'/docs/*.md");
  const auto complete = [&](const std::string& words) {
    return ok("source <(sortcert completion); COMP_WORDS=(sortcert " + words +
              "); COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); "
              "_sortcert sortcert \"${COMP_WORDS[-1]}\" \"${COMP_WORDS[-2]}\"; echo \"${COMPREPLY[@]}\"");
  };
  for (const std::string command : {"prove", "estimate", "combine", "inspect", "report", "play", "export", "archive"}) {
    CHECK(has(ok("sortcert --help"), "  " + command + " "));
    const std::string help = ok("sortcert " + command + " --help");
    CHECK(has(help, "Examples:\n"));
    std::istringstream flags(complete(command + " --"));
    int count = 0;
    for (std::string flag; flags >> flag; ++count) {
      CHECK_MESSAGE((has(help, flag) && has(manual, flag) && has(usage, flag)), command, " ", flag);
    }
    CHECK(count >= 4);
  }
  CHECK(complete("pr") == "prove\n");
  CHECK(complete("prove --search b") == "bidirectional backward\n");
  ok("touch one.cert");
  CHECK(complete("inspect on") == "one.cert\n");
}

TEST_CASE("the bar and the rows") {
  const sortcert::Progress progress{.budget = 37,
                                    .phase = sortcert::Phase::kBackward,
                                    .level = 12,
                                    .done = 500,
                                    .total = 2000,
                                    .seconds = 2,
                                    .seconds_left = 185,
                                    .memory = 1 << 20};
  CHECK(progress_activity(progress).text() == "backward 12 [####            ]  25%  3 min 05 s left  250/s  1.00 MiB");
  sortcert::Progress resumed = progress;
  resumed.earlier = 400;
  CHECK(progress_activity(resumed).text() == "backward 12 [####            ]  25%  3 min 05 s left  50/s  1.00 MiB");
  CHECK(progress_row(progress).size() == progress_heading().size());
}

// Nothing is lost, and limits hold: old certificates, stops, time limits and memory.
#include <sys/resource.h>

#include <nlohmann/json.hpp>

#include "tests/support/shell.hpp"

using nlohmann::json;

namespace {

const std::string kPairs = "for i in $(seq 16); do echo \"a$i < b$i\"; done >pairs; ";
const std::string kFan = "for i in $(seq 22); do echo \"r < a$i < t\"; done >fan; ";

struct Metered : Shell {
  struct Use {
    int status;
    double mebibytes;  // resident, at the peak
  };

  static Use use_of(pid_t child) {
    int status = 0;
    rusage usage{};
    REQUIRE(wait4(child, &status, 0, &usage) == child);
    return {.status = WIFSIGNALED(status) ? -WTERMSIG(status) : WEXITSTATUS(status),
            .mebibytes = static_cast<double>(usage.ru_maxrss) / 1024};
  }

  // The kernel refuses the process more data than a tenth over its budget.
  Use capped(const std::string& arguments, long mebibytes) const {
    const Use use =
        use_of(start("TMPDIR=. exec prlimit --data=" + std::to_string((mebibytes << 20) / 10 * 11) +
                     " sortcert prove -q --threads 1 --memory " + std::to_string(mebibytes) + "M " + arguments));
    CHECK_MESSAGE(use.mebibytes <= 1.1 * static_cast<double>(mebibytes), arguments);
    return use;
  }

  [[nodiscard]] long advised() const {
    const std::string message = file(".err");
    const std::string advice = "give --memory ";
    REQUIRE_MESSAGE(has(message, "is too small"), message);
    return std::stol(message.substr(message.rfind(advice) + advice.size()));
  }
};

}  // namespace

TEST_CASE_FIXTURE(Shell, "a certificate that the new one does not imply is kept under another name") {
  ok("sortcert prove 12; cp s12.cert whole");
  CHECK(has(ok("sortcert prove 12 --comparisons 30"), "c s12.cert stated S(12) = 30, and is kept as s12.old.cert\n"));
  CHECK(file("s12.old.cert") == file("whole"));
  ok("sortcert prove 12");  // which implies S(12) <= 30
  CHECK(json::parse(ok("sortcert prove 12 --comparisons 30 --json"))["kept"] == "s12.old.cert");
  CHECK(ok("ls") == "s12.cert\ns12.old.cert\nwhole\n");

  // The same words about another poset imply nothing.
  ok("sortcert prove --merge 1 4 -o s12.cert; sortcert prove --merge 1 5 -o s12.cert");
  ok("sortcert prove 3 -o s12.cert --force");
  CHECK(ok("LC_ALL=C ls") == "s12.cert\ns12.old-2.cert\ns12.old-3.cert\ns12.old.cert\nwhole\n");
  CHECK(ok("sortcheck s12.old-3.cert --expect 'M(1,4) = 3'").ends_with("VERIFIED S(P) = 3\n"));
}

TEST_CASE_FIXTURE(Shell, "a time limit gives the best bounds, which never replace a better certificate") {
  const std::string hurried = "sortcert prove 14 --time-limit 0.01s";
  const std::string out = ok(hurried);
  CHECK(
      has(out,
          "c not sortable in 36, by counting: S(14) >= 37\nc sortable in 38, by merge insertion: 37 <= S(14) <= 38\n"));
  CHECK(out.ends_with("s RESULT 37 <= S(14) <= 38\n"));
  CHECK(ok("sortcheck s14.cert").ends_with("s VERIFIED 37 <= S(14) <= 38\n"));

  ok("cp '" SOURCE_DIR "/certificates/s14.cert' .");
  const std::string whole = file("s14.cert");
  const json result = json::parse(ok(hurried + " --force --json"));
  CHECK(result["cut_short"] == true);
  CHECK(result["certificate"] == "s14.partial.cert");
  CHECK(file("s14.cert") == whole);
  CHECK(ok("sortcheck s14.partial.cert").ends_with("s VERIFIED 37 <= S(14) <= 38\n"));
}

TEST_CASE_FIXTURE(Shell, "of many posets, each has the time limit") {
  // Antichains of 15 and of 3, in digraph6.
  const std::string posets = "printf '&N" + std::string(38, '?') + "\\n&B??\\n' | ";
  const std::string out = ok(posets + "sortcert prove --poset - --threads 1 --time-limit 0.05s");
  CHECK(has(out, "41 <= S(15) <= 42"));
  CHECK(has(out, "S(3) = 3"));
}

TEST_CASE_FIXTURE(Shell, "a proof that cannot be written is kept in the temporary directory") {
  fails("mkdir tmp; TMPDIR=tmp sortcert prove 12 -o /dev/full", 4,
        "No space left on device; the certificate of S(12) = 30 is kept as tmp/");
  CHECK(ok("sortcheck tmp/*.cert").ends_with("s VERIFIED S(12) = 30\n"));
}

TEST_CASE_FIXTURE(Shell, "a reader of the comments that goes away costs no proof") {
  fails("sortcert prove 13 --band 0.9 --full-layers 5 | head -1", 4, "cannot write standard output");
  CHECK(file("s13.cert") == ok("cat '" SOURCE_DIR "/certificates/s13.cert'"));
}

TEST_CASE_FIXTURE(Shell, "the certificate may go into a new work directory, or through a descriptor into a pipe") {
  for (const std::string line : {"c wrote w/s.cert", "c resumed from w"}) {
    CHECK(has(ok("sortcert prove 12 --work-dir w -o w/s.cert"), line));
  }
  CHECK(ok("sortcert prove 12 -o /dev/fd/1 | cat") == file("w/s.cert"));
}

TEST_CASE_FIXTURE(Shell, "a work directory that cannot be opened is not called damaged") {
  ok("tar xf '" SOURCE_DIR "/tests/solver/cli/released-work-dir.tar.gz'; cp -r released.work before");
  const std::string prove = "sortcert prove --merge 4 9 --band 0.95 --full-layers 2 --work-dir released.work";
  fails("prlimit --nofile=12 " + prove, 4, "Too many open files");
  CHECK_FALSE(has(file(".err"), "damaged"));
  ok("diff -r before released.work");
  // A link to itself cannot be opened even by root.
  for (const std::string name : {"$(ls | head -1)", "sortcert.manifest"}) {
    const Ran ran = run("(cd released.work; name=" + name + "; rm $name; ln -s $name $name); " + prove);
    CHECK(has(ran.err, "Too many levels of symbolic links"));
    CHECK_FALSE(has(ran.err, "damaged"));
  }
}

TEST_CASE_FIXTURE(Shell, "counting refutes at once on a fence of 32") {
  ok("for i in $(seq 0 15); do echo \"a$i < b$i\"; ((i == 0)) || echo \"a$i < b$((i - 1))\"; done >fence");
  // The Euler number E(32).
  CHECK(has(ok("prlimit --cpu=2 sortcert prove --poset fence --comparisons 0"),
            "177,519,391,579,539,289,436,664,789,665"));
  CHECK(ok("sortcheck fence.cert").ends_with("s VERIFIED S(P) >= 1\n"));
}

TEST_CASE_FIXTURE(Shell, "no strategy past 32 elements is status 5") {
  fails("sortcert prove --merge 2 40 --comparisons 10", 5,
        "no strategy with 10 comparisons was found, which proves nothing");
  fails("sortcert prove 40 --comparisons 100", 5, "counting needs 160");
  CHECK(ok("ls").empty());
}

TEST_CASE_FIXTURE(Shell, "a start that no memory would fit gets its best bounds, and advice that works") {
  ok("for i in $(seq 30); do echo \"r < a$i < t\"; done >fan");
  for (const std::string command : {"prove", "estimate"}) {
    fails("sortcert " + command + " --poset fan --search forward --memory 64M", 4,
          "down-sets; prove with --time-limit");
  }
  const Ran ran = run("sortcert prove --poset fan --time-limit 0.2s");
  CHECK(ran.status == 0);
  CHECK(has(ran.out, "s RESULT 108 <= S(P) <= 11"));
  CHECK(has(ran.err, "warning: sortcheck may need "));
}

TEST_CASE_FIXTURE(Shell, "a stop is heeded on symmetric and on wide posets" * doctest::test_suite("slow")) {
  ok(kPairs + kFan);
  // Unstopped, none of these would end within the kernel's limit.
  for (const std::string arguments : {"--poset pairs", "--poset fan", "--poset fan --search forward"}) {
    const std::string result = ok("prlimit --cpu=60 sortcert prove --threads 1 --time-limit 1s --json " + arguments);
    CHECK_MESSAGE(json::parse(result)["cut_short"] == true, arguments);
  }
}

// The sanitizers take memory of their own.
#ifndef SANITIZED
TEST_CASE_FIXTURE(Shell, "prove gives the warnings of estimate before it searches") {
  const std::string arguments = " 14 --search forward --memory 24M";
  const std::string warning = "warning: the search of 37 comparisons is predicted to pass the memory budget";
  CHECK(has(run("sortcert estimate" + arguments).err, warning));
  const pid_t search = start("exec sortcert prove" + arguments);
  await(search, warning);
  kill(search, SIGTERM);
  const Ran ran = finish(search);
  CHECK(has(ran.err, warning));
  CHECK(has(ran.out, "c to refute 37 should take "));
}

TEST_CASE_FIXTURE(Shell, "the bounds that were searched for outlast a lack of memory" * doctest::test_suite("slow")) {
  fails("mkdir tmp; TMPDIR=tmp sortcert prove --merge 8 13 --search forward --threads 1 --memory 24M", 4,
        " is kept as tmp/");
  CHECK(has(ok("sortcheck tmp/*.cert --expect 'M(8,13) >= 19'"), "VERIFIED"));
}

TEST_CASE_FIXTURE(Shell, "a budget below the program's own size is named as the cause") {
  CHECK(has(run("sortcert prove 5 --memory 1M").err, "warning: the program itself takes "));
  fails("sortcert prove 64 --memory 1M --time-limit 10s", 4, "is too small");
  const std::string guided = "sortcert prove 46 --comparisons 194 --memory 1M";
  fails(guided, 4, "is too small for the guided search");
  fails(guided, 4, "warning: the guided search of 194 comparisons needs more than its share of --memory");
}

TEST_CASE_FIXTURE(Metered, "--memory bounds the process, and its advice works" * doctest::test_suite("slow")) {
  ok(kFan);
  CHECK(capped("--poset fan", 32).status == 4);
  CHECK(capped("--poset fan --time-limit 3s", advised()).status == 0);
  CHECK(file(".err").empty());

  // The memo of the depth-first search, and then the guided search.
  CHECK(capped("--merge 7 12 --search forward", 32).status == 4);
  CHECK(capped("--merge 7 12 --search forward", advised()).status == 0);
  CHECK(capped("46 --comparisons 194", 16).status == 4);
  CHECK(capped("46 --comparisons 194", advised()).status == 0);

  // By spilling. A cap would count the threads' unused stacks.
  const Use threads = use_of(start("exec sortcert prove 13 --search forward --threads 4 --memory 32M"));
  CHECK(threads.status == 0);
  CHECK(threads.mebibytes <= 1.1 * 32);

  fails("sortcert prove 12 --memory 4", 4, "the memory budget of 4 B is too small");
  CHECK(capped("12", advised()).status == 0);
}
#endif

#include "tests/mpi/ranks.hpp"

namespace {

// Both have layers, a sweep, a repair and a tree. The second runs long enough to be caught.
const std::string kSmall = "prove 13 --band 0.9 --full-layers 5 ", kLonger = "prove 13 --band 0.93 --full-layers 4 ";
const std::string kTiny = "prove 12 --band 0.95 --full-layers 3 ";

// Holds the certificate and the check's figures against those of the plain programs, and returns the figures.
std::string compare(const Shell& shell, int count, const std::string& prove, const std::string& flags) {
  INFO(count, " ranks: ", prove, flags);
  const std::string plain = shell.ok("sortcert " + prove + "-o plain --quiet");
  CHECK(shell.ok(on(count, "sortcert-mpi " + prove + "-o shared --quiet " + flags)) == plain);
  CHECK(shell.file("shared") == shell.file("plain"));
  std::string figures = shell.ok(on(count, "sortcheck-mpi shared --json " + flags) + kFigures);
  CHECK(has(figures, "VERIFIED"));
  CHECK(figures == shell.ok("sortcheck plain --json" + kFigures));
  return figures;
}

void check_stopped(const Ran& ran) {
  INFO(ran.out, ran.err);
  CHECK(ran.status == 128 + SIGTERM);
  CHECK(count_of(ran.err, "sortcert: ") == 1);
  CHECK(has(ran.err, "sortcert: stopped; to resume, run the same command again"));
  CHECK(count_of(ran.out, "s RESULT 33 <= S(13) <= 34\n") == 1);
}

}  // namespace

TEST_CASE("any number of ranks gives the bytes, the layers and the obligations of the plain programs") {
  const Shell shell;
  CHECK(has(compare(shell, 1, kTiny, ""), "S(12) = 30"));
  CHECK(has(compare(shell, 2, kSmall, "--threads 2"), "S(13) = 34"));
  CHECK(has(compare(shell, 3, "prove --merge 2 23 --search forward ", ""), "S(P) = 9"));  // keys of five words
  CHECK(has(compare(shell, 5, "prove --merge 5 9 --band 0.8 --full-layers 3 ", ""), "S(P) = 12"));
}

TEST_CASE("the start and the certificate may come from standard input, and the certificate may go to standard output") {
  const Shell shell;
  shell.ok("echo 'a < b; a < c; d < c; e' >p; sortcert prove --poset p -o plain");
  shell.ok(on(3, "sortcert-mpi prove --poset - -o - <p >shared"));
  CHECK(shell.file("shared") == shell.file("plain"));
  const std::string out = shell.ok(on(3, "sortcheck-mpi - <shared"));
  CHECK(out.ends_with("\ns VERIFIED S(P) = 5\n"));
  CHECK(count_of(out, "VERIFIED") == 1);
}

TEST_CASE("parcels larger than a round arrive whole") {
  const Shell shell;
  const std::string prove = kTiny + "--quiet -o ";
  shell.ok("sortcert " + prove + "plain");
  // The slices, of 33 bytes, cut through words.
  const std::string small_rounds = "export SORTCERT_MPI_ROUND=100 SORTCERT_MPI_FIGURES=1; ";
  for (const std::string& command : {"sortcert-mpi " + prove + "shared", std::string("sortcheck-mpi shared --quiet")}) {
    const Ran ran = shell.run(small_rounds + on(3, command));
    CHECK(ran.out.ends_with(" S(12) = 30\n"));
    long sent = 0, exchanges = 0, rounds = 0;
    const std::string line = ran.err.substr(ran.err.find("c rank 1 of 3"));
    const char* form = "c rank 1 of 3: sent %ld bytes in %ld exchanges and %ld rounds";
    REQUIRE(std::sscanf(line.c_str(), form, &sent, &exchanges, &rounds) == 3);
    CHECK(rounds > exchanges);
    CHECK(sent <= 2 * 64 * exchanges + 2 * 33 * rounds);  // to each other rank, a header of up to 64 bytes, and slices
  }
  CHECK(shell.file("shared") == shell.file("plain"));
  check_failure(shell.run("SORTCERT_MPI_ROUND=2147483648 " + on(2, "sortcheck-mpi plain")), 2, "from 1 to 1073741824");
}

TEST_CASE("a failure on one rank ends them all, with one message and its status") {
  const Shell shell;
  const auto pair = [&](const std::string& first, const std::string& second) {
    return shell.run(kMpirun + ranks(2, first) + " : " + second);
  };
  const std::string prove = "sortcert-mpi " + kSmall;
  check_failure(pair(prove, "-n 1 " + prove + "--memory 100K"), 4, "sortcert: rank 2: the memory budget");
  check_failure(shell.run(on(3, prove + "-o missing/c")), 4, "sortcert: cannot create missing/c");
  check_failure(shell.run(on(3, "sortcert-mpi prove 99")), 2, "sortcert: ");
}

TEST_CASE("a proof resumes after SIGTERM and SIGKILL, on other numbers of ranks") {
  const Shell shell;
  const std::string prove = "sortcert-mpi " + kLonger + "-o shared --work-dir w";
  check_stopped(interrupt(shell, on(3, prove), "backward     7", SIGTERM, {0, 1, 2}));
  const Ran killed = interrupt(shell, on(3, prove), "forward    25", SIGKILL, {1});
  check_failure(killed, 128 + SIGKILL, "");
  CHECK_FALSE(has(killed.err, "backward     6"));
  check_stopped(interrupt(shell, on(2, prove), "forward    20", SIGTERM, {1}));
  const Ran last = shell.run(on(5, prove));
  CHECK(has(last.out, "c resumed from w\n"));
  CHECK_FALSE(has(last.err, "forward    21"));
  shell.ok("sortcert " + kLonger + "-o plain; cmp plain shared");
}

TEST_CASE("ranks agree on a guided strategy, on a time limit, and on finding nothing") {
  const Shell shell;
  const std::string guided = "prove 46 --comparisons 194 --json -q -o ";
  CHECK(has(shell.ok(on(2, "sortcert-mpi " + guided + "shared --work-dir w")), "guided search"));
  shell.ok("sortcert " + guided + "plain; cmp plain shared");
  CHECK(shell.ok(on(3, "sortcert-mpi prove 15 --time-limit 0.3s")).ends_with("s RESULT 41 <= S(15) <= 42\n"));
  check_failure(shell.run(on(2, "sortcert-mpi prove --merge 2 40 --comparisons 10")), 5, "no strategy");
}

TEST_CASE("the plain programs do not link MPI") {
  const Shell shell;
  CHECK(has(shell.ok("ldd \"$(which sortcheck-mpi)\""), "libmpi"));
  CHECK_FALSE(has(shell.ok("ldd \"$(which sortcert)\" \"$(which sortcheck)\""), "libmpi"));
}

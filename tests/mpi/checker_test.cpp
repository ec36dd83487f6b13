// sortcheck-mpi under the real mpirun.
#include <functional>

#include "format/file.hpp"
#include "runtime/files.hpp"
#include "tests/mpi/ranks.hpp"

namespace format = sortcert::format;

namespace {

const std::string kSizes = " | grep -E '^(c layer|c obligations|s) '";

}  // namespace

TEST_CASE("a wrong proof is rejected once, whichever rank finds the fault") {
  const Shell shell;
  const std::string folder = shell.ok("cp '" SOURCE_DIR "/tests/compatibility/v1/layers.cert' good; printf %s $PWD");
  const auto rejects = [&](int count, const std::string& rule, const std::function<void(format::Certificate&)>& spoil) {
    format::Certificate certificate = format::read(folder + "/good").certificate;
    spoil(certificate);
    sortcert::runtime::replace_file(folder + "/bad", format::encode(certificate));
    CHECK(shell.run("sortcheck bad").status == 1);
    check_failure(shell.run(on(count, "sortcheck-mpi bad --work-dir w")), 1, "sortcheck: " + rule);
    CHECK(shell.ok("mkdir -p w; ls -A w").empty());
  };
  rejects(1, "strategy rule", [](auto& c) { c.strategy = {.budget = 30, .nodes = {}}; });
  rejects(2, "layer rule, level 4: the layer has more", [](auto& c) { --c.refutation->layers[4].size; });
  rejects(3, "layer rule, level 4: the layer has", [](auto& c) { ++c.refutation->layers[4].size; });
  rejects(2, "bound rule", [](auto& c) { c.refutation->obligations[c.refutation->budget - 2] = 0; });
  // Only the owner of one class sees that S(2) is not above 1, and the owner changes with the number of ranks.
  for (const int count : {2, 3}) {
    rejects(count, "obligation rule, level 1", [](auto& c) { c = {{{0, 0}, {}}, {{1, {}, {9, 9}, {}}}, {}}; });
  }
  check_failure(shell.run(on(2, "sortcheck-mpi good --expect 'S(12) = 29'")), 1, "does not imply");
  check_failure(shell.run("head -c 100 good >cut; " + on(3, "sortcheck-mpi cut")), 3, "cut");
}

// The certificate has some 78,000 nodes, so its lemmas are dealt out in several batches.
TEST_CASE("a fault at the end of the tree, which rank 0 alone has, is rejected by all") {
  const Shell shell;
  format::Certificate certificate = format::read(SOURCE_DIR "/certificates/s14.cert").certificate;
  certificate.refutation->nodes.push_back({.u = 0, .v = 0, .shape = 2});
  sortcert::runtime::replace_file(shell.ok("printf %s $PWD/bad"), format::encode(certificate));
  check_failure(shell.run(on(3, "sortcheck-mpi bad")), 1, "0:0 is not a comparison");
}

TEST_CASE("ranks of several threads find the same sets, in batches as small as a tight budget makes them") {
  const Shell shell;
  const std::string check = " '" SOURCE_DIR "/certificates/s13.cert' --threads 3 --memory 40M";
  CHECK(shell.ok(on(3, "sortcheck-mpi" + check) + kSizes) == shell.ok("sortcheck" + check + kSizes));
}

TEST_CASE("ranks that differ in their directory or their build are refused") {
  const Shell shell;
  const auto pair = [&](const std::string& first, const std::string& second) {
    return shell.run(kMpirun + ranks(2, first) + " : " + second);
  };
  shell.ok("cp '" SOURCE_DIR "/certificates/s05.cert' c");
  shell.ok("mkdir elsewhere; { cat \"$(which sortcheck-mpi)\"; echo; } >other; chmod +x other");
  const std::string check = "sortcheck-mpi c --work-dir w";
  check_failure(pair(check, "-n 1 -wdir elsewhere " + check), 3, "rank 2: the work directory w is not the one");
  check_failure(pair(check, "-n 1 ./other"), 2, "rank 2 runs another build");
  CHECK(count_of(shell.ok(on(2, "sortcheck-mpi --version")), "sortcheck ") == 1);
}

TEST_CASE("a check resumes after SIGTERM and SIGKILL, on other numbers of ranks, and refuses a damaged share") {
  const Shell shell;
  shell.ok("cp '" SOURCE_DIR "/certificates/s13.cert' c");
  const std::string check = "sortcheck-mpi c --work-dir w --threads 1 ", advice = "the same command resumes from w";
  check_failure(interrupt(shell, on(3, check), "layer       level   9", SIGTERM, {2}), 128 + SIGTERM, advice);
  CHECK(has(shell.file("w/state"), "tally layer9 "));

  shell.ok("cp -r w kept; printf x | dd of=w/layer8.1of3.keys bs=1 seek=40 conv=notrunc; cp -r w damaged");
  check_failure(shell.run(on(2, check)), 3, "rank 1: the work directory is damaged: w/layer8.1of3.keys fails");
  shell.ok("diff -r w damaged && rm -r w && mv kept w");

  // With a save after each chunk, the kill falls inside a level.
  const pid_t child = shell.start(on(2, check + "--save-every 0"));
  shell.await(child, "layer       level   9");
  for (int i = 0; i < 20'000 && !has(shell.file("w/state"), "share spilled"); ++i) usleep(1000);
  kill(std::stoi(shell.file("pid1")), SIGKILL);
  check_failure(shell.finish(child), 128 + SIGKILL, "");

  check_failure(interrupt(shell, on(5, check), "obligations level  17", SIGTERM, {0, 1, 2, 3, 4}), 128 + SIGTERM,
                advice);
  // This budget holds only by spilling.
  const std::string tight = "--threads 1 --memory 25.5M";
  const std::string last = shell.ok(on(2, "sortcheck-mpi c --work-dir w " + tight) + " | tee out" + kSizes);
  CHECK(last == shell.ok("sortcheck c" + kSizes));
  CHECK(has(shell.file("out"), "\nc resumed: "));
  CHECK(shell.ok("ls -A w").empty());
  check_failure(shell.run(on(2, "sortcheck-mpi c " + tight)), 4, "out of memory, with a budget of 25M");
}

TEST_CASE("ranks take up the work directories of release 1.0.0") {
  const Shell shell;
  if (!has(shell.ok("sortcheck --version"), "nauty 2.8.6")) return;  // tests/checker/fast has the refusal
  shell.ok("tar xf '" SOURCE_DIR "/tests/compatibility/work/release-1.0.0.tar.zst'");
  for (const auto& [count, folder] : {std::pair{3, "three-ranks"}, {2, "in-obligations"}}) {
    const std::string check = std::string("sortcheck-mpi stopped.cert --work-dir ") + folder;
    CHECK(shell.ok(on(count, check) + " | tee out" + kSizes) == shell.ok("sortcheck stopped.cert" + kSizes));
    CHECK(has(shell.file("out"), ", source unknown\n"));
  }
}

// Open MPI's mpirun exits with 1 after a signal, whatever the ranks do.
TEST_CASE("a signal to the launcher, or to mpirun under it, is not taken for a rejection") {
  const Shell shell;
  const auto start = [&](const std::string& options) {
    const std::string check = "sortcheck-mpi '" SOURCE_DIR "/certificates/s15.cert' --threads 1 --work-dir w";
    const pid_t child =
        shell.start("rm -rf w; exec '" SOURCE_DIR "/scripts/local-mpirun' " + options + ranks(2, check));
    shell.await(child, "layer       level   1");
    return child;
  };
  // With this option mpirun would kill the ranks at once. They save only if it is not told to end them.
  const std::string no_grace = "--mca odls_base_sigkill_timeout 0 ";
  for (const int signal : {SIGTERM, SIGINT}) {
    const pid_t child = start(no_grace);
    kill(child, signal);
    const Ran ran = shell.finish(child);
    check_failure(ran, -signal, "the same command resumes from w");
    CHECK(ran.out.ends_with("\nc stopped by a signal, with no verdict\n"));
  }

  const pid_t child = start(no_grace);
  kill(std::stoi(shell.file("launcher")), SIGTERM);
  const Ran ran = shell.finish(child);
  CHECK(ran.status == 4);
  CHECK_FALSE(has(ran.out, "\ns "));
}

TEST_CASE("a failure of mpirun itself is not taken for a rejection") {
  const Shell shell;
  const Ran ran = shell.run(kMpirun + "--no-such-option -n 1 sortcheck-mpi --version");
  CHECK(ran.status == 4);
  CHECK(has(ran.err, "no-such-option"));
}

TEST_CASE("without the launcher's request, a rank that rejects exits with 1") {
  const Shell shell;
  const std::string check = "sortcheck-mpi '" SOURCE_DIR "/tests/faults/false.cert'";
  const Ran ran = shell.run(on(1, "env -u OMPI_SORTCERT_DISGUISE sh -c \"" + check + "; echo status \\$?\""));
  CHECK(ran.out.ends_with("\ns REJECTED\nstatus 1\n"));
}

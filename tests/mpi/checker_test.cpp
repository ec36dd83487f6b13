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

// Open MPI's mpirun then exits with 1, whatever the ranks do.
TEST_CASE("after a signal to mpirun itself, the log says that the check was stopped") {
  const Shell shell;
  // mpirun waits this many seconds before it passes the signal on, and as long again before it kills.
  const std::string mpirun = "exec '" SOURCE_DIR "/scripts/local-mpirun' --mca odls_base_sigkill_timeout 2 -n 2 ";
  const pid_t child = shell.start(mpirun + "sortcheck-mpi '" SOURCE_DIR "/certificates/s15.cert' --work-dir w");
  shell.await(child, "layer       level   1");
  kill(child, SIGTERM);
  const Ran ran = shell.finish(child);
  INFO(ran.out, ran.err);
  CHECK(ran.status != 0);
  CHECK(ran.out.ends_with("\nc stopped by a signal, with no verdict\n"));
  CHECK_FALSE(has(ran.out, "\ns "));
  CHECK(has(ran.err, "the same command resumes from w"));
}

// Usage errors, bad inputs, failed writes and signals: the status, the message, and what is left on disk.
#include "tests/support/shell.hpp"

namespace {

// A search that would take hours, so a test that ends has shown that it was refused or stopped.
const std::string kLongSearch = "sortcert prove 14 --band 0.6 --full-layers 6 --threads 1";

std::string with_signal_at_sync(int signal) {
  return "ASAN_OPTIONS=verify_asan_link_order=0 LD_PRELOAD='" SIGNAL_AT_SYNC "' SIGNAL_AT_SYNC=" +
         std::to_string(signal) + " exec ";
}

}  // namespace

TEST_CASE_FIXTURE(Shell, "the checker, asked to prove, names the solver") {
  fails("sortcheck prove 13", 2, "the other program: sortcert prove");
}

TEST_CASE_FIXTURE(Shell, "a usage error is status 2 and names its fault") {
  for (const auto& [arguments, message] : std::initializer_list<std::pair<std::string, std::string>>{
           {"", "give a command"},
           {"proof 5", "'proof' is no command"},
           {"prove", "give one start"},
           {"prove 5 --merge 1 2", "give one start"},
           {"prove 5 6", "6; see 'sortcert prove --help'"},
           {"prove 5 --fast", "--fast"},
           {"prove 0", "N must be a whole number from 1 to 64, not '0'"},
           {"prove 65", "not '65'"},
           {"prove /etc/passwd", "give --poset /etc/passwd"},
           {"check s5.cert", "'sortcheck s13.cert'"},
           {"porve 5", "the commands are prove, estimate"},
           {"prove 0x5", "not '0x5'"},
           {"prove 4294967301", "not '4294967301'"},
           {"prove --merge 3", "--merge"},
           {"prove --merge 0 3", "--merge must be a whole number from 1"},
           {"prove --merge 32 33", "64 elements together at most"},
           {"prove 5 --comparisons 1024", "from 0 to 1023"},
           {"prove 5 --time-limit soon", "--time-limit must be a time"},
           {"prove 5 --seed x", "--seed must be"},
           {"prove 5 --both-bounds", "--comparisons"},
           {"prove 5 --search sideways", "bidirectional|forward|backward"},
           {"prove 5 --band 1.5", "band"},
           {"prove 5 --band wide", "band"},
           {"prove 5 --threads 0", "--threads must be"},
           {"prove 5 --memory lots", "--memory must be a size"},
           {"prove 5 --memory 0", "--memory must be a size"},
           {"prove 5 --memory 20GG", "--memory must be a size"},
           {"prove 5 --memory 99999999999T", "--memory must be a size"},
           {"prove 5 -o ''", "needs a path"},
           {"prove 5 --header 1", "--poset"},
           {"prove --poset x --format dot --header 1", "--header is for --format table"},
           {"prove $'\\e[2J'", "not '\\x1b[2J'"},
           {"inspect", "FILE"},
           {"inspect x --tree strategy", "--dot"},
           {"inspect x --dot 0 --json", "excludes"},
       }) {
    fails("sortcert " + arguments, 2, message);
  }
  CHECK(ok("ls").empty());
}

TEST_CASE_FIXTURE(Shell, "a bad input is status 3") {
  fails("sortcert prove --poset absent", 3, "absent: No such file");
  fails("printf 'a < b\\nb < a' | sortcert prove --poset -", 3, "standard input: line 2: a cycle: a < b < a");
  fails("sortcert estimate --poset - <&-", 3, "standard input: Bad file descriptor");
  fails("echo text > x; sortcert inspect x", 3, "x");
  CHECK(ok("ls") == "x\n");
}

TEST_CASE_FIXTURE(Shell, "only a certificate is replaced, and a refusal comes before the search") {
  ok("echo thesis > notes; touch empty; mkdir folder; sortcert prove 5; head -c 40 s5.cert > cut");
  for (const std::string name : {"notes", "empty", "cut"}) {
    fails(kLongSearch + " -o " + name, 2, name + " exists and cannot be read as a whole certificate");
  }
  CHECK(file("notes") == "thesis\n");
  fails(kLongSearch + " -o folder --force", 2, "folder is a directory");
  fails(kLongSearch + " -o absent/x", 4, "cannot create absent/x: No such file");
  fails(kLongSearch + " -o " + std::string(255, 'x'), 4, "File name too long");
  fails(kLongSearch + " -o - >/dev/full", 4, "No space left");
  fails(kLongSearch + " -o - >&-", 4, "cannot write standard output");
  fails("script -qec '" + kLongSearch + " -o -' /dev/null >&2", 2, "standard output is a terminal");

  ok("sortcert prove 5 -o notes --force");
  CHECK(file("notes") == file("s5.cert"));
  CHECK(
      has(ok("ln -s s5.cert link; sortcert prove 4 -o link; test -L link && sortcheck s5.cert"), "VERIFIED S(4) = 5"));
  CHECK(ok("ls") == "cut\nempty\nfolder\nlink\nnotes\ns5.cert\ns5.old.cert\n");
}

TEST_CASE_FIXTURE(Shell, "a failed write is status 4, with no result and the old file unharmed") {
  fails("sortcert prove 5 -o /dev/full", 4, "No space left");
  fails("sortcert prove 5 >/dev/full", 4, "cannot write standard output");
  fails("sortcert --help >/dev/full", 4, "cannot write standard output");
  const std::string closed_pipe = "mkfifo pipe; exec 3<>pipe 4>pipe 3<&-; rm pipe; ";
  fails(closed_pipe + "sortcert prove 5 -o - >&4", 4, "Broken pipe");
  fails(closed_pipe + "sortcert prove 5 >&4", 4, "Broken pipe");
  CHECK(has(ok(closed_pipe + "sortcert prove 12 -o old 2>&4"), "s RESULT S(12) = 30"));

  const std::string old = file("old");
  fails("prlimit --fsize=100 sortcert prove 7 -o old 2>&1 | cat >&2", 4, "cannot write old: File too large");
  fails("prlimit --fsize=0 " + kLongSearch + " -o old 2>&1 | cat >&2", 4, "cannot write old: File too large");
  CHECK(file("old") == old);
  CHECK(ok("ls") == "old\n");
}

TEST_CASE_FIXTURE(Shell, "a signal in mid-write leaves the old certificate or the whole new one") {
  ok("sortcert prove 4 -o x");
  const std::string old = file("x");
  const Ran killed = run(with_signal_at_sync(SIGKILL) + "sortcert prove 5 -o x");
  CHECK(killed.status == -SIGKILL);
  CHECK_FALSE(has(killed.out, "RESULT"));
  CHECK(file("x") == old);
  CHECK(run(with_signal_at_sync(SIGTERM) + "sortcert prove 5 -o x").status == -SIGTERM);
  CHECK(has(ok("sortcheck x"), "VERIFIED S(5) = 7"));
}

TEST_CASE_FIXTURE(Shell, "a file that appears during the search is left alone, and the proof is kept") {
  // The program waits on its full output pipe, just after it has looked at x, until the pipe is drained.
  fails(
      "mkfifo pipe; exec 3<>pipe; dd if=/dev/zero of=pipe oflag=nonblock 2>/dev/null; "
      "sortcert prove 5 -o x >&3 & until grep -qs pipe_w /proc/$!/wchan || ((++tries > 200)); do sleep 0.01; done; "
      "echo thesis > x; dd if=pipe of=/dev/null iflag=nonblock 2>/dev/null; wait $!",
      4, "x appeared during the search and was left alone; the certificate is x.");
  CHECK(file("x") == "thesis\n");
  CHECK(has(ok("sortcheck x.*.cert"), "VERIFIED S(5) = 7"));
}

TEST_CASE_FIXTURE(Shell, "a stopped search writes its bounds, says how to resume and dies of the signal") {
  for (const int signal : {SIGINT, SIGHUP}) {
    const pid_t search =
        start("exec env --default-signal " + kLongSearch + (signal == SIGHUP ? " --work-dir work" : ""));
    await(search, "backward");
    kill(search, signal);
    const Ran ran = finish(search);
    CHECK(ran.status == -signal);
    CHECK(has(ran.err, signal == SIGHUP ? "run the same command again, with --work-dir work" : "was not saved"));
    CHECK(ran.out.ends_with("s RESULT 37 <= S(14) <= 38\n"));
    CHECK(ok("sortcheck s14.cert && rm s14.cert").ends_with("s VERIFIED 37 <= S(14) <= 38\n"));
  }
}

TEST_CASE_FIXTURE(Shell, "a terminal gets a bar, which is gone before the last line") {
  const pid_t terminal = start("TERM=xterm script -qfec 'echo $$ > pid; exec " + kLongSearch + "' /dev/null >&2");
  await(terminal, "%");
  const pid_t search = std::stoi(file("pid"));
  kill(search, SIGTERM);
  const std::string screen = finish(terminal).err;
  CHECK(has(screen, "] "));
  CHECK((has(screen, "\r\x1b[Ksortcert: stopped") || has(screen, "\nsortcert: stopped")));
}

// The sanitizers cannot start within a limit on address space.
#ifndef SANITIZED
TEST_CASE_FIXTURE(Shell, "running out of memory is status 4" * doctest::test_suite("slow")) {
  fails("prlimit --as=80000000 " + kLongSearch + " --memory 1T", 4, "memory");
}
#endif

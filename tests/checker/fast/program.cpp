// sortcheck as users call it.
#include "checker/fast/cli/meter.hpp"
#include "runtime/files.hpp"
#include "tests/checker/fast/reference.hpp"
#include "tests/support/shell.hpp"

using namespace reference;

namespace {

const std::string kProgram = "'" BIN_DIR "/sortcheck' ";
const std::string kFrozen = "'" SOURCE_DIR "/tests/compatibility/v1'/";
const std::string kThirteen = "'" SOURCE_DIR "/certificates/s13.cert' ";
const std::string kSizes = " | grep -E '^(c layer|c obligations|s) '";

// A file that takes minutes inside one count: 30 elements between a least and a greatest.
void write_wide_certificate(const Shell& shell) {
  std::vector<std::uint64_t> below(32, 1);
  below.front() = 0;
  below.back() = first_elements(31);
  const format::Refutation proof{127, {}, std::vector<std::uint64_t>(128, 1), {}};
  sortcert::runtime::replace_file(shell.ok("printf %s $PWD/wide"), format::encode({{below, {}}, proof, {}}));
}

Ran interrupt(const Shell& shell, const std::string& command, const std::string& cue, int signal) {
  const pid_t child = shell.start(command);
  shell.await(child, cue);
  kill(child, signal);
  Ran ran = shell.finish(child);
  CHECK(ran.status == -signal);
  CHECK_FALSE(has(ran.out + ran.err, "VERIFIED"));
  CHECK_FALSE(has(ran.out, "REJECTED"));
  return ran;
}

}  // namespace

TEST_CASE("the program resumes after a full disk and any signal, and its log names the earlier source" *
          doctest::test_suite("slow")) {
  const Shell shell;
  const std::string check = "exec sortcheck " + kThirteen + "--work-dir w ";
  shell.fails("ulimit -f 64; " + check, 4, "cannot write w/layer");
  for (const auto& [signal, cue] : {std::pair{SIGINT, "level   7"}, {SIGTERM, "level   9"}, {SIGHUP, "level  11"}}) {
    const Ran stopped = interrupt(shell, check + "--threads 1", cue, signal);
    CHECK_HAS(stopped.err, "sortcheck: stopped; the same command resumes from w\n");
    CHECK_HAS(stopped.out, "\nc used ");
  }
  interrupt(shell, check + "--threads 1 --save-every 0", "level  13", SIGKILL);

  const std::string source = shell.ok("sortcheck --version | grep -Eo 'source [0-9a-f]{64}'");
  const std::string sizes = shell.ok("(" + check + "--threads 2) | tee log" + kSizes);
  CHECK_HAS(shell.file("log"),
            "\nc resumed: this check trusts what an earlier run saved in the work directory, " + source);
  CHECK(sizes == shell.ok("sortcheck " + kThirteen + kSizes));
  CHECK(shell.ok("ls -A w").empty());
}

// Without the watchdog, each of these would run for minutes or for ever.
TEST_CASE("a stop does not wait for a long step, and offers to resume only what was saved" *
          doctest::test_suite("slow")) {
  const Shell shell;
  write_wide_certificate(shell);
  const Ran counting = interrupt(shell, "exec sortcheck wide --json --memory 100G", "c estimated", SIGTERM);
  CHECK_HAS(counting.err, "sortcheck: stopped; nothing is saved without --work-dir\n");

  // Nor is a long step silent: the cue is the line that ends the silence.
  const Ran waiting = interrupt(shell, "mkfifo pipe; exec sortcheck - --work-dir w <>pipe", "c reading the", SIGHUP);
  CHECK_HAS(waiting.err, "sortcheck: stopped before anything was saved\n");
}

TEST_CASE("a verdict that cannot be written loses nothing") {
  const Shell shell;
  const std::string check = "sortcheck " + kFrozen + "merge.cert --work-dir w ";
  shell.fails(check + ">/dev/full", 4, "cannot write standard output: No space left on device");
  CHECK(shell.ok("ls").empty());  // it did not even begin
  shell.fails(check + "--json >/dev/full", 4, "cannot write standard output: No space left on device");
  CHECK(has(shell.file("w/state"), "tally obligations0 "));

  shell.ok("cp w/state kept; " + check + "--only upper; cmp w/state kept");
  CHECK_HAS(shell.ok(check + "--json"), R"("resumed": true)");
  CHECK(shell.ok("ls -A w").empty());
}

// Not quick, because the sanitizers run those tests, and need descriptors of their own.
TEST_CASE("a few descriptors are enough to resume, and too few are not called damage" * doctest::test_suite("slow")) {
  const Shell shell;
  shell.ok("tar xf '" SOURCE_DIR "/tests/compatibility/work/release-1.0.0.tar.zst' stopped.cert");
  const std::string check = "sortcheck stopped.cert --work-dir w -q";
  shell.fails("ulimit -f 8; " + check + " >/dev/null", 4, "cannot write w/layer4.keys");
  // Whatever the test's own runner has left open would count too.
  const std::string closing = "for fd in {3..20}; do eval \"exec $fd>&-\"; done; ";
  const Ran starved = shell.run(closing + "ulimit -n 4; " + check);
  CHECK(starved.status == 4);
  CHECK_HAS(starved.err, "Too many open files");
  CHECK_FALSE(has(starved.err, "damaged"));
  CHECK_HAS(shell.ok(closing + "ulimit -n 12; " + check), "\nc resumed: ");
}

TEST_CASE("the log names the source by the documented digest, and gives every set and what was used") {
  const Shell shell;
  const std::string digest = shell.ok("cd '" SOURCE_DIR "'; eval \"$(grep 'xargs sha256sum' docs/fast-checker.md)\"");
  const std::string version = shell.ok("sortcheck --version");
  CHECK_HAS(version, ", source " + digest.substr(0, 64) + ", compiler ");
  const std::string log = shell.ok("sortcheck " + kFrozen + "poset.cert");
  CHECK(log.starts_with("c " + version));
  CHECK_HAS(log, "\nc layer 6 15\nc layer 7 3\nc obligations 7 1\n");
  CHECK_HAS(log, "\nc obligations 0 0\n");
  shell.ok("sortcheck " + kFrozen +
           "poset.cert | tail -n 2 | grep -Ex 'c used [0-9]+ ms of processor time, [0-9]+ MiB'");
}

TEST_CASE("the need is said before the work, with a warning if the budget is short") {
  const Shell shell;
  const Ran ran = interrupt(shell, "exec sortcheck '" SOURCE_DIR "/certificates/s17.cert' -q --memory 6G --threads 1",
                            "warning", SIGTERM);
  CHECK_HAS(ran.out, "\nc estimated need: ");
  CHECK_HAS(ran.err, "c warning: the budget of 6144M may not last; the declared sizes need about --memory ");
}

TEST_CASE("the threads are those of the processors that the process may use") {
  const Shell shell;
  const std::string need = kFrozen + "counting.cert | grep 'estimated need'";
  const std::string pinned = "taskset -c \"$(taskset -pc $$ | grep -Eo '[0-9]+$')\" ";
  CHECK(shell.ok(pinned + "sortcheck " + need) == shell.ok("sortcheck --threads 1 " + need));
  CHECK(shell.ok("sortcheck --threads 2 " + need) != shell.ok("sortcheck --threads 1 " + need));
}

TEST_CASE("the time left follows the cost model, at the pace of this run alone") {
  Forecast forecast({.layer_seconds = {100, 10}, .obligation_seconds = {80, 10}});
  forecast.begin(SetKind::kLayer, 0);  // saved by an earlier run
  forecast.begin(SetKind::kLayer, 1);
  forecast.advance(0, 5);
  CHECK_FALSE(forecast.seconds_left());
  forecast.advance(1, 35);
  CHECK(forecast.seconds_left() == 270);
  forecast.begin(SetKind::kObligations, 1);
  forecast.begin(SetKind::kObligations, 0);
  forecast.advance(0.5, 125);
  CHECK(forecast.seconds_left() == 80);
  CHECK(forecast.share_done() == 0.8);
}

TEST_CASE("the program's verdicts, statuses and output") {
  const Scratch dir;
  const auto run = [&](const std::string& arguments, int status) {
    auto result = dir.shell(kProgram + arguments);
    CHECK_MESSAGE(result.status == status, arguments, ": ", result.err);
    if (status != 0) CHECK((result.out + result.err).find("VERIFIED") == std::string::npos);
    return result;
  };
  format::Certificate five = prove(antichain(5), Layers(5, {{1, 9, 0}, {1, 8, 0}}));
  five.start.names.assign(5, "\ns VERIFIED S(5) = 6\n");
  sortcert::runtime::replace_file(dir / "c", format::encode(five));
  const std::string sha256 = format::read(dir / "c").sha256;

  const auto plain = run("- <c", 0);
  CHECK(plain.out.starts_with("c sortcheck "));
  CHECK_HAS(plain.out, "SHA-256 " + sha256);
  CHECK_HAS(plain.out, "declared work: 4 classes in layers, at most 1 obligations");
  CHECK(plain.out.substr(plain.out.find("\ns ")) == "\ns VERIFIED S(5) = 7\n");
  CHECK_HAS(plain.err, "layer       level   1:          3 classes");
  CHECK(run("c --quiet", 0).err.empty());
  CHECK(run("c -q --only upper", 0).out.ends_with("\ns VERIFIED S(5) <= 7\n"));
  CHECK(run("c -q --only lower", 0).out.ends_with("\ns VERIFIED S(5) >= 7\n"));
  for (const std::string size : {"1.5G", "64m", "64MiB", "67108864"}) run("c --memory " + size, 0);
  const std::string json = run("c --json", 0).out;
  CHECK(json.starts_with(R"j({"verdict": "VERIFIED", "statement": "S(5) = 7", "error": null, "sha256": ")j" + sha256));
  CHECK_HAS(json, R"({"remaining": 1, "size": 3, )");
  CHECK(json.find('\n') == json.size() - 1);
  CHECK_HAS(run("c --json --threads 1", 0).out, R"("serial_share": null})");
  CHECK(run("c --json --threads 2", 0).out.find(R"("serial_share": null)") == std::string::npos);

  for (const std::string weaker : {"S(5) = 7", "S(5)>6", "S(5) >= 7", "S(5) < 8", "S(5) <= 7", "6 < S(5) <= 9"}) {
    run("c --expect '" + weaker + "'", 0);
  }
  for (const std::string other :
       {"S(5) = 6", "S(5) = 8", "S(5) > 7", "S(5) < 7", "7 < S(5) < 9", "S(6) >= 7", "S(P) = 7", "M(2,3) = 7",
        "M(1,1) = 7", "S(5) = 7' --only 'upper", "S(5) = 7' --only 'lower"}) {
    CHECK(run("c --expect '" + other + "'", 1).out.ends_with("\ns REJECTED\n"));
  }
  for (const std::string call :
       {"", "c c", "c --VERIFIED", "c --threads 0", "c --threads 4294967297", "c --memory 0", "c --memory -1",
        "c --memory 1X", "c --memory 99999999999G", "c --expect ''", "c --expect 'S(5) = 4294967303'",
        "c --expect '1 < S(5) > 2'", "c --expect 'M(0,5) = 7'", "c --only both", "c --work-dir ''"}) {
    CHECK(run(call, 2).out.empty());
  }
  CHECK(run("'a\ns VERIFIED \x1b'", 3).err ==
        "sortcheck: cannot open a\\x0as Verified \\x1b: No such file or directory\n");
  CHECK_HAS(run("--json '\"'", 3).out, R"({"verdict": null, "statement": null, "error": "cannot open \": )");
  CHECK_HAS(run("- </dev/null", 3).err, "standard input: the file is empty");
  CHECK_HAS(run("c --memory 0.0089G", 4).err,
            "out of memory, with a budget of 9M; the declared sizes need about --memory");
  CHECK_HAS(run("c --memory 4", 4).err, "out of memory, with a budget of 4 bytes; ");
  CHECK_HAS(run("c >/dev/full", 4).err, "cannot write standard output");
  CHECK(run("--version", 0).out.starts_with("sortcheck "));
  CHECK_HAS(run("--help", 0).out, "--work-dir");
  CHECK(run("--help", 0).out.find("VERIFIED") == std::string::npos);

  five.strategy.reset();
  sortcert::runtime::replace_file(dir / "c", format::encode(five));
  run("c --expect 'S(5) <= 99'", 1);
  CHECK_HAS(run("c --only upper", 1).err, "the certificate has no strategy");
  CHECK_HAS(run(kFrozen + "strategy.cert --only lower", 1).err, "the certificate has no refutation");
  five.refutation->layers[1].size = 4;
  sortcert::runtime::replace_file(dir / "c", format::encode(five));
  CHECK(run("c", 1).err.ends_with("sortcheck: layer rule, level 1: the layer has 3 classes, not 4\n"));
  CHECK(run("c --json", 1).out.starts_with(R"({"verdict": "REJECTED", "statement": null, "error": "layer rule)"));

  sortcert::runtime::replace_file(dir / "c", format::encode(prove(antichain(3).with(2, 0))));
  CHECK_HAS(run("c", 0).out, "\nc P has 3 elements with the covers {2<0}\n");
  for (const std::string merge : {"M(1,2) = 2", "M( 2, 1 )>1"}) {
    CHECK(run("c --expect '" + merge + "'", 0).out.ends_with("\ns VERIFIED S(P) = 2\n"));
  }
  for (const std::string other : {"M(1,2) = 3", "M(1,1) = 2", "M(2,2) = 2", "M(99,99) = 2"})
    run("c --expect '" + other + "'", 1);
  run(kFrozen + "merge.cert --expect 'M(5,9) = 12'", 0);
  CHECK_HAS(run(kFrozen + "merge.cert --expect 'M(6,8) = 12'", 1).err, "the start is not two chains of 6 and 8");
}

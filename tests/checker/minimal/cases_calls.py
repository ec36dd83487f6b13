"""The command line and the log, as docs/checkers.md describes them, and runs that lack resources."""
import hashlib
import os
import re
import resource
import subprocess

from cases_rules import SORT_THREE, THREE
from harness import ROOT
from writer import binary_insertion, certificate, chains, refutation, strategy

FIVE = ROOT / "certificates" / "s05.cert"


def documented_digest():
    """What the command in docs/minimal-checker.md prints."""
    command = re.search(r"^    (.*sha256sum.*)$", (ROOT / "docs" / "minimal-checker.md").read_text(), re.MULTILINE)[1]
    return subprocess.run(command, shell=True, cwd=ROOT, capture_output=True, text=True, check=True).stdout.split()[0]


def log(bench):
    digest = documented_digest()
    content = certificate([0, 4, 0, 5], refutation(1, [(1, 9, 1)], [(2, 0, 1)]))
    path = bench.file(content)

    def whole_log(checker):
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        result = checker(path).require(0, "S(P) >= 2")
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
        lines = result.out.splitlines()
        first = rf"c sortcheck-min [\d.]+, source {digest}, compiler (g|clang)\+\+ \d[^,]*, nauty 2.*"
        assert re.fullmatch(first, lines[0]), result
        assert lines[1:-2] == [f"c certificate of {len(content)} bytes, SHA-256 {hashlib.sha256(content).hexdigest()}",
                               "c P has 4 elements with the covers {2<1 0<3 2<3}", "c layer 0 1", "c obligations 1 1",
                               "c obligations 0 1"], result
        milliseconds, mebibytes = map(int, re.findall(r"\d+", lines[-2]))
        assert milliseconds <= 1000 * (after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime) + 1, result
        assert 0 < mebibytes <= after.ru_maxrss // 1024, result
        assert result.err == "", result
        version = checker("--version")
        assert (version.status, version.out) == (0, lines[0][2:] + "\n"), version

    def covers(checker):
        assert "c P has" not in checker(FIVE).out
        assert "covers {0<1}\n" in checker(bench.file(pair)).out
        assert "covers {1<0 2<1}\n" in checker(bench.file(falling)).out

    def help_text(checker):
        for option in ("--help", "-h"):
            result = checker(option)
            assert result.status == 0 and "Usage:" in result.out and "VERIFIED" not in result.out, result

    def standard_input(checker):
        with FIVE.open("rb") as stream:
            checker("-", stdin=stream).require(0, "S(5) = 7")

    pair, falling = certificate(chains(2), strategy(0)), certificate([6, 4, 0], strategy(0))
    for test in (whole_log, covers, help_text, standard_input):
        yield test.__name__, test


def options(bench):
    for words in (["--quiet"], ["-q"], ["--threads", "1"], ["--threads=3", "--quiet"]):
        yield bench.case(" ".join(words), FIVE, 0, "S(5) = 7", *words)
    yield bench.case("--threads 1024", FIVE, 0, "S(5) <= 7", "--threads", "1024", "--only", "upper")
    wrong = [(["--threads", value], "from 1 to 1024") for value in ("0", "1025", "-1", "2x", "", "VERIFIED")]
    wrong += [(["--only", "VERIFIED"], "upper or lower"), (["--work-dir", ""], "takes a directory"),
              (["--VERIFIED"], "unknown"), (["--expect"], "lacks its value"), (["VERIFIED"], "exactly one"),
              (["--expect", "S(5) = 6", "--expect", "S(5) = 7"], "twice")]
    for words, message in wrong:
        yield bench.case(" ".join(words), FIVE, 2, message, *words)
    yield "no certificate", lambda checker: checker().require(2, "exactly one")
    yield "a file's name", lambda checker: checker("s VERIFIED").require(3, "cannot read the certificate")
    yield bench.case("a directory's name", FIVE, 4, "cannot make", "--work-dir", FIVE / "VERIFIED")
    yield bench.case("a file as the directory", FIVE, 3, "cannot make", "--work-dir", FIVE)


def expectations(bench):
    def group(content, statement, implied, others):
        path = bench.file(content)
        for expected in implied:
            yield bench.case(f"{statement} implies {expected}", path, 0, statement, "--expect", expected)
        for expected in others:
            yield bench.case(f"{statement} and {expected}", path, 1, "expected statement", "--expect", expected)

    yield from group(FIVE, "S(5) = 7",
                     ["S(5)=7", " S ( 5 )\t= 7 ", "S(5) <= 7", "S(5) >= 7", "S(5) < 8", "S(5) > 6", "S(5) <= 8",
                      "S(5) >= 0", "7 <= S(5) <= 7", "6<S(5)<8", "S(5) = 7".ljust(200)],
                     ["S(5) = 6", "S(5) = 8", "S(5) < 7", "S(5) > 7", "S(5) <= 6", "S(5) >= 8", "S(6) = 7", "S(P) = 7",
                      "7 < S(5) <= 7", "7 <= S(5) < 7", "8 <= S(5) <= 9", "5 <= S(5) <= 6", "M(2,3) = 7"])
    yield from group(certificate(THREE, refutation(2)), "S(3) >= 3", ["S(3) > 2"], ["S(3) = 3", "S(3) <= 999"])
    yield from group(certificate(THREE, strategy(3, SORT_THREE)), "S(3) <= 3", ["S(3) < 4"], ["S(3) = 3", "S(3) > 0"])
    yield from group(certificate([0b01100, 0b10000, 0, 0b00100, 0], refutation(3)), "S(P) >= 4",
                     ["S(P) >= 4", "M(2,3) >= 4", "M( 3 , 2 ) > 3"],
                     ["S(5) >= 4", "M(2,3) >= 5", "M(1,4) >= 1", "M(2,2) >= 1", "M(99,99) >= 1"])
    yield from group(certificate([0, 0], refutation(0)), "S(2) >= 1", ["M(1,1) >= 1"], ["M(1,2) >= 1"])
    budget, nodes = binary_insertion(64, 63)
    yield from group(certificate(chains(63, 1), strategy(budget, nodes), version=2), "S(P) <= 6", ["M(1,63) <= 6"],
                     ["M(2,62) <= 6"])
    for expected in ("", "S(5)", "S(5) == 7", "7 = S(5)", "S(5) = 7 7", "S(5) = -7", "S(5) = 07", "S(5) = 9999999999",
                     "8 >= S(5) >= 7", "S(Q) = 7", "M(5) = 7", "1 < M(0,5) < 9", "VERIFIED", "S(5) = 7".ljust(201)):
        yield bench.case(f"--expect '{expected}'", FIVE, 2, "--expect", "--expect", expected)
    endless = certificate([0] * 16, refutation(45))
    yield bench.case("a mismatch comes first", endless, 1, "expected statement", "--expect", "S(16) = 46")


def resources(bench):
    def full_output(checker):
        with open("/dev/full", "w") as full:
            checker(FIVE, stdout=full).require(4, "standard output")

    def closed_pipe(checker):
        reading, writing = os.pipe()
        os.close(reading)
        with os.fdopen(writing, "w") as pipe:
            checker(FIVE, stdout=pipe).require(4, "standard output")

    yield "a full standard output", full_output
    yield "a closed pipe", closed_pipe


def cases(bench):
    for group in (log, options, expectations, resources):
        yield from group(bench)


def shared_workspace(bench):
    """For the program linked with unsafe_nauty.cpp, which aborts if two threads do the work."""
    path = bench.file(certificate([0] * 7, refutation(13)))

    def falls_back(checker):
        result = checker(path, "--threads", "2", environment={"UNSAFE_NAUTY": "1"}).require(1, "obligation rule")
        assert "not thread-safe" in result.err, result

    def one_thread_is_silent(checker):
        assert checker(FIVE, "--threads", "1", environment={"UNSAFE_NAUTY": "1"}).require(0, "S(5) = 7").err == ""

    def safe_is_silent(checker):
        assert checker(FIVE, "--threads", "2").require(0, "S(5) = 7").err == ""

    yield "the nauty that is linked", safe_is_silent
    yield "a nauty that is not thread-safe", falls_back
    yield "one thread does not mind it", one_thread_is_silent

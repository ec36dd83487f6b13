"""Certificates that others wrote. Where one holds, sortcheck must find the same size for every set."""
import itertools
import random
import subprocess

from harness import ROOT, Checker
from writer import certificate, refutation

TRIALS = 300


def agreeing(bench, name, path, statement):
    sizes = Checker(bench.sortcheck)(path, "--quiet").sizes()
    assert sizes or "<=" in statement or statement.endswith(" = 0"), f"sortcheck gave no sizes for {name}"

    def test(checker):
        result = checker(path, "--threads", "2").require(0, statement)
        assert result.sizes() == sizes, (result, sizes)

    return name, test


def archived(bench, n):
    log = (ROOT / "certificates" / "logs" / f"s{n:02}.log").read_text()
    statement = log.splitlines()[-1].removeprefix("s VERIFIED ")
    return agreeing(bench, f"S({n})", ROOT / "certificates" / f"s{n:02}.cert", statement)


def cases(bench):
    for kind in ("mutants", "lies"):
        folder = bench.fresh()
        folder.mkdir()
        subprocess.run([bench.trials, kind, str(TRIALS), "1", folder], capture_output=True, check=True)
        for line in (folder / "verdicts.tsv").read_text().splitlines():
            name, verdict = line.split("\t")
            if verdict == "s REJECTED":
                yield bench.case(f"{kind} {name}", folder / name, 1, " rule")
            else:
                yield agreeing(bench, f"{kind} {name}", folder / name, verdict.removeprefix("s VERIFIED "))
    for table in sorted((ROOT / "tests" / "compatibility").glob("v*/frozen.tsv")):
        for line in table.read_text().splitlines():
            name, statement, _ = line.split("\t")
            yield agreeing(bench, f"frozen {name}", table.parent / name, statement)
    for n in (*range(1, 13), 20, 21):
        yield archived(bench, n)
    yield bench.case("false.cert", ROOT / "tests" / "faults" / "false.cert", 1, " rule")


def lemmas(bench):
    """False claims with random lemmas. Ties abound, and the sets must agree for as long as both checkers go on."""
    seeded = random.Random(1)
    for trial in range(12):
        n, budget = ((5, 7), (6, 10), (7, 13))[trial % 3]
        order = seeded.sample(range(n), n)
        known, nodes = set(), []
        for u, v in seeded.sample(list(itertools.combinations(order, 2)), 6):
            if (u, v) not in known:
                known |= {(x, y) for x in order for y in order
                          if (x == u or (x, u) in known) and (y == v or (v, y) in known)}
                nodes.append((u, v, seeded.randrange(2) if trial >= 3 else 0))
        path = bench.file(certificate([0] * n, refutation(budget, nodes=nodes)))
        sizes = Checker(bench.sortcheck)(path, "--quiet").sizes()

        def test(checker, path=path, sizes=sizes):
            found = checker(path, "--threads", "1").require(1, "obligation rule").sizes()
            shared = min(len(found), len(sizes))
            assert shared >= 3 and found[:shared] == sizes[:shared], (found, sizes)

        yield f"a false claim, {trial}", test


def thirteen(bench):
    """85,000 classes in layers, 239,000 obligations, and a tree of 2,562 nodes."""
    yield archived(bench, 13)

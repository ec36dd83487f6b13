"""Usage: trials.py CHECKER LIAR TRIALS

The checker must give each mutant and each lie the verdict that is due. With an oracle that lies it may fail to accept,
but must accept no lie.
"""
import subprocess
import sys
import tempfile
from pathlib import Path

from running import ROOT, expect, run

LIAR, TRIALS = sys.argv[2:]
LIES = ["stale", "stale-words", "antichain", "chain", "flip", "repeat", "outside", "short", "hide"]


def trials(kind, count, folder):
    subprocess.run([TRIALS, kind, str(count), "1", folder], check=True)
    rows = [line.split("\t") for line in Path(folder, "verdicts.tsv").read_text().splitlines()]
    assert len(rows) == count
    return [(Path(folder, row[0]), row[1]) for row in rows]


with tempfile.TemporaryDirectory() as first, tempfile.TemporaryDirectory() as second:
    mutants, lies = trials("mutants", 1000, first), trials("lies", 500, second)
    for file, verdict in mutants + lies:
        _, log, message = run(file, "--threads", 1)
        assert log.splitlines()[-1] == verdict, (file.name, verdict, log, message)
    for index, (file, _) in enumerate(lies):
        for rate in (1, 7):
            lying = {"LIE": LIES[index % len(LIES)], "RATE": str(rate)}
            status, log, _ = run(file, "--threads", 1, program=LIAR, env=lying)
            assert status in (1, 4), (file.name, lying, log)

twelve, layers = ROOT / "certificates/s12.cert", ROOT / "tests/compatibility/v1/layers.cert"
expect(0, "s VERIFIED S(12) = 30", twelve, program=LIAR, env={"LIE": "flip", "RATE": str(2**29)})
for lie in LIES:
    for file, side, rule in ((layers, "lower", "layer rule"), (twelve, "upper", "strategy rule")):
        status, words = (1, rule) if lie == "hide" else (4, "the oracle gave a wrong labelling")
        expect(status, words, file, "--only", side, program=LIAR, env={"LIE": lie, "RATE": "2"})

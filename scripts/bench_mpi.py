"""Compares ranks of one thread with one process of two threads, on this machine: time, memory and bytes sent."""

import argparse
import json
import os
import re
import shlex
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from bench import counting_bound, flags, machine, positive

ROOT = Path(__file__).resolve().parent.parent
FIGURES = re.compile(r"^c rank \d+ of \d+: sent (\d+) bytes .* peak (\d+) KiB", re.MULTILINE)
EXAMPLES = """examples:
  scripts/bench-mpi 14 --band 0.83 --full-layers 6 --repeat 3
  scripts/bench-mpi 15 --band 0.79 --full-layers 7 --ranks 2
"""


@dataclass
class Run:
    program: str
    ranks: int  # 0 for the plain program
    seconds: float
    cpu_seconds: float
    peak_bytes: int  # of the largest process
    sent_bytes: int  # by all ranks


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="scripts/bench-mpi", description=__doc__, epilog=EXAMPLES,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    add = parser.add_argument
    add("n", type=positive, nargs="?", default=14, help="the number of elements (default: 14)")
    add("--comparisons", type=positive, metavar="C", help="the budget (default: the counting bound)")
    add("--band", metavar="FILL", help="as for sortcert prove (default: its own choice)")
    add("--full-layers", metavar="K", help="as for sortcert prove")
    add("--ranks", type=positive, nargs="+", default=[2, 4], metavar="K", help="rank counts (default: 2 4)")
    add("--repeat", type=positive, default=1, metavar="R", help="rounds of all runs, to take the median of")
    add("--no-check", action="store_true", help="leave out the checker")
    add("--json", action="store_true", help="print one object")
    add("--bin", type=Path, default=ROOT / "build" / "bin", metavar="DIR", help="use the programs there, unbuilt")
    return parser.parse_args()


def run(program: Path, words: list[str], ranks: int) -> tuple[Run, Any]:
    """Also returns the object that the program has printed. The time includes mpirun's start."""
    launch = [str(ROOT / "mpi" / "local-mpirun"), "-n", str(ranks), f"{program}-mpi"] if ranks else [str(program)]
    command = [*launch, *words, "--json", "--quiet", "--threads", "1" if ranks else "2"]
    print(shlex.join(command), file=sys.stderr, flush=True)
    with tempfile.TemporaryFile("w+") as out, tempfile.TemporaryFile("w+") as err:
        began = time.perf_counter()
        child = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=out, stderr=err,
                                 env={**os.environ, "SORTCERT_MPI_FIGURES": "1"})
        _, status, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - began
        child.returncode = os.waitstatus_to_exitcode(status)
        out.seek(0)
        err.seek(0)
        printed, remarks = out.read(), err.read()
    figures = [(int(sent), int(peak)) for sent, peak in FIGURES.findall(remarks)]
    if child.returncode != 0 or len(figures) != ranks:
        sys.exit(f"{remarks[-2000:]}\nstatus {child.returncode}, and figures from {len(figures)} of {ranks} ranks")
    peak = max((peak for _, peak in figures), default=usage.ru_maxrss) * 1024
    total = sum(sent for sent, _ in figures)
    return Run(program.name, ranks, seconds, usage.ru_utime + usage.ru_stime, peak, total), json.loads(printed)


def measure(arguments: argparse.Namespace, settings: list[str], certificate: Path) -> tuple[list[Run], int]:
    """All runs, and the classes in the layers and the forward search of the last budget."""
    runs = []
    results = set()
    for _ in range(arguments.repeat):
        for ranks in [0, *arguments.ranks]:
            proof, found = run(arguments.bin / "sortcert", ["prove", *settings, "-o", str(certificate)], ranks)
            runs.append(proof)
            results.add(certificate.read_bytes())
            if len(results) > 1:
                sys.exit("the certificate's bytes changed from one run to another")
            if not arguments.no_check:
                runs.append(run(arguments.bin / "sortcheck", [str(certificate)], ranks)[0])
    return runs, sum(level["layer"] + level["forward"] for level in found["attempts"][-1]["levels"])


def print_table(runs: list[Run], posets: int) -> None:
    print(f"\n{'':10} {'ranks':>5} {'wall s':>8} {'ratio':>6} {'CPU s':>8} {'peak MB':>8} {'share':>6} {'B/poset':>8}")
    for program, ranks in sorted({(one.program, one.ranks) for one in runs}):
        these, plain = ([one for one in runs if (one.program, one.ranks) == (program, k)] for k in (ranks, 0))
        wall, plain_wall = (statistics.median(one.seconds for one in some) for some in (these, plain))
        peak, plain_peak = (max(one.peak_bytes for one in some) for some in (these, plain))
        cpu = statistics.median(one.cpu_seconds for one in these)
        print(f"{program:10} {ranks or 'plain':>5} {wall:8.2f} {wall / plain_wall:6.2f} {cpu:8.2f} {peak / 1e6:8.1f}",
              f"{peak / plain_peak:6.0%} {these[-1].sent_bytes / max(posets, 1):8.1f}")


def main() -> None:
    arguments = parse_arguments()
    if arguments.comparisons is None:
        arguments.comparisons = counting_bound(arguments.n)
    settings = [str(arguments.n), *flags(arguments, "comparisons", "band", "full-layers")]
    try:
        with tempfile.TemporaryDirectory(prefix="sortcert-bench-") as folder:
            runs, posets = measure(arguments, settings, Path(folder) / "bench.cert")
    except OSError as error:
        sys.exit(f"scripts/bench-mpi: {error}")
    heading = {"machine": machine(), "settings": shlex.join(settings), "rounds": arguments.repeat, "posets": posets}
    if arguments.json:
        print(json.dumps({**heading, "runs": [asdict(one) for one in runs]}, indent=2))
    else:
        print(*(f"{key}: {value}" for key, value in heading.items()), sep="\n")
        print_table(runs, posets)


if __name__ == "__main__":
    main()

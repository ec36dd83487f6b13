"""Compares ranks of one thread with one process of two threads, in turns on this machine."""

import argparse
import json
import os
import re
import shlex
import statistics
import sys
import tempfile
from dataclasses import asdict, dataclass
from pathlib import Path

from bench import counting_bound, flags, machine, positive
from timing import Job, run_in_turns

ROOT = Path(__file__).resolve().parent.parent
PLAIN = 0  # in place of a number of ranks
PLAIN_THREADS = 2
FIGURES = re.compile(r"c rank \d+ of \d+: sent (\d+) bytes .* peak (\d+) KiB; (\S+) s of processor time, (\S+) s of it")
EPILOG = """columns:
  memory   the largest rank's peak less an idle rank's, over the plain program's peak
  added    the processor time that each rank after the first adds, as a share of the plain
           program's; waiting is left out, and so is what idle ranks take
  B/poset  the bytes that all ranks send, for each class of a layer and each forward poset

An idle rank is one that proves or checks S(3).

examples:
  scripts/bench-mpi 14 --band 0.83 --full-layers 6 --repeat 3
  scripts/bench-mpi --certificate certificates/s15.cert --ranks 8
"""


@dataclass
class Run:
    program: str
    ranks: int
    seconds: float  # with mpirun's start
    cpu_seconds: float  # likewise
    working_seconds: float  # the processor time of the program alone, less its waiting for other ranks
    peak_bytes: int  # of the largest process
    sent_bytes: int  # by all ranks
    serial_share: float | None = None  # of the plain program


@dataclass
class Ratios:
    program: str
    ranks: int
    memory: float
    added: float


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="scripts/bench-mpi", description=__doc__, epilog=EPILOG,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    add = parser.add_argument
    add("n", type=positive, nargs="?", default=14, help="the number of elements (default: 14)")
    add("--comparisons", type=positive, metavar="C", help="the budget (default: the counting bound)")
    add("--band", metavar="FILL", help="as for sortcert prove (default: its own choice)")
    add("--full-layers", metavar="K", help="as for sortcert prove")
    add("--ranks", type=positive, nargs="+", default=[2, 4], metavar="K", help="rank counts (default: 2 4)")
    add("--repeat", type=positive, default=1, metavar="R", help="rounds of all runs, to take the median of")
    alone = parser.add_mutually_exclusive_group()
    alone.add_argument("--no-check", action="store_true", help="leave out the checker")
    alone.add_argument("--certificate", type=Path, metavar="FILE", help="check this, and leave out the solver")
    add("--work-dir", action="store_true", help="give each run a work directory")
    add("--json", action="store_true", help="print one object")
    add("--bin", type=Path, default=ROOT / "build" / "bin", metavar="DIR", help="use the programs there, unbuilt")
    return parser.parse_args()


def job_of(program: Path, words: list[str], ranks: int) -> Job:
    launch = [str(ROOT / "scripts" / "local-mpirun"), "-n", str(ranks), f"{program}-mpi"] if ranks else [str(program)]
    command = [*launch, *words, "--json", "--quiet", "--threads", str(1 if ranks else PLAIN_THREADS)]
    return Job(program.name, command, threads=PLAIN_THREADS)


def run_of(job: Job, ranks: int) -> Run:
    run = Run(job.label, ranks, job.seconds[0], job.cpu_seconds[0], job.cpu_seconds[0], job.peak_bytes, 0)
    figures = FIGURES.findall(job.remarks)
    if len(figures) != ranks:
        sys.exit(f"{job.remarks[-2000:]}\nfigures from {len(figures)} of {ranks} ranks")
    if ranks == PLAIN:
        run.serial_share = json.loads(job.printed).get("serial_share")
    else:
        run.sent_bytes = sum(int(sent) for sent, _, _, _ in figures)
        run.peak_bytes = max(int(peak) for _, peak, _, _ in figures) * 1024
        run.working_seconds = sum(float(used) - float(waiting) for _, _, used, waiting in figures)
    return run


def measure(arguments: argparse.Namespace, settings: list[str], given: Path | None) -> tuple[list[Run], int]:
    """One round: proves unless a certificate is given, and checks. Also counts the posets of the last budget."""
    counts = [PLAIN, *arguments.ranks]
    runs: list[Run] = []
    posets = 0
    with tempfile.TemporaryDirectory(prefix="sortcert-bench-") as folder:
        def run_all(program: str, words: list[list[str]]) -> str:
            if arguments.work_dir:
                words = [[*own, "--work-dir", f"{folder}/{program}{i}"] for i, own in enumerate(words)]
            jobs = [job_of(arguments.bin / program, own, ranks) for own, ranks in zip(words, counts)]
            run_in_turns(jobs)
            runs.extend(map(run_of, jobs, counts))
            return jobs[0].printed

        files = [Path(folder) / f"{i}.cert" for i in range(len(counts))]
        if given is None:
            found = json.loads(run_all("sortcert", [["prove", *settings, "-o", str(file)] for file in files]))
            posets = sum(level["layer"] + level["forward"] for level in found["attempts"][-1]["levels"])
            if len({file.read_bytes() for file in files}) > 1:
                sys.exit("the certificate's bytes changed from one run to another")
        if not arguments.no_check:
            found = json.loads(run_all("sortcheck", [[str(given or files[0])]] * len(counts)))
            posets = posets or sum(level["size"] for level in found["layers"] + found["obligations"])
    return runs, posets


def typical(runs: list[Run], program: str, ranks: int) -> Run:
    """The median times and the greatest sizes."""
    these = [one for one in runs if (one.program, one.ranks) == (program, ranks)]
    return Run(program, ranks,
               seconds=statistics.median(one.seconds for one in these),
               cpu_seconds=statistics.median(one.cpu_seconds for one in these),
               working_seconds=statistics.median(one.working_seconds for one in these),
               peak_bytes=max(one.peak_bytes for one in these),
               sent_bytes=max(one.sent_bytes for one in these))


def ratios_of(runs: list[Run], idle_runs: list[Run], program: str, ranks: int) -> Ratios:
    shared = typical(runs, program, ranks)
    plain = typical(runs, program, PLAIN)
    idle = typical(idle_runs, program, ranks)
    more_time = (shared.working_seconds - idle.working_seconds) / plain.working_seconds - 1
    return Ratios(program, ranks, (shared.peak_bytes - idle.peak_bytes) / plain.peak_bytes,
                  more_time / max(ranks - 1, 1))


def print_table(runs: list[Run], all_ratios: list[Ratios], posets: int) -> None:
    print(f"\n{'':10} {'ranks':>5} {'wall s':>8} {'CPU s':>8} {'working':>8} {'peak MB':>8} {'memory':>7} {'added':>7}",
          f"{'B/poset':>8}")
    for program, ranks in sorted({(one.program, one.ranks) for one in runs}):
        run = typical(runs, program, ranks)
        line = f"{program:10} {ranks or 'plain':>5} {run.seconds:8.2f} {run.cpu_seconds:8.2f}"
        line += f" {run.working_seconds:8.2f} {run.peak_bytes / 1e6:8.1f}"
        for ratios in all_ratios:
            if (ratios.program, ratios.ranks) == (program, ranks):
                line += f" {ratios.memory:7.1%} {ratios.added:7.2%} {run.sent_bytes / max(posets, 1):8.1f}"
        print(line)


def main() -> None:
    arguments = parse_arguments()
    if arguments.comparisons is None:
        arguments.comparisons = counting_bound(arguments.n)
    settings = [str(arguments.n), *flags(arguments, "comparisons", "band", "full-layers")]
    given = arguments.certificate
    os.environ["SORTCERT_MPI_FIGURES"] = "1"
    try:
        idle_runs, _ = measure(arguments, ["3"], given and ROOT / "certificates" / "s03.cert")
        rounds = [measure(arguments, settings, given) for _ in range(arguments.repeat)]
    except OSError as error:
        sys.exit(f"scripts/bench-mpi: {error}")
    runs = [run for some, _ in rounds for run in some]
    _, posets = rounds[-1]
    kinds = sorted({(one.program, one.ranks) for one in runs if one.ranks != PLAIN})
    all_ratios = [ratios_of(runs, idle_runs, program, ranks) for program, ranks in kinds]
    heading = {"machine": machine(), "settings": str(given or shlex.join(settings)), "rounds": arguments.repeat,
               "posets": posets}
    if arguments.json:
        print(json.dumps({**heading, "runs": [asdict(one) for one in runs], "idle": [asdict(one) for one in idle_runs],
                          "ratios": [asdict(one) for one in all_ratios]}, indent=2))
    else:
        print(*(f"{key}: {value}" for key, value in heading.items()), sep="\n")
        print_table(runs, all_ratios, posets)


if __name__ == "__main__":
    main()

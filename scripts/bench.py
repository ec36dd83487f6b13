"""Times proving and checking, and any other provers, in one run. Machines differ, so read the ratios."""

import argparse
import hashlib
import json
import math
import os
import platform
import re
import shlex
import signal
import statistics
import subprocess
import sys
import tempfile
from dataclasses import asdict
from pathlib import Path

from timing import Job, run_in_turns

EXAMPLES = """examples:
  scripts/bench                      n = 14 in 37 comparisons, on one thread and on two
  scripts/bench 13 --band 0.9 --full-layers 5 --repeat 3
  scripts/bench 15 --threads 2 --no-kernels --other theirs='./their-prover 15 41'
  scripts/bench 15 --threads 2 --in-turns --baseline ../release/build/bin
"""


def positive(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text!r} is not a positive whole number")
    return int(text)


def other_prover(text: str) -> Job:
    label, _, command = text.partition("=")
    if not label or not command:
        raise argparse.ArgumentTypeError(f"{text!r} is not LABEL=COMMAND")
    return Job(label, ["sh", "-c", command])


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="scripts/bench", description=__doc__, epilog=EXAMPLES, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    add = parser.add_argument
    add("n", type=positive, nargs="?", default=14, help="the number of elements (default: 14)")
    add("--comparisons", type=positive, metavar="C", help="the budget (default: the counting bound)")
    add("--band", metavar="FILL", help="as for sortcert prove (default: its own choice)")
    add("--full-layers", metavar="K", help="as for sortcert prove")
    add("--memory", metavar="SIZE", help="the memory budget of both programs")
    add("--threads", type=positive, nargs="+", default=[1, 2], metavar="T", help="thread counts (default: 1 2)")
    add("--repeat", type=positive, default=1, metavar="R", help="rounds of all jobs, to take the median of")
    add("--other", type=other_prover, action="append", default=[], metavar="LABEL=COMMAND",
        help="a shell command to time beside ours on the most threads; may be repeated")
    add("--baseline", type=Path, metavar="DIR",
        help="where another version's programs are, to prove and check likewise on the most threads")
    add("--in-turns", action="store_true",
        help="run the provers in turns of a second or two, then the checkers; for a machine whose speed drifts")
    add("--no-check", action="store_true", help="leave out the checker")
    add("--no-kernels", action="store_true", help="leave out the kernel benchmark")
    add("--json", action="store_true", help="print one object; the kernel benchmark then goes to standard error")
    add("--bin", type=Path, default=Path(__file__).resolve().parent.parent / "build" / "bin", metavar="DIR",
        help="where the programs are (default: build/bin)")
    return parser.parse_args()


def counting_bound(n: int) -> int:
    return (math.factorial(n) - 1).bit_length()


def flags(arguments: argparse.Namespace, *names: str) -> list[str]:
    values = {name: getattr(arguments, name.replace("-", "_")) for name in names}
    return [word for name, value in values.items() if value is not None for word in (f"--{name}", str(value))]


def machine() -> str:
    info = Path("/proc/cpuinfo").read_text()
    model = re.search(r"model name\s*: (.*)", info)
    vectors = [name for name in ("avx2", "avx512f") if name in info.split()]
    words = [model[1] if model else platform.machine(), f"{len(os.sched_getaffinity(0))} processors", *vectors]
    if forced := os.environ.get("SORTCERT_KERNELS"):
        words.append(f"SORTCERT_KERNELS={forced}")
    return ", ".join(words)


def ratios(proofs: list[Job], checks: list[Job], others: list[Job]) -> dict[str, float]:
    """Ratios of wall times. Both lists of our own jobs rise in their thread counts."""
    pairs = [(jobs[0], job) for jobs in (proofs, checks) for job in jobs[1:]]
    pairs += zip(checks, proofs)
    for other in others:
        pairs += [(other, proofs[-1])] + [(check, other) for check in checks[-1:]]
    return {f"{over.label} / {under.label}": over.median() / under.median() for over, under in pairs}


def print_table(jobs: list[Job], found: dict[str, float]) -> None:
    width = max(len(label) for label in [*found, *(job.label for job in jobs)])
    print(f"\n{'':{width}} {'wall s':>9} {'least':>9} {'most':>9} {'CPU s':>9} {'peak MB':>9}")
    for job in jobs:
        times = [job.median(), min(job.seconds), max(job.seconds), statistics.median(job.cpu_seconds)]
        print(f"{job.label:{width}}", *(f"{value:9.2f}" for value in times), f"{job.peak_bytes / 1e6:9.0f}")
    print()
    for label, ratio in found.items():
        print(f"{label:{width}} {ratio:9.2f}")


def prove_and_check(arguments: argparse.Namespace, programs: Path, settings: list[str], certificate: Path,
                    threads: int, label: str) -> tuple[list[Job], list[Job]]:
    shared = [str(certificate), "--threads", str(threads), "--quiet", *flags(arguments, "memory")]
    proof = Job(f"prove {label}", [str(programs / "sortcert"), "prove", *settings, "-o", *shared], threads)
    check = Job(f"check {label}", [str(programs / "sortcheck"), *shared], threads)
    return [proof], [] if arguments.no_check else [check]


def measure(arguments: argparse.Namespace, folder: Path) -> None:
    if arguments.comparisons is None:
        arguments.comparisons = counting_bound(arguments.n)
    settings = [str(arguments.n), *flags(arguments, "comparisons", "band", "full-layers")]
    certificates = {threads: folder / f"{threads}.cert" for threads in sorted(set(arguments.threads))}
    proofs: list[Job] = []
    checks: list[Job] = []
    for threads, certificate in certificates.items():
        proof, check = prove_and_check(arguments, arguments.bin, settings, certificate, threads, f"on {threads}")
        proofs += proof
        checks += check
    old_proof, old_check = prove_and_check(
        arguments, arguments.baseline, settings, folder / "baseline.cert", threads, "by baseline"
    ) if arguments.baseline else ([], [])

    # Whole rounds, so that a drift in the machine's speed falls on all jobs alike.
    turns = [proofs + old_proof + arguments.other, checks + old_check]
    jobs = proofs + checks + old_proof + old_check + arguments.other
    digests: set[str] = set()
    for _ in range(arguments.repeat):
        for together in turns if arguments.in_turns else [[job] for job in jobs]:
            run_in_turns(together)
        digests |= {hashlib.sha256(path.read_bytes()).hexdigest() for path in certificates.values()}
        if len(digests) > 1:
            sys.exit("the certificate's bytes changed from one run to another")

    found = ratios(proofs, checks, arguments.other)
    for old, new in zip(old_proof + old_check, proofs[-1:] + checks[-1:]):
        found[f"{old.label} / {new.label}"] = old.median() / new.median()
    heading = {"machine": machine(), "settings": shlex.join(settings), "rounds": arguments.repeat,
               "certificate_bytes": certificate.stat().st_size, "sha256": digests.pop()}
    if arguments.json:
        print(json.dumps({**heading, "jobs": [asdict(job) for job in jobs], "ratios": found}, indent=2))
    else:
        print(*(f"{key.replace('_', ' ')}: {value}" for key, value in heading.items()), sep="\n")
        print_table(jobs, found)


def main() -> None:
    arguments = parse_arguments()
    for number in (signal.SIGHUP, signal.SIGTERM):  # so that the jobs are ended too
        signal.signal(number, lambda caught, _: sys.exit(128 + caught))
    try:
        with tempfile.TemporaryDirectory(prefix="sortcert-bench-") as folder:
            measure(arguments, Path(folder))
        if not arguments.no_kernels:
            output = sys.stderr if arguments.json else sys.stdout
            print(file=output, flush=True)
            subprocess.run([arguments.bin / "bench_kernels"], stdout=output, check=True)
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"scripts/bench: {error}")


if __name__ == "__main__":
    main()

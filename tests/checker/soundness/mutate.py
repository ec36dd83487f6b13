"""The work of scripts/mutate-checker."""
import argparse
import os
import re
import resource
import subprocess
import sys
from collections import Counter
from pathlib import Path

from conditions import ENDLESS, instrument

ROOT = Path(__file__).resolve().parents[3]
COPY = ROOT / "build-mutants"
WHOLE = r"(?s).+"
SOURCES = Path("checker", "fast")
# Which lines of which files are mutated: all that decides a verdict, but for counts, keys and storage.
RULES = {
    **{f"rules/{path.name}": WHOLE for path in sorted((ROOT / SOURCES / "rules").glob("*.cpp"))},
    "poset/poset.hpp": r"bool (is_comparison|are_twins|follows_twin|is_chain)\(.*",
    "poset/wide_poset.hpp": r"bool (less|is_comparison|is_chain)\(.*",
    "check.cpp": r"(?m)^(?!.*(observer\.|\.lemmas =|discard_saved|sweeper_\) )).+",  # but not its reports or tidying up
    "sweep/screen.cpp": r"(?s)Screen::(ask|offer|settle|post)\(.*?\n}",
    "sweep/outbox.cpp": r"bool Outbox::meets[^}]*|if \(!meets.*",
    "cli/expectation.cpp": r"(?s)void Expectation::require_of.*",
}
# The quick part of the ordinary tests, since each survivor has to run all of it.
TESTS = {
    "mutants": ["trials", "mutants", "5000", "0"],
    "lies": ["trials", "lies", "1000", "0"],
    "rules": ["test_checker", "--abort-after=1", "--source-file=*/rules.cpp",
              "--test-case-exclude=the cost of every poset*,a bound that is one too*,layers have the published*"],
    "program": ["test_checker", "--abort-after=1", "--test-case=the program's verdicts*"],
}


def generate() -> tuple[dict[Path, bytes], list[str]]:
    folders = "cmake", "format", "runtime", SOURCES, "tests/support", "tests/data", "tests/compatibility", \
        "tests/checker/fast", "tests/checker/soundness", "checker/minimal"  # the last only for the build to configure
    paths = [path for folder in folders for path in (ROOT / folder).rglob("*") if path.is_file()]
    paths += [ROOT / "CMakeLists.txt", ROOT / "tests" / "CMakeLists.txt"]
    files = {path.relative_to(ROOT): path.read_bytes() for path in paths}
    files[SOURCES / "switch.hpp"] = Path(__file__).with_name("switch.hpp").read_bytes()
    mutants: list[str] = []
    for name, lines in RULES.items():
        source, names = instrument(files[SOURCES / name].decode(), lines, len(mutants) + 1)
        if not names:
            sys.exit(f"no condition was found in {SOURCES / name}")
        files[SOURCES / name] = source.encode()
        mutants += [f"{name}\t{change}" for change in names]
    return files, mutants


def build(files: dict[Path, bytes]) -> None:
    for path, content in files.items():
        if not (COPY / path).exists() or (COPY / path).read_bytes() != content:
            (COPY / path).parent.mkdir(parents=True, exist_ok=True)
            (COPY / path).write_bytes(content)
    jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL", str(os.cpu_count()))
    for command in (["-B", "build", "--log-level=WARNING", "-DSORTCERT_SOLVER=OFF", "-DSORTCERT_INSTALL=OFF"],
                    ["--build", "build", "--parallel", jobs, "--target", "trials", "test_checker"]):
        subprocess.run(["cmake", *command], cwd=COPY, stdout=sys.stderr, check=True)


def confine() -> None:
    for kind, limit in ((resource.RLIMIT_CPU, 8), (resource.RLIMIT_AS, 2**31), (resource.RLIMIT_CORE, 0)):
        resource.setrlimit(kind, (limit, limit))


def first_failure(number: int) -> str:
    for name, (program, *arguments) in TESTS.items():
        status = subprocess.run([COPY / "build" / "tests" / program, *arguments], capture_output=True,
                                env={**os.environ, "MUTANT": str(number)}, preexec_fn=confine).returncode
        if status != 0:
            return name if status > 0 else f"{name}, by a crash or an endless loop"
    return ""


def main() -> int:
    parser = argparse.ArgumentParser(prog="scripts/mutate-checker")
    parser.add_argument("--list", action="store_true")
    parser.add_argument("pattern", nargs="?", default="", type=re.compile)
    arguments = parser.parse_args()
    files, mutants = generate()
    chosen = {number: name for number, name in enumerate(mutants, 1)
              if arguments.pattern.search(name) and not name.endswith(ENDLESS)}
    if not chosen:
        parser.error("the pattern matches no mutant")
    if arguments.list:
        print(*chosen.values(), sep="\n")
        return 0
    rows = Path(__file__).with_name("survivors.tsv").read_text().splitlines()[1:]
    excused = {row.rpartition("\t")[0] for row in rows}
    build(files)
    if failure := first_failure(0):
        sys.exit(f"with no mutant switched on, a test fails: {failure}")
    faults = [f"survivors.tsv lists no such mutant: {name}" for name in sorted(excused - set(mutants))]
    counts: Counter[str] = Counter()
    for number, name in chosen.items():
        failure = first_failure(number)
        outcome = f"fails {failure}" if failure else "survives"
        counts[outcome] += 1
        print(f"{number}\t{name}\t{outcome}", flush=True)
        if bool(failure) == (name in excused):
            faults.append(f"{'needs no reason' if failure else 'needs a test or a reason'}: {name}")
    print(f"{len(chosen)} mutants; " + "; ".join(f"{outcome}: {count}" for outcome, count in counts.most_common()))
    print(*faults, sep="\n", end="\n" * bool(faults), file=sys.stderr)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())

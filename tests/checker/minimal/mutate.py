"""Usage: mutate.py BUILD [FILE...]

Runs the cases against each mutant, until one fails; scripts/mutate-minimal says more. A first run without any mutant
notes each case's time, and which mutants would have changed a value in it. Only those cases are tried, the quick first.
"""
import collections
import math
import os
import resource
import sys
import tempfile
from pathlib import Path

import mutants
from cases_calls import documented_digest
from harness import Bench, Checker
from run import GROUPS

USED = ("rules", "files", "calls", "resume", "unsafe", "shortages", "lemmas", "agreement")
# The groups to try first on each file's mutants. For any other file they are the rules and the lemmas.
LIKELY = {"plumbing/frame.hpp": ("files", "shortages"), "plumbing/reader.cpp": ("files", "rules"),
          "plumbing/options.cpp": ("calls",), "plumbing/main.cpp": ("calls", "unsafe", "shortages", "resume"),
          "plumbing/report.hpp": ("calls", "shortages"), "plumbing/store.hpp": ("resume",),
          "plumbing/nauty.cpp": ("unsafe",)}
SLOWER = 5  # A mutant that takes this many times as long as the original, and a bit more, counts as endless.
PATIENCE = 0.1  # Seconds of cases for a mutant that has a reason to survive. Any other meets them all.
MOST_MEMORY = 2**31


def processor_time():
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def reasons():
    """survivors.txt gives a reason, then lines of a file, the changes that survive, and a line of its source."""
    listed = set()
    for line in (mutants.HERE / "survivors.txt").read_text().splitlines():
        if line.startswith("    "):
            file, changes, text = line.strip().split(" | ", 2)
            listed |= {(file, change, text) for change in changes.split(", ")}
    return listed


def survives(program, number, cases, killers, patience, likely):
    """Cases that have killed of late go first: neighbouring mutants tend to fall to the same ones."""
    def cost(case):
        seconds, name, _, _ = case
        return seconds / (1 + killers[name] + 10 * name.startswith(likely))

    for seconds, name, test, _ in sorted(cases, key=cost):
        patience -= seconds
        if patience < 0:
            break
        try:
            test(Checker(program, {"MUTANT": str(number), "MUTANT_MS": str(int(50 + 1000 * SLOWER * seconds))}, 120))
        except Exception:  # Whatever a case does not expect fails it.
            for other in killers:
                killers[other] *= 0.95
            killers[name] += 20
            return False
    return True


def main(build, *files):
    programs = [next(path for path in Path(build).resolve().rglob(name) if path.is_file() and os.access(path, os.X_OK))
                for name in ("sortcheck", "trials")]
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        program, numbers = mutants.build(Path(build).resolve() / "minimal-mutants", documented_digest())
        resource.setrlimit(resource.RLIMIT_AS, (MOST_MEMORY, MOST_MEMORY))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        bench, cases = Bench(folder, *map(str, programs)), []
        for group in USED:
            for name, test in GROUPS[group](bench):
                (folder / "map").write_bytes(bytes(len(numbers)))
                before = processor_time()
                test(Checker(program, {"MUTANT_MAP": str(folder / "map")}))
                cases.append((processor_time() - before, f"{group}: {name}", test, (folder / "map").read_bytes()))
        chosen = sorted(mutant for mutant in numbers if not files or mutant.file in files)
        print(f"{len(chosen)} mutants, {len(cases)} cases", flush=True)
        listed, killers, survivors = reasons(), collections.Counter(), []
        for mutant in chosen:
            number = numbers[mutant]
            entry = (mutant.file, mutant.change, mutant.text())
            patience = PATIENCE if entry in listed else math.inf
            likely = LIKELY.get(mutant.file, ("rules", "lemmas"))
            if survives(program, number, [case for case in cases if case[3][number]], killers, patience, likely):
                survivors.append(entry)
                if entry not in listed:
                    print(f"survives at {mutant.line}:{mutant.column}    {' | '.join(entry)}", flush=True)
    stale = sorted(listed - {(mutant.file, mutant.change, mutant.text()) for mutant in numbers})
    for entry in stale:
        print(f"has a reason, but is no mutant: {' | '.join(entry)}")
    unexplained = sum(entry not in listed for entry in survivors)
    print(f"{len(chosen) - len(survivors)} killed, {len(survivors) - unexplained} survive for a listed reason, "
          f"{unexplained} without one")
    return 1 if unexplained or stale else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))

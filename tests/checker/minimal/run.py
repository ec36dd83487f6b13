"""Usage: run.py SORTCHECK_MIN SORTCHECK TRIALS GROUP...

Runs groups of cases against the minimal checker. Only those of cases_agreement.py use the other two programs.
"""
import sys
import tempfile
import traceback
from pathlib import Path

import cases_agreement
import cases_calls
import cases_files
import cases_limits
import cases_resume
import cases_rules
from harness import Bench, Checker

GROUPS = {
    "rules": cases_rules.cases,
    "files": cases_files.cases,
    "calls": cases_calls.cases,
    "resume": cases_resume.cases,
    "damage": cases_files.damage,
    "unsafe": cases_calls.shared_workspace,
    "lemmas": cases_agreement.lemmas,
    "agreement": cases_agreement.cases,
    "gibibytes": cases_limits.gibibytes,
    "shortages": cases_limits.shortages,
    "depth": cases_limits.depth,
    "progress": cases_limits.progress,
    "thirteen": cases_agreement.thirteen,
}


def main(program, sortcheck, trials, *groups):
    passed, failed = 0, 0
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(Path(folder), sortcheck, trials)
        for group in groups:
            for name, test in GROUPS[group](bench):
                try:
                    test(Checker(program))
                    passed += 1
                except AssertionError:
                    print(f"FAILED {group}: {name}\n{traceback.format_exc(limit=-1)}")
                    failed += 1
    print(f"{passed} cases passed, {failed} failed")
    return 0 if passed and not failed else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))

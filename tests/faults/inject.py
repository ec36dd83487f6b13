"""Usage: inject.py BIN SHIM POINTS [PROGRAM]

Makes one call fail in each run: an allocation, a read, a write and so on. Of the calls of each kind that a command
makes, POINTS are tried, evenly spread. A run may get over its fault, and must then give the usual result. Otherwise it
must end with the status for that fault, say why, print no verdict, and leave files that the next run can use.
"""
import os
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

BIN, SHIM, POINTS = Path(sys.argv[1]).resolve(), Path(sys.argv[2]).resolve(), int(sys.argv[3])
HERE = Path(__file__).resolve().parent
FROZEN = HERE.parent / "compatibility" / "v1"
# An input that cannot be opened or read is status 3; all else is a lack of resources.
STATUSES = {"allocate": {4}, "map": {4}, "thread": {4}, "open": {3, 4}, "read": {3, 4}, "write": {4}, "close": {4},
            "sync": {4}, "rename": {4}, "lock": set()}  # a file system without locks is no fault
outcomes, faults = Counter(), []


def run(command, kind="none", at=0, **more):
    program, *arguments = command.split()
    environment = {"LD_PRELOAD": str(SHIM), "FAULT_KIND": kind, "FAULT_AT": str(at), "TMPDIR": ".", **more}
    return subprocess.run([BIN / program, *arguments], env=environment, capture_output=True, text=True,
                          errors="replace", timeout=120)


def restore(start):
    os.chdir(start.parent)
    shutil.rmtree("run", ignore_errors=True)
    os.chdir(shutil.copytree(start, "run"))


def trial(start, command, kinds, last_line, inspect=lambda ran: None, most_points=POINTS):
    """Runs `command` in copies of the folder `start`. Without a fault, its output ends with `last_line`."""
    usual = 1 if last_line == "s REJECTED" else 0

    def ends_well(ran):
        return ran.returncode == usual and ran.stdout.endswith(last_line + "\n")

    def fault_in(ran, kind):
        if ends_well(ran) or (usual == ran.returncode == 1 and kind == "write"):
            return inspect(ran)
        # An old certificate that cannot be read is spared as any other file would be, and that is a usage error.
        spared = kind in ("open", "read") and ran.returncode == 2 and "out exists and is not" in ran.stderr
        if ran.returncode not in STATUSES[kind] and not spared:
            return f"status {ran.returncode}"
        if any(word in ran.stdout + ran.stderr for word in ("VERIFIED", "REJECTED", "RESULT")):
            return "a verdict"
        if command.split()[0] + ": " not in ran.stderr:
            return "no message"
        if problem := inspect(ran):
            return problem
        if "--work-dir" in command and not ends_well(again := run(command)):
            return f"the next run fails: {again.stderr}"
        return None

    for kind in kinds.split():
        restore(start)
        assert ends_well(ran := run(command, kind, FAULT_COUNT="calls")), f"{command}: {ran.stdout}{ran.stderr}"
        calls = int(Path("calls").read_text())
        assert calls > 0, f"{command} never calls {kind}"
        points = min(most_points, calls)
        spread = {1 + i * (calls - 1) // max(points - 1, 1) for i in range(points)}
        # Most closes are of files that were only read. That of a certificate is among the last.
        spread.update(range(1, calls)[-6:] if kind == "close" else [])
        # Many calls only look at /proc, so the others are tried too, until a fault of this kind has had an effect.
        for at in sorted(range(1, calls + 1), key=lambda at: at not in spread):
            if at not in spread and outcomes[kind, "failed"] > 0:
                break
            restore(start)
            ran = run(command, kind, at)
            outcomes[kind, "got over" if ran.returncode == usual else "failed"] += 1
            if problem := fault_in(ran, kind):
                faults.append(f"{command}: {kind} {at} of {calls}: {problem}: {ran.stderr[-200:]!r}")


def try_checker(start):
    shutil.copy(FROZEN / "poset.cert", start / "small")
    shutil.copy(HERE / "five-layers.cert", start / "large")  # enough classes for threads, and for mapped memory
    shutil.copy(HERE / "false.cert", start / "false")  # S(5) > 7
    small, large = "s VERIFIED S(P) = 8", "s VERIFIED S(16) >= 5"
    trial(start, "sortcheck small --threads 1", "allocate open read write", small)
    trial(start, "sortcheck false --threads 1 --work-dir w", "allocate read write", "s REJECTED")
    saving = "sortcheck small --threads 1 --work-dir w --save-every 0"
    trial(start, saving, "allocate open read write close sync rename lock", small)
    trial(start, "sortcheck large --threads 3", "allocate map thread", large)
    os.chdir(start)
    assert run(saving, "rename", 8).returncode == 4
    trial(start, saving, "allocate open read", small)


def try_solver(start):
    shutil.copy(FROZEN / "one-element.cert", start / "out")
    old = (start / "out").read_bytes()

    def prove(arguments, kinds, last_line):
        command = f"sortcert prove {arguments} -o out"
        restore(start)
        assert run(command).returncode == 0
        new = Path("out").read_bytes()

        def inspect(ran):
            if Path("out").read_bytes() not in ([new] if ran.returncode == 0 else [old, new]):
                return "the certificate is neither the old one nor the new"
            # Where it may not replace the old file, the solver says under which name it has kept the new one.
            left = set(os.listdir()) - set(os.listdir(start)) - {"w"}
            left = {name for name in left if not (name in ran.stderr and Path(name).read_bytes() == new)}
            if Path("out").read_bytes() == new and "out.old.cert" not in left:
                return "the old certificate is lost"
            left = {name for name in left if not (name == "out.old.cert" and Path(name).read_bytes() == old)}
            return f"{left} is left behind" if left else None

        trial(start, command, kinds, last_line, inspect)

    (start / "poset").write_text("c < d < f\nc < e < f\na < f\nb < f\na < g\nd < g\n")
    small, result = "--poset poset --band 0.9 --full-layers 1", "s RESULT S(P) = 8"
    prove(f"{small} --threads 1", "allocate open read write close sync rename", result)
    prove(f"{small} --threads 3", "allocate thread", result)
    # Most allocations of these runs are those of the libraries that read the poset.
    (start / "table").write_text("from,to\na,b\na,c\n")
    for name in ("poset", "table"):
        trial(start, f"sortcert prove --poset {name} --comparisons 0 --threads 1 -o /dev/null", "allocate",
              "s RESULT S(P) >= 1", most_points=25 * POINTS)
    saving = f"{small} --threads 1 --work-dir w"
    prove(saving, "allocate open write sync rename lock", result)
    os.chdir(start)
    assert run(f"sortcert prove {saving} -o out", "rename", 3).returncode == 4
    prove(saving, "allocate open read", result)


for program, attempt in (("sortcheck", try_checker), ("sortcert", try_solver)):
    if sys.argv[4:] in ([], [program]):
        with tempfile.TemporaryDirectory() as scratch:
            Path(scratch, "start").mkdir()
            attempt(Path(scratch, "start"))
for kind in dict.fromkeys(kind for kind, _ in outcomes):
    print(f"{kind}: {outcomes[kind, 'failed']} runs failed, {outcomes[kind, 'got over']} got over the fault")
    if outcomes[kind, "failed"] == 0 and STATUSES[kind]:
        faults.append(f"no fault of the kind {kind} had any effect")
sys.exit("\n".join(faults) if faults else 0)

"""Usage: agree.py TRIALS SORTCHECK COUNT SEED

Writes COUNT mutants and COUNT lies to files. The second checker must give each the verdict that the checker gave in
memory, and so must sortcheck, which is started for every tenth.
"""
import subprocess
import sys
import tempfile
from pathlib import Path

TRIALS, SORTCHECK, COUNT, SEED = sys.argv[1:]
SECOND = Path(__file__).resolve().parent.parent / "second" / "second_checker.py"

for kind in ("mutants", "lies"):
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run([TRIALS, kind, COUNT, SEED, folder], check=True)
        rows = [line.split("\t") for line in Path(folder, "verdicts.tsv").read_text().splitlines()]
        answers = subprocess.run([sys.executable, "-B", SECOND, "--each"], cwd=folder, text=True, check=True,
                                 input="".join(name + "\n" for name, _ in rows), stdout=subprocess.PIPE).stdout
        assert len(rows) == int(COUNT)
        for index, ((name, verdict), answer) in enumerate(zip(rows, answers.splitlines(), strict=True)):
            status = 1 if verdict == "s REJECTED" else 0
            assert answer.startswith(f"{status}\t{verdict}\t"), f"{kind} {name}: '{answer}', not '{verdict}'"
            if index % 10 == 0:
                ran = subprocess.run([SORTCHECK, Path(folder, name)], capture_output=True, text=True)
                assert (ran.returncode, ran.stdout.splitlines()[-1]) == (status, verdict), f"{kind} {name}: {ran}"
        print(f"the second checker agrees on {len(rows)} {kind}")

"""Usage: command.py CHECKER. The command line, the log, processes and work directories."""
import fcntl
import hashlib
import re
import resource
import subprocess
import tempfile
from pathlib import Path

from running import CHECKER, ROOT, expect, sizes

FIVE, TWELVE = ROOT / "certificates/s05.cert", ROOT / "certificates/s12.cert"
FROZEN = ROOT / "tests/compatibility"
MERGE, LAYERS = FROZEN / "v1/merge.cert", FROZEN / "v1/layers.cert"

for listing in FROZEN.glob("v*/frozen.tsv"):
    for name, statement, sha256 in (line.split("\t") for line in listing.read_text().splitlines()):
        assert sha256 in expect(0, f"\ns VERIFIED {statement}\n", listing.parent / name)
expect(0, "s VERIFIED S(12) = 30", "-", input=TWELVE.read_bytes())
expect(1, "obligation rule", ROOT / "tests/faults/false.cert")

paths = sorted(str(file.relative_to(ROOT)) for file in (ROOT / "checker/coq").rglob("*") if file.is_file())
listing = "".join(f"{hashlib.sha256((ROOT / path).read_bytes()).hexdigest()}  {path}\n" for path in paths)
source = "source " + hashlib.sha256(listing.encode()).hexdigest()
version = subprocess.run([CHECKER, "--version"], capture_output=True, text=True, check=True).stdout
assert source in version and expect(0, "c used", FIVE).startswith("c " + version)

for statement in ("S(5)=7", "S(5) > 6", "S(5) >= 7", "S(5) < 8", "S(5) <= 9", "7<=S(5)<=7", "6 < S(5) < 8"):
    expect(0, "s VERIFIED S(5) = 7", FIVE, "--expect", statement)
for statement in ("S(5) = 8", "S(5) > 7", "S(5) < 7", "S(6) = 7", "S(P) = 7", "7 < S(5) <= 9", "M(2,3) = 7"):
    assert not sizes(expect(1, "does not imply", FIVE, "--expect", statement))
for statement in ("S(5)", "S(5) == 7", "S(5) = 7 7", "8 >= S(5) >= 7", "S(5) = -7", "VERIFIED"):
    expect(2, "--expect takes", FIVE, "--expect", statement)
for statement in ("M(5,9) = 12", "M(9, 5) > 11", "S(P) = 12"):
    expect(0, "c P has 14 elements with the covers {0<1 1<2 2<3 3<4 5<6 6<7", MERGE, f"--expect={statement}")
for statement in ("M(6,8) = 12", "M(5,8) = 12", "S(14) = 12"):
    expect(1, "does not imply", MERGE, "--expect", statement)

expect(0, "s VERIFIED S(5) >= 7", FIVE, "--only", "lower")
assert not sizes(expect(0, "s VERIFIED S(5) <= 7", FIVE, "--only", "upper"))
expect(1, "has no strategy", LAYERS, "--only", "upper")
expect(1, "has no refutation", FROZEN / "v1/strategy.cert", "--only", "lower")
expect(1, "does not imply", FIVE, "--only", "upper", "--expect", "S(5) = 7")
for wrong in ([FIVE], ["--threads"], ["--threads", 0], ["--threads", 1025], ["--only", "both"], ["--fast"]):
    expect(2, "sortcheck-coq: ", FIVE, *wrong)
expect(2, "a certificate is needed")
expect(3, "cannot read", ROOT / "VERIFIED.cert")

# The worked example of docs/proof-system.md has a table of its sets.
table = re.findall(r"\| (\d+) \| [\d,]+ \| ([\d,]+) \| ([\d,]+) \|", (ROOT / "docs/proof-system.md").read_text())
rows = sorted([int(cell.replace(",", "")) for cell in row] for row in table)
due = [f"c layer {r} {size}" for r, size, _ in rows] + [f"c obligations {r} {size}" for r, _, size in rows[::-1]]
assert len(due) == 60
for threads in (1, 3):
    assert sizes(expect(0, "S(12) >= 30", LAYERS, "--threads", threads)) == due


def small_files():
    resource.setrlimit(resource.RLIMIT_FSIZE, (10000, 10000))


with tempfile.TemporaryDirectory() as folder:
    work = Path(folder, "new/work")
    stopped = expect(4, "File too large", LAYERS, "--work-dir", work, preexec_fn=small_files)
    assert "resumed" not in stopped and 0 < len(sizes(stopped)) < 30
    for _ in range(2):
        log = expect(0, "c resumed:", LAYERS, "--work-dir", work, "--threads", 2)
        assert sizes(log) == due and log.count(source) == 2
    expect(3, "another certificate", TWELVE, "--work-dir", work)
    expect(3, "holds other files", TWELVE, "--work-dir", folder)
    with open(work / "lock", "w") as lock:
        fcntl.lockf(lock, fcntl.LOCK_EX)
        expect(3, "is in use", LAYERS, "--work-dir", work)
    (work / "obligations-14.receipt").unlink()
    (work / "layer-14").write_bytes((work / "layer-15").read_bytes())
    expect(3, "layer-14 is damaged", LAYERS, "--work-dir", work)
    (work / "layer-14.receipt").unlink()
    assert sizes(expect(0, "c resumed:", LAYERS, "--work-dir", work)) == due

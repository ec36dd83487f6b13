"""Holds certificates/ to its sums and logs, and makes the table of results from them."""

import argparse
import hashlib
import re
import sys
from dataclasses import dataclass
from pathlib import Path

# Where each checker's logs lie, under the archive.
LOG_FOLDERS = {"sortcheck": "logs", "sortcheck-min": "logs/minimal", "sortcheck-coq": "logs/coq"}
TABLE_HEADING = "## Results\n"
SHOWN_DIGITS = 8

FIRST_LINE = re.compile(r"^(?=c sortcheck)", re.MULTILINE)
SOURCE = re.compile(r"\bsource ([0-9a-f]{64})\b")
USED = re.compile(r"^c used (\d+) ms of processor time, (\d+) MiB$", re.MULTILINE)
SET_SIZE = re.compile(r"^c ((?:layer|obligations) \d+) (\d+)$", re.MULTILINE)
STATEMENT = re.compile(r"(?:(\d+) <= )?(S\(\w+\)) (=|<=|>=) (\d+)")


class Fault(Exception):
    """The archive does not agree with itself."""


@dataclass
class Log:
    statement: str
    sources: list[str]  # of its parts, without repeats
    cost: str
    sizes: dict[str, int]  # by "layer 12" or "obligations 16"


def duration(seconds: float) -> str:
    if seconds < 1:
        return "< 1 s"
    if seconds < 120:
        return f"{seconds:.0f} s"
    return f"{seconds / 60:.0f} min" if seconds < 7200 else f"{seconds / 3600:.1f} h"


def cost_of(parts: list[str]) -> str:
    """Each part's last `c used` line counts. A part that was killed early has none."""
    used = [lines[-1] for part in parts if (lines := USED.findall(part))]
    seconds = sum(int(milliseconds) for milliseconds, _ in used) / 1000
    return duration(seconds) if seconds < 1 else f"{duration(seconds)}, {max(int(peak) for _, peak in used):,} MiB"


def read_log(path: Path, checker: str, certificate: Path) -> Log:
    """A log is the output of each part of one check, one after another."""
    content = certificate.read_bytes()
    names_file = f"\nc certificate of {len(content)} bytes, SHA-256 {hashlib.sha256(content).hexdigest()}\n"
    text = path.read_text()
    parts = FIRST_LINE.split(text)[1:]
    if not parts or not all(part.startswith(f"c {checker} ") for part in parts):
        raise Fault(f"{path} is not a log of {checker}")
    if not all(names_file in part for part in parts):
        raise Fault(f"{path} is not the log of {certificate.name}")
    last = text.splitlines()[-1]
    statement = last.removeprefix("s VERIFIED ")
    if statement == last or not STATEMENT.fullmatch(statement):
        raise Fault(f"{path} does not end with a verdict")
    if not all(SOURCE.search(part.splitlines()[0]) for part in parts) or not USED.search(parts[-1]):
        raise Fault(f"{path} does not give its checker's source and cost")
    if "\nc resumed" in parts[0]:
        raise Fault(f"{path} lacks the first part of its check")
    sources = list(dict.fromkeys(found for part in parts for found in SOURCE.findall(part.splitlines()[0])))
    sizes = {name: int(size) for name, size in SET_SIZE.findall(parts[-1])}
    return Log(statement, sources, cost_of(parts), sizes)


def bounds(statement: str) -> set[str]:
    """The statement as its lower bound, its upper bound, or both."""
    match = STATEMENT.fullmatch(statement)
    assert match
    lower, subject, relation, number = match.groups()
    found = {f"{subject} {sign} {number}" for sign in ("<=", ">=") if relation in (sign, "=")}
    return found | {f"{subject} >= {lower}"} if lower else found


def cell(log: Log | None, statement: str) -> str:
    if log is None:
        return ""
    source = ", ".join(f"`{digest[:SHOWN_DIGITS]}`" for digest in log.sources)
    return f"{source}: {log.cost}" + ("" if log.statement == statement else f" (only {log.statement})")


def row(archive: Path, certificate: Path) -> str:
    paths = {checker: archive / folder / f"{certificate.stem}.log" for checker, folder in LOG_FOLDERS.items()}
    logs = {checker: read_log(path, checker, certificate) for checker, path in paths.items() if path.exists()}
    if "sortcheck" not in logs:
        raise Fault(f"{paths['sortcheck']} is missing")
    statement = logs["sortcheck"].statement
    sizes: dict[str, int] = {}
    for checker, log in logs.items():
        if not bounds(log.statement) <= bounds(statement):
            raise Fault(f"{paths[checker]} states {log.statement}, and not {statement} or one of its bounds")
        for name, size in log.sizes.items():
            if sizes.setdefault(name, size) != size:
                raise Fault(f"{paths[checker]} gives {name} the size {size}, and another log {sizes[name]}")
    cells = [cell(logs.get(checker), statement) for checker in LOG_FOLDERS]
    return f"| `{certificate.name}` | {statement} | {certificate.stat().st_size:,} | {' | '.join(cells)} |\n"


def derived_files(archive: Path) -> dict[Path, str]:
    certificates = sorted(archive.glob("*.cert"))
    for folder in LOG_FOLDERS.values():
        for log in (archive / folder).glob("*.log"):
            if archive / f"{log.stem}.cert" not in certificates:
                raise Fault(f"{log} has no certificate")
    table = f"| File | Statement | Bytes | {' | '.join(f'`{checker}`' for checker in LOG_FOLDERS)} |\n"
    table += "| --- | --- | ---: |" + " --- |" * len(LOG_FOLDERS) + "\n"
    table += "".join(row(archive, certificate) for certificate in certificates)
    introduction = (archive / "README.md").read_text().partition(TABLE_HEADING)[0]
    sums = "".join(f"{hashlib.sha256(path.read_bytes()).hexdigest()}  {path.name}\n" for path in certificates)
    return {archive / "SHA256SUMS": sums, archive / "README.md": f"{introduction}{TABLE_HEADING}\n{table}"}


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/results", description=__doc__)
    parser.add_argument("--check", action="store_true", help="write nothing, and fail if the table or sums are stale")
    parser.add_argument("archive", type=Path, nargs="?", default=Path(__file__).resolve().parents[1] / "certificates")
    arguments = parser.parse_args()
    try:
        for path, text in derived_files(arguments.archive).items():
            if not arguments.check:
                path.write_text(text)
            elif path.read_text() != text:
                raise Fault(f"{path} is out of date: run scripts/results")
    except (Fault, OSError) as fault:
        sys.exit(f"scripts/results: {fault}")


if __name__ == "__main__":
    main()

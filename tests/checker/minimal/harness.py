"""What the cases share. A case is a pair of a name and a function, which takes a Checker and asserts."""
import itertools
import os
import re
import resource
import subprocess
from dataclasses import dataclass, field
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]


@dataclass
class Result:
    status: int
    out: str
    err: str

    def sizes(self):
        return re.findall(r"^c (?:layer|obligations) .*", self.out, re.MULTILINE)

    def require(self, status, words=""):
        """`words` are the statement if the status is 0, and else a part of the message."""
        verdicts = re.findall(r"^s .*", self.out, re.MULTILINE)
        assert self.status == status, self
        assert verdicts == {0: [f"s VERIFIED {words}"], 1: ["s REJECTED"]}.get(status, []), self
        if verdicts:
            ending = rf"\nc used \d+ ms of processor time, \d+ MiB\n{re.escape(verdicts[0])}\n\Z"
            assert re.search(ending, self.out), self
        if status != 0:
            assert words in self.err and self.err.startswith("sortcheck-min: "), self
            assert "VERIFIED" not in self.out + self.err, self
        return self


@dataclass
class Checker:
    program: str
    environment: dict = field(default_factory=dict)
    seconds: object = None  # After which a run counts as stuck.

    def __call__(self, *arguments, limits=None, environment=None, **streams):
        def restrict():
            for kind, most in limits.items():
                resource.setrlimit(kind, (most, most))

        streams = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **streams}
        done = subprocess.run([self.program, *map(str, arguments)], errors="replace", timeout=self.seconds, **streams,
                              env={**os.environ, **self.environment, **(environment or {})},
                              preexec_fn=restrict if limits else None)
        return Result(done.returncode, done.stdout or "", done.stderr or "")


@dataclass
class Bench:
    """A scratch folder, and the programs that some groups of cases need."""
    folder: Path
    sortcheck: str = ""
    trials: str = ""
    numbers: object = field(default_factory=itertools.count)

    def fresh(self):
        return self.folder / str(next(self.numbers))

    def file(self, content):
        if isinstance(content, Path):
            return content
        path = self.fresh()
        path.write_bytes(content)
        return path

    def case(self, name, content, status, words, *options, **settings):
        path = self.file(content)
        return name, lambda checker: checker(path, *options, **settings).require(status, words)

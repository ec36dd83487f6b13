"""What the tests of sortcheck-coq share: running it, and writing small certificates."""
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]
CHECKER = sys.argv[1]


def run(*arguments, program=CHECKER, **options):
    done = subprocess.run([program, *map(str, arguments)], capture_output=True, timeout=600, **options)
    log, message = done.stdout.decode(), done.stderr.decode()
    verdicts = [line for line in log.splitlines() if line.startswith("s ")]
    assert "VERIFIED" not in message, message
    assert verdicts == (log.splitlines()[-1:] if done.returncode in (0, 1) else []), log
    assert (verdicts == ["s REJECTED"]) == (done.returncode == 1), log
    return done.returncode, log, message


def expect(status, words, *arguments, **options):
    found, log, message = run(*arguments, **options)
    assert found == status and words in log + message, (arguments, words, found, log, message)
    return log


def sizes(log):
    return [line for line in log.splitlines() if line.startswith(("c layer ", "c obligations "))]


def records(*texts):
    command = ["capnp", "encode", ROOT / "format/certificate.capnp", "Record"]
    return subprocess.run(command, input=" ".join(texts).encode(), capture_output=True, check=True).stdout


def packed(plain, check="--check"):
    return subprocess.run(["zstd", check], input=plain, capture_output=True, check=True).stdout

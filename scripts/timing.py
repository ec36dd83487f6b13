"""Times commands, one after another or in turns."""

import os
import select
import shlex
import signal
import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack, closing, suppress
from dataclasses import dataclass, field

TURN = 2.0  # seconds; long enough that refilling the caches costs next to nothing


@dataclass
class Job:
    label: str
    command: list[str]
    threads: int = 1  # divides its turn, so that jobs of the same work end together
    seconds: list[float] = field(default_factory=list)
    cpu_seconds: list[float] = field(default_factory=list)
    peak_bytes: int = 0
    printed: str = ""  # by the latest run, on standard output
    remarks: str = ""  # and on standard error

    def median(self) -> float:
        return statistics.median(self.seconds)


class Run:
    """One run of a job, in a session of its own. It stands still but for its turns."""

    def __init__(self, job: Job) -> None:
        print(f"running {job.label}: {shlex.join(job.command)}", file=sys.stderr, flush=True)
        self.job = job
        self.output = tempfile.TemporaryFile("w+", errors="replace")
        self.errors = tempfile.TemporaryFile("w+", errors="replace")
        began = time.perf_counter()
        self.child = subprocess.Popen(
            job.command, stdin=subprocess.DEVNULL, stdout=self.output, stderr=self.errors, start_new_session=True
        )
        self.ended = os.pidfd_open(self.child.pid)
        self.send(signal.SIGSTOP)
        self.seconds = time.perf_counter() - began

    def send(self, number: signal.Signals) -> None:
        """To the whole session, since mpirun gives each rank a process group of its own."""
        for process in map(int, filter(str.isdigit, os.listdir("/proc"))):
            with suppress(ProcessLookupError, PermissionError):
                if os.getsid(process) == self.child.pid:
                    os.kill(process, number)

    def take_turn(self, seconds: float) -> bool:
        """Returns whether the job has ended."""
        began = time.perf_counter()
        self.send(signal.SIGCONT)
        ended = bool(select.select([self.ended], [], [], seconds)[0])
        if not ended:
            self.send(signal.SIGSTOP)
        self.seconds += time.perf_counter() - began
        if ended:
            self.record()
        return ended

    def record(self) -> None:
        _, status, usage = os.wait4(self.child.pid, 0)
        self.child.returncode = os.waitstatus_to_exitcode(status)
        self.output.seek(0)
        self.errors.seek(0)
        self.job.printed = self.output.read()
        self.job.remarks = self.errors.read()
        if self.child.returncode != 0:
            last_words = self.job.printed[-1000:] + self.job.remarks[-1000:]
            sys.exit(f"{last_words}\n{self.job.label} ended with status {self.child.returncode}")
        self.job.seconds.append(self.seconds)
        self.job.cpu_seconds.append(usage.ru_utime + usage.ru_stime)
        self.job.peak_bytes = max(self.job.peak_bytes, usage.ru_maxrss * 1024)

    def close(self) -> None:
        if self.child.returncode is None:
            self.send(signal.SIGKILL)
            self.child.wait()
        os.close(self.ended)
        self.output.close()
        self.errors.close()


def run_in_turns(jobs: list[Job]) -> None:
    """Only one job runs at any moment, and all meet the same changes in the machine's speed."""
    with ExitStack() as stack:
        runs = [stack.enter_context(closing(Run(job))) for job in jobs]
        while runs:
            runs = [run for run in runs if not run.take_turn(TURN / run.job.threads if len(runs) > 1 else 60)]

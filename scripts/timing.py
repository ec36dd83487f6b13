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
from contextlib import ExitStack, closing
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

    def median(self) -> float:
        return statistics.median(self.seconds)


class Run:
    """One run of a job, in a process group of its own. It stands still but for its turns."""

    def __init__(self, job: Job) -> None:
        print(f"running {job.label}: {shlex.join(job.command)}", file=sys.stderr, flush=True)
        self.job = job
        self.output = tempfile.TemporaryFile()
        began = time.perf_counter()
        self.child = subprocess.Popen(
            job.command, stdin=subprocess.DEVNULL, stdout=self.output, stderr=self.output, process_group=0
        )
        self.ended = os.pidfd_open(self.child.pid)
        os.killpg(self.child.pid, signal.SIGSTOP)
        self.seconds = time.perf_counter() - began

    def take_turn(self, seconds: float) -> bool:
        """Returns whether the job has ended."""
        began = time.perf_counter()
        os.killpg(self.child.pid, signal.SIGCONT)
        ended = bool(select.select([self.ended], [], [], seconds)[0])
        if not ended:
            os.killpg(self.child.pid, signal.SIGSTOP)
        self.seconds += time.perf_counter() - began
        if ended:
            self.record()
        return ended

    def record(self) -> None:
        _, status, usage = os.wait4(self.child.pid, 0)
        self.child.returncode = os.waitstatus_to_exitcode(status)
        if self.child.returncode != 0:
            self.output.seek(0)
            last_words = self.output.read()[-2000:].decode(errors="replace")
            sys.exit(f"{last_words}\n{self.job.label} ended with status {self.child.returncode}")
        self.job.seconds.append(self.seconds)
        self.job.cpu_seconds.append(usage.ru_utime + usage.ru_stime)
        self.job.peak_bytes = max(self.job.peak_bytes, usage.ru_maxrss * 1024)

    def close(self) -> None:
        if self.child.returncode is None:
            os.killpg(self.child.pid, signal.SIGKILL)
            self.child.wait()
        os.close(self.ended)
        self.output.close()


def run_in_turns(jobs: list[Job]) -> None:
    """Only one job runs at any moment, and all meet the same changes in the machine's speed."""
    with ExitStack() as stack:
        runs = [stack.enter_context(closing(Run(job))) for job in jobs]
        while runs:
            runs = [run for run in runs if not run.take_turn(TURN / run.job.threads if len(runs) > 1 else 60)]

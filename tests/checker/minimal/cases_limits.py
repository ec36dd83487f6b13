"""Cases that need long, or limits within which a sanitizer cannot run."""
import os
import re
import signal
import struct
import subprocess
import time
from contextlib import ExitStack
from pathlib import Path
from resource import RLIMIT_AS, RLIMIT_NOFILE, RLIMIT_STACK

from cases_calls import FIVE
from cases_files import MIB, OPENING, THREE
from harness import ROOT
from writer import END, MOST, certificate, chains, frame, packed, raw_block, refutation, strategy, tree, zero_blocks


def shortages(bench):
    def case(name, content, status, words, mebibytes, threads=1):
        return bench.case(name, content, status, words, "--threads", threads,
                          limits={RLIMIT_AS: mebibytes * MIB, RLIMIT_STACK: 8 * MIB})

    def descriptors(checker):
        folder = bench.fresh()  # The standard streams, the certificate and the lock take five.
        checker(FIVE, "--work-dir", folder, limits={RLIMIT_NOFILE: 6}).require(0, "S(5) = 7")
        checker(FIVE, "--work-dir", folder, limits={RLIMIT_NOFILE: 5}).require(4, "Too many open files")

    def time_of_all_threads(checker):
        before = os.times()
        result = checker(ROOT / "tests" / "compatibility" / "v1" / "merge.cert").require(0, "S(P) = 12")
        spent = sum(os.times()[2:4]) - sum(before[2:4])  # By child processes, in ticks of 10 ms.
        assert int(re.search(r"c used (\d+)", result.out)[1]) >= 500 * spent - 10, (result, spent)

    yield "the log counts the time of all threads", time_of_all_threads
    yield case("2^27 nodes declared", packed(OPENING + strategy(3, declared=2**27) + END), 3, "are missing", 256)
    yield case("2^64 - 1 classes declared", certificate(THREE, refutation(2, [(1, 9, MOST)])), 1, "layer rule", 256)
    yield case("a window past the memory", frame(27) + raw_block(OPENING), 4, "out of memory", 100)
    yield case("3^16 down-sets", certificate(chains(*[2] * 16), refutation(9)), 4, "out of memory", 32)
    yield case("no room for threads", FIVE, 4, "cannot start a thread", 128, threads=1024)
    yield "too few descriptors", descriptors


def depth(bench):
    """Each new element is compared with all before it, from the least up, and is found to be the greatest."""
    nodes = [(old, new, 1) for new in range(64) for old in range(new)]
    for count, words in ((1023, "leaves an outcome"), (1024, "node 1023 lies below level 1")):
        path = nodes[:count - 1] + [(*nodes[count - 1][:2], 0)]
        yield bench.case(f"a path of {count} nodes", certificate([0] * 64, strategy(1023, path), version=2), 1, words)


def gibibytes(bench):
    """Both sides of the two limits of 1 GiB."""
    def unpacking_to(total):
        node = tree([(0, 1, 0)])
        content, rest = frame() + raw_block(OPENING + strategy(3, declared=999)), total - len(OPENING + strategy(3))
        while rest > 0:
            size = min(rest, 4 * MIB)
            content += raw_block(struct.pack("<2I", 0, size // 8 - 1) + node[8:]) + zero_blocks(size - len(node))
            rest -= size
        return content

    yield bench.case("unpacks to 1 GiB", unpacking_to(2**30), 3, "cut short")
    yield bench.case("unpacks to more", unpacking_to(2**30 + 8), 3, "unpacks past the limit")
    path = bench.file(frame())
    os.truncate(path, 2**31)
    yield bench.case("2 GiB of empty blocks", path, 3, "the file is past the limit")


def progress(bench):
    """A level that lasts over ten seconds is reported, unless --quiet. A pause makes level 60 last so long. It has a
    second of work or more, so that the pause falls well inside it."""
    path = bench.file(certificate([0] * 16, refutation(70, obligations=[MOST] * 71)))

    def size_of_level(run, level):
        return next(int(line.split()[3]) for line in run.stdout if line.startswith(f"c obligations {level} "))

    def worker_is_under_way(run):
        others = [task for task in Path(f"/proc/{run.pid}/task").iterdir() if task.name != str(run.pid)]
        return any(int((task / "stat").read_text().split()[13]) >= 5 for task in others)  # User time, in ticks.

    def paused(checker):
        with ExitStack() as cleanup:
            runs = []
            for quiet in ([], ["--quiet"]):
                run = cleanup.enter_context(subprocess.Popen([checker.program, path, "--threads", "1", *quiet],
                                                             stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True))
                cleanup.callback(run.kill)
                parents = size_of_level(run, 61)
                time.sleep(0.01)  # The worker of level 61 may still be listed.
                while run.poll() is None and not worker_is_under_way(run):
                    time.sleep(0.01)
                run.send_signal(signal.SIGSTOP)
                runs.append(run)
            time.sleep(10.1)
            remarks = []
            for run in runs:
                run.send_signal(signal.SIGCONT)
                size_of_level(run, 60)
                run.kill()
                remarks.append(run.stderr.read())
        report = re.match(rf"sortcheck-min: at class (\d+) of {parents} ", remarks[0])
        assert report and 0 < int(report[1]) < parents and remarks[1] == "", remarks

    yield "progress", paused

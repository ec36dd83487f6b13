"""Usage: limits.py SORTCHECK [--all]

Gives sortcheck files that pass a limit or ask for enormous work, within 2 GB of address space, and holds it to the
right status and message. It prints the CPU time and memory of each run, but does not judge them. --all adds the files
that take seconds. Then it holds the memory budget, and the advice on it, against a real cap.
"""
import os
import re
import resource
import struct
import subprocess
import sys
import tempfile
from pathlib import Path

SORTCHECK, ALL = sys.argv[1], sys.argv[2:] == ["--all"]
ROOT = Path(__file__).resolve().parents[2]
SCHEMA = ROOT / "format" / "certificate.capnp"
MOST, MIB = 2**64 - 1, 2**20


def records(*texts):
    command = ["capnp", "encode", SCHEMA, "Record"]
    return subprocess.run(command, input=" ".join(texts).encode(), capture_output=True, check=True).stdout


def opening(below, more="", version=1):
    return records(f"(header = (magic = 8390880533574479731, version = {version}))",
                   f"(start = (size = {len(below)}, below = {below}{more}))")


def refutation(budget, bound, layers=(), nodes=0):
    claims = ", ".join(f"(leastExtensions = (low = 1), mostEdges = {999 - r}, size = {size})"
                       for r, size in enumerate(layers))
    return records(f"(refutation = (budget = {budget}, layers = [{claims}], obligations = {[bound] * (budget + 1)}, "
                   f"nodes = {nodes}))")


def strategy(budget, nodes):
    return records(f"(strategy = (budget = {budget}, nodes = {nodes}))")


def nodes_head(count, padding=0):
    """A record of `count` nodes, a multiple of 8, without the three columns and the padding that must follow."""
    columns = [(2 - i + i * count // 8) << 2 | 1 | (count << 3 | 2) << 32 for i in range(3)]
    return struct.pack("<2I6Q", 0, 6 + (3 * count + padding) // 8, 0x1000100000000, 4, 3 << 48, *columns)


def packed(plain):
    return subprocess.run(["zstd", "--check"], input=plain, capture_output=True, check=True).stdout


# A frame that is refused before its checksum is due can be spelled out block by block.
def frame(window_log=17):
    return b"\x28\xb5\x2f\xfd\x04" + bytes([window_log - 10 << 3])


def raw(content):
    return (len(content) << 3).to_bytes(3, "little") + content


def zeros(mebibytes):
    return ((2**17 << 3 | 2).to_bytes(3, "little") + b"\0") * 8 * mebibytes


def expect(name, content, status, message, *options, cap=2 * 10**9, length=0):
    with tempfile.NamedTemporaryFile() as file, tempfile.TemporaryFile("w+") as output:
        file.write(content)
        file.truncate(max(length, len(content)))
        child = subprocess.Popen([SORTCHECK, file.name, "--threads", "2", *options], stdout=output, stderr=output,
                                 preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (cap, cap)))
        _, ending, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(ending)
        output.seek(0)
        said = output.read()
    print(f"{name:42} {max(length, len(content)):10} bytes  status {child.returncode}  "
          f"{usage.ru_utime + usage.ru_stime:5.2f} s  {usage.ru_maxrss // 1024:4} MiB", flush=True)
    assert child.returncode == status and message in said and ("VERIFIED" in said) == (status == 0), said
    return said


def many_lemmas(count):
    """A valid refutation that lists one lemma `count` * 2^20 times."""
    lemmas = nodes_head(MIB) + bytes(MIB) + b"\1" * MIB + b"\3" * MIB
    first = lemmas[:-MIB] + b"\1" + lemmas[1 - MIB:]
    return packed(SIXTEEN + refutation(44, 1, nodes=count * MIB) + first + lemmas * (count - 1) + END)


def capped(path, mebibytes, options):
    """Runs with this budget, where the system gives no more writable memory than that, stacks included."""
    # The shell stays, or the peak that sortcheck reports would be this process's.
    script = f'ulimit -s 256; ulimit -d {max(mebibytes, 48) * 1024}; "$@"; exit $?'
    return subprocess.run(["bash", "-c", script, "bash", SORTCHECK, path, "-q", "--memory", f"{mebibytes}M", *options],
                          capture_output=True, text=True)


def follow_advice(name, content, threads, too_little, spill=False):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "certificate")
        path.write_bytes(content)
        options = ["--threads", str(threads)] + ["--work-dir", Path(folder, "work")] * spill
        refused = capped(path, too_little, options)
        advice = re.search(r"memory, with a budget .* --memory (\d+)M with --work-dir, or (\d+)M", refused.stderr)
        assert refused.returncode == 4 and advice and "c warning: " in refused.stderr, refused
        budget = int(advice[1 if spill else 2])
        ran = capped(path, budget, options)
        assert ran.returncode == 0 and not ran.stderr, ran
        peak = int(re.findall(r"c used .*, (\d+) MiB", ran.stdout)[-1])
        print(f"{name:42} advised {budget}M, took {peak} MiB", flush=True)
        assert peak <= 1.1 * budget


END, THREE, SIXTEEN = records("(end = void)"), opening([0] * 3), opening([0] * 16)

expect("33 elements", packed(opening([0] * 33) + END), 3, "element count 33, past the limit of 32")
expect("65 elements in version 2", packed(opening([0] * 65, version=2) + END), 3, "count 65, past the limit of 64")
expect("1,024 comparisons", packed(opening([0] * 3, version=2) + strategy(1024, 0) + END), 3, "past the limit of 1023")
expect("129 levels", packed(THREE + refutation(128, 1) + END), 3, "budget 128, past the limit of 127")
expect("a name of 257 bytes", packed(opening([0], f', names = ["{"x" * 257}"]') + END), 3, "name length 257")
expect("a record of 32 GiB", packed(THREE + struct.pack("<2I", 0, 2**32 - 1)), 3, "past the limit of 4194304")
expect("2^27 + 1 nodes", packed(THREE + strategy(3, 2**27 + 1) + END), 3, "node count 134217729")
expect("a window of 256 MiB", frame(28) + raw(THREE), 3, "too much memory")
# The schema is not recursive, so nothing can nest deeply. This start points to itself as its list of masks.
loop = struct.pack("<2I5Q", 0, 5, 0x1000100000000, 1, 0x1000100000000, 3, 0x10001fffffff8)
expect("a pointer that leads back to itself", packed(THREE[:48] + loop), 3, "record 2 at unpacked byte 48 is malformed")
bomb = frame() + raw(THREE + strategy(3, 2**27)) + (raw(nodes_head(8, 2 * MIB - 24)) + zeros(2)) * 4096
expect("a file that unpacks to 8 GiB", bomb, 3, "unpacks past the limit")
expect("a file of 2 GiB, all empty blocks", frame(), 3, "the file is past the limit", length=2**31)

# No declared count sizes an allocation: 2^27 nodes would take 384 MiB.
expect("2^27 nodes declared, 8 given", packed(THREE + strategy(3, 2**27) + nodes_head(8) + bytes(24) + END), 3,
       "134217720 are missing", cap=256 * MIB)
expect("2^64 - 1 classes declared", packed(THREE + refutation(2, MOST, [MOST]) + END), 1, "layer rule, level 0",
       cap=256 * MIB)

expect("S(16) > 45, with 100 obligations a level", packed(SIXTEEN + refutation(45, 100) + END), 1, "bound rule")
expect("46 full layers, all but 3 declared small", packed(SIXTEEN + refutation(45, 1, [1, 9, 72] + [9] * 43) + END), 1,
       "layer rule, level 3")
said = expect("S(16) > 45, with no bound, in 20M", packed(SIXTEEN + refutation(45, MOST) + END), 4, "out of memory",
              "--memory", "20M")
assert f"at most {46 * MOST} obligations" in said.split("out of memory")[0], said
wide = opening([0] + [1] * 30 + [2**31 - 1])  # 30 elements between a least and a greatest
expect("a start with 2^30 down-sets, in 64M", packed(wide + refutation(127, 1) + END), 4, "out of memory",
       "--memory", "64M")

if ALL:
    tree = (raw(nodes_head(MIB)) + zeros(3)) * 128
    both = frame(27) + raw(THREE + refutation(2, 1, nodes=2**27)) + tree + raw(strategy(3, 2**27)) + tree
    expect("two largest trees, widest window, no end", both + raw(THREE), 3, "out of order")
    expect("10 x 2^20 lemmas on 16 elements", many_lemmas(10), 0, "S(16) >= 45")

TWELVE = (ROOT / "tests/compatibility/v1/layers.cert").read_bytes()
THIRTEEN = (ROOT / "certificates/s13.cert").read_bytes()
follow_advice("2^20 lemmas", many_lemmas(1), 2, 48)
follow_advice("S(12) on 48 threads", TWELVE, 48, 30)
follow_advice("S(13) on 1 thread", THIRTEEN, 1, 11)
follow_advice("S(13) on 16 threads, with a work directory", THIRTEEN, 16, 18, spill=True)
middle = opening([0] + [1] * 16 + [2**17 - 1])
follow_advice("16 elements between two others", packed(middle + refutation(44, 1) + END), 1, 11)

"""Usage: files.py CHECKER. Malformed files, and the limits of the format and of this checker."""
import math
import random
import struct
import subprocess

from running import ROOT, expect, packed, records, run

END = records("(end = void)")


def opening(below, version=1, more=""):
    return records(f"(header = (magic = 8390880533574479731, version = {version}))",
                   f"(start = (size = {len(below)}, below = {below}{more}))")


def refutation(budget, more="", bound=1):
    return records(f"(refutation = (budget = {budget}, obligations = {[bound] * (budget + 1)}{more}))")


def strategy(budget, count):
    return records(f"(strategy = (budget = {budget}, nodes = {count}))")


def nodes(u, v, shape):
    return records(f'(nodes = (u = 0x"{u}", v = 0x"{v}", shape = 0x"{shape}"))')


def gives(status, words, *parts):
    expect(status, words, "-", input=packed(b"".join(parts)))


def chains(*lengths):
    starts = [sum(lengths[:i]) for i in range(len(lengths))]
    return [(2**i - 1) << start for start, length in zip(starts, lengths) for i in range(length)]


TWO, NODE = opening([0, 0]), nodes("00", "01", "00")
SORT_TWO = TWO + strategy(1, 1) + NODE + END
gives(0, "S(2) <= 1", SORT_TWO)
for content, words in [(b"", "does not begin with a zstd frame"), (packed(SORT_TWO, "--no-check"), "no checksum"),
                       (packed(SORT_TWO)[:-1], "ends within"), (packed(SORT_TWO)[:-4] + bytes(4), "checksum"),
                       (packed(SORT_TWO) + packed(b""), "follows the zstd frame"),
                       (b"\x28\xb5\x2f\xfd\x04\x90" + bytes(8), "too much memory")]:
    expect(3, words, "-", input=content)
gives(3, "follows the end record", SORT_TWO, END)
gives(3, "missing or cut short", TWO, strategy(1, 1), NODE)
gives(3, "out of order", TWO, strategy(1, 1), NODE, refutation(0), END)
gives(3, "version 3 is unknown", opening([0], 3), END)
gives(3, "no elements", opening([]), END)
gives(3, "element count 33, past the limit of 32", opening([0] * 33), END)
gives(3, "element count 65, past the limit of 64", opening([0] * 65, 2), END)
gives(3, "element count 33, past the limit of 32", opening([0] * 33, 2), refutation(1), END)
gives(3, "past the last", opening([2**63, 0], 2), END)
gives(3, "name length 257", opening([0], more=f', names = ["{"x" * 257}"]'), END)
gives(3, "names are not one to an element", opening([0, 0], more=', names = ["x"]'), END)
gives(3, "budget 128, past the limit of 127", TWO, strategy(128, 1), NODE, END)
gives(3, "budget 1024, past the limit of 1023", opening([0, 0], 2), strategy(1024, 1), NODE, END)
gives(3, "past the limit of 1", TWO, refutation(0, ", layers = [(), ()]"), END)
gives(3, "not one to a level", TWO, records("(refutation = (budget = 0))"), END)
gives(3, "node count 134217729", TWO, strategy(1, 2**27 + 1), END)
gives(3, "134217727 are missing", TWO, strategy(1, 2**27), NODE, END)
gives(3, "more nodes than were declared", TWO, strategy(1, 1), nodes("0000", "0101", "0000"), END)
gives(3, "empty or unequal", TWO, strategy(1, 1), nodes("00", "0101", "00"), END)
gives(3, "past the last", TWO, strategy(1, 1), nodes("00", "02", "00"), END)
gives(3, "past the limit of 4194304", TWO, struct.pack("<2I", 0, 2**32 - 1))
gives(3, "record count 65537", TWO, strategy(1, 2**16), NODE * 2**16, END)
gives(1, "statement rule", TWO, END)
gives(1, "start rule", opening([0, 1, 2]), strategy(0, 0), END)
gives(1, "strategy rule", TWO, strategy(1, 1), nodes("00", "01", "04"), END)
gives(1, "layer rule, level 0", TWO, refutation(0, f", layers = [(mostEdges = 1, size = {2**64 - 1})]"), END)

# Past 20 elements, counting alone.
for start, count in [([0] * 21, math.factorial(21)), ([0] * 32, math.factorial(32)),
                     (chains(16, 16), math.comb(32, 16))]:
    bound = (count - 1).bit_length()
    gives(0, f">= {bound}\n", opening(start), refutation(bound - 1), END)
    gives(1, "bound rule", opening(start), refutation(bound - 1, bound=0), END)
    gives(3, "limit of 20 elements", opening(start), refutation(bound), END)
gives(3, "limit of 20 elements", opening([0] + [1] * 30 + [2**31 - 1]), refutation(9), END)
gives(3, "limit of 20 elements", opening([0] * 21), refutation(9, ", nodes = 1"), nodes("00", "01", "01"), END)
gives(0, "S(P) = 0", opening(chains(64), 2), strategy(0, 0), END)

# A changed byte may give any status but a crash, and no false bound: S(5) is 7.
plain = subprocess.run(["zstd", "-dc", ROOT / "certificates/s05.cert"], capture_output=True, check=True).stdout
chance, statuses = random.Random(1), set()
for _ in range(400):
    changed = bytearray(plain)
    changed[chance.randrange(len(plain))] = chance.choice([0, 1, 255, chance.randrange(256)])
    status, log, _ = run("-", input=packed(changed))
    statuses.add(status)
    if status == 0 and "S(5)" in log:
        for false in ("S(5) > 7", "S(5) < 7"):
            expect(1, "does not imply", "-", "--expect", false, input=packed(changed))
assert statuses == {0, 1, 3}, statuses

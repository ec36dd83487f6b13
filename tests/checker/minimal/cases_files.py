"""Files that are malformed, damaged or at a limit of docs/format.md."""
import struct

from cases_rules import SORT_THREE, THREE
from harness import ROOT
from writer import (END, WORDS, List, Struct, certificate, columns, frame, header, packed, padded,
                    raw_block, record, refutation, start, strategy, tree, words)

MIB = 2**20
OPENING = header() + start(THREE)
PROOF = strategy(3, SORT_THREE)
PLAIN = OPENING + PROOF + END


def records(bench):
    def bad(name, plain, message):
        return bench.case(name, packed(plain), 3, message)

    def good(name, plain):
        return bench.case(name, packed(plain), 0, "S(3) <= 3")

    def with_start(*arguments, **more):
        return header() + start(*arguments, **more) + PROOF + END

    yield bad("no records", b"", "record 1 at unpacked byte 0 is malformed: it is missing")
    yield bad("another magic", header(magic=1) + PLAIN[48:], "no certificate")
    for version in (0, 3):
        yield bad(f"version {version}", header(version) + PLAIN[48:], f"version {version} is unknown")
    yield bad("no header", PLAIN[48:], "record 1 at unpacked byte 0 is malformed: it is out of order")
    yield bad("no start", header() + PROOF + END, "record 2 at unpacked byte 48 is malformed: it is out of order")
    yield bad("no end", OPENING + PROOF, "it is missing")
    yield bad("two ends", PLAIN + END, "more after the end record")
    yield bad("a byte after the end", PLAIN + b"\0", "more after the end record")
    yield bad("a cut record", PLAIN[:-1], "cut short")
    yield bad("the proofs swapped", OPENING + PROOF + refutation(2) + END, "out of order")
    yield bad("an unknown kind", OPENING + PROOF + record(6), "out of order")
    yield bad("two segments", OPENING + b"\1" + PROOF[1:] + END, "one segment")
    yield bad("an empty segment", OPENING + bytes(8) + END, "one segment")
    yield bad("no elements", with_start([]), "no elements")
    yield bad("too few masks", with_start([0, 0], size=3), "one mask")
    yield bad("too many masks", with_start([0] * 4, size=3), "one mask")
    yield bad("a mask past the elements", with_start([0, 0, 8]), "mask 2 names no element")
    yield bad("too few names", with_start(THREE, names=[b"a\0"]), "one name")
    yield bad("a name without its zero", with_start(THREE, names=[b"a\0", b"b\0", b"c"]), "record 2")
    yield good("a name of 256 bytes", with_start(THREE, names=[b"\0", b"s VERIFIED\n\0", b"\xff" * 256 + b"\0"]))
    yield bad("a name of 257 bytes", with_start(THREE, names=[b"x" * 257 + b"\0"] * 3), "name length 257")
    yield bad("too many layers", OPENING + refutation(0, [(1, 9, 1), (1, 8, 2)]) + END, "layer count 2")
    for count in (2, 4):
        yield bad(f"{count} bounds for 3 levels", OPENING + refutation(2, obligations=[1] * count) + END, "one count")
    declared = OPENING + strategy(3, declared=3)
    yield good("nodes in two records", declared + tree(SORT_THREE[:2]) + tree(SORT_THREE[2:]) + END)
    yield bad("a node missing", declared + tree(SORT_THREE[:2]) + END, "of the nodes, 1 are missing")
    yield bad("a node over", declared + tree(SORT_THREE[:2]) * 2 + END, "more nodes than declared")
    yield bad("a record of nodes over", OPENING + PROOF + tree(SORT_THREE) + END, "out of order")
    for name, parts in (("empty", ([], [], [])), ("short v", ([0], [], [0])), ("long shape", ([0], [1], [0, 0]))):
        yield bad(f"columns: {name}", declared + columns(*parts) + END, "equally long")
    for node in ((3, 0, 0), (0, 3, 0)):
        yield bad(f"the node {node}", OPENING + strategy(3, [(0, 1, 0), node]) + END, "node 1 names no element")
    yield bad("2^27 + 1 nodes", OPENING + strategy(3, declared=2**27 + 1) + END, "node count 134217729")
    yield bad("both malformed and wrong", header() + start([1]) + strategy(0), "it is missing")
    yield good("a record of 4 MiB", OPENING + PROOF + padded(END, 4 * MIB))
    yield bad("a record past 4 MiB", OPENING + PROOF + padded(END, 4 * MIB + 8), "past the limit of 4194304")
    yield bad("a record of 32 GiB", OPENING + struct.pack("<2I", 0, 2**32 - 1), "length 34359738360")
    yield good("fields beyond the schema",
               header() + record(1, Struct(words(3, 7), (List(WORDS, THREE), None, Struct(words(1))))) + PROOF + END)
    loop = struct.pack("<2I5Q", 0, 5, 0x1000100000000, 1, 0x1000100000000, 3, 0x10001fffffff8)
    yield bad("a pointer that leads back", header() + loop, "record 2 at unpacked byte 48 is malformed")
    # All n names are one text of 5 words. The library counts 7 + 7 n words: 224 for n = 31, which a segment of 80 words
    # just allows, and 217 for n = 30, one too many for a segment of 76.
    for n, length, status, said in ((31, 80, 1, "node 0 is missing"), (30, 76, 3, "record 2")):
        shared = bytearray(start([0] * n, names=[b"x" * 39 + b"\0"] * n))
        first = 8 + 8 * (6 + n)
        for i in range(n):
            struct.pack_into("<I", shared, first + 8 * i, n - 1 - i << 2 | 1)
        small = padded(bytes(shared[:first + 8 * (n + 5)]), 8 * length)
        yield bench.case(f"one text, {n} times", packed(header() + small + strategy(0) + END), status, said)
    for count, status, said in ((65532, 1, "strategy rule"), (65533, 3, "record count 65537")):
        many = OPENING + strategy(3, declared=count) + tree([(0, 1, 0)]) * count + END
        yield bench.case(f"{count + 4} records", packed(many), status, said)


def frames(bench):
    def bad(name, content, message):
        return bench.case(name, content, 3, message)

    whole = packed(PLAIN)
    skippable = b"\x50\x2a\x4d\x18" + bytes(4)
    yield bad("an empty file", b"", "does not begin a zstd frame")
    yield bad("not packed", PLAIN, "does not begin a zstd frame")
    yield bad("no checksum", packed(PLAIN, "--no-check"), "with a checksum")
    last = (len(PLAIN) << 3 | 1).to_bytes(3, "little") + PLAIN
    yield bad("no checksum, but a field for a dictionary", frame()[:4] + b"\1\x38\0" + last, "with a checksum")
    yield bad("a skippable frame first", b"\x50\x2a\x4d\x18\4\0\0\0four" + whole, "does not begin a zstd frame")
    for name, more in (("a skippable frame", skippable), ("an empty frame", packed(b"")), ("a byte", b"\0")):
        yield bad(f"{name} after the frame", whole + more, "more after the frame")
    yield bad("two frames", packed(OPENING) + packed(PROOF + END), "it is missing")
    yield bad("a wrong checksum", whole[:-1] + bytes([whole[-1] ^ 1]), "damaged")
    yield bad("a cut checksum", whole[:-1], f"cut short at byte {len(whole) - 1}")
    yield bad("a window of 256 MiB", frame(28) + raw_block(OPENING), "too much memory")
    yield bad("a window of 128 MiB", frame(27) + raw_block(OPENING + END + END), "more after the end")
    yield bad("no file", bench.fresh(), "cannot read the certificate: No such file")
    yield bad("a folder", bench.folder, "cannot read the certificate")
    # The program reads in pieces of a power of two. Empty blocks move the frame's end onto and past a piece's end.
    for length in (8191, 8192, 8193, 20000):
        plain = OPENING + PROOF + padded(END, 64)
        plain = next(text for text in (plain, OPENING + PROOF + padded(END, 72), OPENING + PROOF + padded(END, 80))
                     if (length - len(text) - 13) % 3 == 0)
        last_block = (len(plain) << 3 | 1).to_bytes(3, "little") + plain
        blocks = raw_block(b"") * ((length - len(plain) - 13) // 3) + last_block
        content = frame() + blocks + packed(plain)[-4:]
        yield bench.case(f"a file of {length} bytes", content, 0, "S(3) <= 3")
        yield bad(f"a byte after {length}", content + b"\0", "more after the frame")


def work(bench):
    """Files that ask for enormous work are refused as soon as they pass what they declare."""
    sixteen = [0] * 16
    full = [(1, 999 - r, size) for r, size in enumerate([1, 9, 72] + [9] * 43)]
    yield bench.case("few obligations declared", certificate(sixteen, refutation(45, obligations=[20] * 46)), 1,
                     "bound rule")
    yield bench.case("small layers declared", certificate(sixteen, refutation(45, full)), 1, "layer rule, level 3")
    yield bench.case("2^30 down-sets of twins", certificate([0] + [1] * 30 + [2**31 - 1], refutation(107)), 0,
                     "S(P) >= 108")


def cases(bench):
    for group in (records, frames, work):
        yield from group(bench)


def damage(bench):
    """No cut and no flipped bit leads to another statement."""
    whole = (ROOT / "certificates" / "s05.cert").read_bytes()
    for length in range(len(whole)):
        yield bench.case(f"cut to {length} bytes", whole[:length], 3, "")
    for place in range(len(whole)):
        path = bench.file(whole[:place] + bytes([whole[place] ^ 1 << place % 8]) + whole[place + 1:])

        def flipped(checker, path=path):
            result = checker(path)
            result.require(*((0, "S(5) = 7") if result.status == 0 else (3, "")))  # A few bits of a frame mean nothing.

        yield f"a flip in byte {place}", flipped

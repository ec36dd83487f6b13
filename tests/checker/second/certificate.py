"""Reads a certificate as docs/format.md describes it, with only the kinds of pointer that the writer uses."""
import subprocess
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass

from posets import Poset

Node = tuple[int, int, int]  # u, v, shape
HEADER, START, REFUTATION, STRATEGY, NODES, END = range(6)
GIB = 1 << 30
# By format version. A refutation keeps to the limits of version 1 in both.
MOST_ELEMENTS = {1: 32, 2: 64}
LARGEST_BUDGET = {1: 127, 2: 1023}


class Malformed(Exception):
    """The file breaks docs/format.md."""


def need(holds: object, cause: str) -> None:
    if not holds:
        raise Malformed(cause)


@dataclass
class Proof:
    budget: int
    nodes: list[Node]
    layers: list[tuple[int, int, int]]  # t_r, h_r, size_r
    obligations: list[int]


def number(data: bytes, at: int, size: int = 8) -> int:
    """Bytes past the end read as zero, as absent fields must."""
    return int.from_bytes(data[at:at + size], "little")


def unpack(file: bytes) -> bytes:
    need(len(file) <= GIB, "the file is past 1 GiB")
    flags = number(file, 4, 1)
    need(file[:4] == b"\x28\xb5\x2f\xfd" and flags & 4, "no zstd frame with a checksum")
    # The zstd program would go on to further frames, so find the end of the first (RFC 8878, section 3.1.1).
    single = flags >> 5 & 1
    at, last = 6 - single + (0, 1, 2, 4)[flags & 3] + (single, 2, 4, 8)[flags >> 6], 0
    while not last and at < len(file):
        block = number(file, at, 3)
        at, last = at + 3 + (1 if block >> 1 & 3 == 1 else block >> 3), block & 1
    need(at + 4 == len(file), "the frame does not end where the file does")
    with tempfile.TemporaryFile() as copy:
        copy.write(file)
        copy.seek(0)
        with subprocess.Popen(["zstd", "-dcqq", "--memory=128MiB"], stdin=copy, stdout=subprocess.PIPE) as zstd:
            assert zstd.stdout
            data = bytearray()
            while chunk := zstd.stdout.read(1 << 16):
                data += chunk
                need(len(data) <= GIB, "the frame unpacks to more than 1 GiB")
    need(zstd.returncode == 0, "zstd cannot unpack the frame")
    return bytes(data)


class Segment:
    def __init__(self, data: bytes):
        self.data, self.allowance = data, len(data) // 4 + 64

    def reach(self, at: int, words: int) -> None:
        self.allowance -= words
        need(0 <= at and 8 * (at + words) <= len(self.data), "a pointer leaves the segment")
        need(self.allowance >= 0, "the pointers reach too many words")


class Struct:
    def __init__(self, segment: Segment, at: int, layout: int):
        words = layout & 0xFFFF
        self.segment, self.data = segment, segment.data[8 * at:8 * (at + words)]
        self.pointers = range(at + words, at + words + (layout >> 16))

    def pointer(self, index: int) -> int:
        return number(self.segment.data, 8 * self.pointers[index]) if index < len(self.pointers) else 0

    def follow(self, index: int, kind: int, absent: int) -> tuple[int, int]:
        """The target and the upper half of a pointer."""
        word = self.pointer(index)
        if not word:
            return 0, absent
        need(word & 3 == kind, "a pointer of the wrong kind")
        return self.pointers[index] + 1 + (word >> 2 & 0x1FFFFFFF) - (word >> 2 & 0x20000000), word >> 32

    def struct(self, index: int) -> "Struct":
        at, layout = self.follow(index, 0, 0)
        self.segment.reach(at, (layout & 0xFFFF) + (layout >> 16))
        return Struct(self.segment, at, layout)

    def span(self, index: int, size: int) -> tuple[int, int]:
        """The place and length of a list."""
        at, upper = self.follow(index, 1, size)
        need(upper & 7 == size, "a list of the wrong element size")
        self.segment.reach(at, ((upper >> 3) + 7) // 8 if size == 2 else upper >> 3)
        return at, upper >> 3

    def octets(self, index: int) -> bytes:
        at, length = self.span(index, 2)
        return self.segment.data[8 * at:8 * at + length]

    def numbers(self, index: int) -> list[int]:
        at, length = self.span(index, 5)
        return [number(self.segment.data, 8 * (at + i)) for i in range(length)]

    def structs(self, index: int, most: int) -> list["Struct"]:
        if not self.pointer(index):
            return []
        at, words = self.span(index, 7)
        self.segment.reach(at + words, 1)
        tag = number(self.segment.data, 8 * at)
        length, step = tag >> 2 & 0x3FFFFFFF, (tag >> 32 & 0xFFFF) + (tag >> 48)
        need(tag & 3 == 0 and length * step <= words, "a bad tag on a list of structs")
        need(length <= most, "too many layers")
        return [Struct(self.segment, at + 1 + i * step, tag >> 32) for i in range(length)]


def records(data: bytes) -> Iterator[tuple[int, Struct]]:
    """The kind and body of each record, up to the end record."""
    at = 0
    for index in range(65536):
        size = 8 * number(data, at + 4, 4)
        need(number(data, at, 4) == 0 and 0 < size <= min(4 << 20, len(data) - at - 8), f"record {index}: bad length")
        record = Struct(Segment(data[at + 8:at + 8 + size]), 0, 1 << 16).struct(0)
        at, kind = at + 8 + size, number(record.data, 0, 2)
        need(kind != END or at == len(data), "data after the end record")
        yield kind, record if kind == END else record.struct(0)
    raise Malformed("too many records")


def read_start(body: Struct, version: int) -> Poset:
    n, start = number(body.data, 0, 4), tuple(body.numbers(0))
    need(1 <= n <= MOST_ELEMENTS[version], "the number of elements is past its limit")
    need(len(start) == n and max(start) < 1 << n, "the start's size and masks do not fit")
    at, length = body.span(1, 6)
    need(length in (0, n), "the number of names is wrong")
    names = Struct(body.segment, at, length << 16)
    for i in filter(names.pointer, range(length)):
        name = names.octets(i)
        need(name.endswith(b"\0") and len(name) <= 257, f"name {i} is too long or has no final zero")
    return start


def read_proof(kind: int, body: Struct, stream: Iterator[tuple[int, Struct]], n: int, version: int) -> Proof:
    proof, declared = Proof(number(body.data, 0, 4), [], [], []), number(body.data, 8)
    need(n <= MOST_ELEMENTS[version], "too many elements for a refutation")
    need(proof.budget <= LARGEST_BUDGET[version], "a budget is past its limit")
    need(declared <= 1 << 27, "a number of nodes is past its limit")
    if kind == REFUTATION:
        for layer in body.structs(0, proof.budget + 1):
            proof.layers.append((number(layer.struct(0).data, 0, 16), number(layer.data, 0, 4), number(layer.data, 8)))
        proof.obligations = body.numbers(1)
        need(len(proof.obligations) == proof.budget + 1, "the obligations are not one to a level")
    while len(proof.nodes) < declared:
        kind, body = next(stream)
        need(kind == NODES, "fewer nodes than declared")
        u, v, shape = body.octets(0), body.octets(1), body.octets(2)
        need(0 < len(u) == len(v) == len(shape) and max(u + v) < n, "the columns of nodes do not fit")
        proof.nodes += zip(u, v, shape)
    need(len(proof.nodes) == declared, "more nodes than declared")
    return proof


def read(path: str) -> tuple[Poset, dict[int, Proof]]:
    """The start, and the proofs by their kind of record."""
    try:
        with open(path, "rb") as file:
            packed = file.read(GIB + 1)
    except OSError as error:
        raise Malformed(f"cannot read the file: {error.strerror}") from error
    stream = records(unpack(packed))
    kind, body = next(stream)
    version = number(body.data, 8, 4)
    need(kind == HEADER and body.data[:8] == b"sortcert" and version in (1, 2), "no header of version 1 or 2")
    kind, body = next(stream)
    need(kind == START, "no start record")
    start, proofs = read_start(body, version), {}
    kind, body = next(stream)
    for expected in REFUTATION, STRATEGY:
        if kind == expected:
            proofs[kind] = read_proof(kind, body, stream, len(start), version if kind == STRATEGY else 1)
            kind, body = next(stream)
    need(kind == END, f"a record of kind {kind} is out of place")
    return start, proofs

"""Writes certificates, right or wrong, from docs/format.md alone."""
import struct
import subprocess
from dataclasses import dataclass

MAGIC = int.from_bytes(b"sortcert", "little")
MOST = 2**64 - 1
BYTES, WORDS, POINTERS, STRUCTS = 2, 5, 6, 7


@dataclass
class Struct:
    data: bytes
    pointers: tuple = ()


@dataclass
class List:
    size: int
    items: object


def words(*numbers):
    return struct.pack(f"<{len(numbers)}Q", *numbers)


def place(segment, at, target):
    """Appends the target to the segment, and points to it from byte `at`."""
    if target is None:
        return
    begin, children = len(segment), []

    def append_struct(item):
        segment.extend(item.data)
        for child in item.pointers:
            children.append((len(segment), child))
            segment.extend(bytes(8))
        return len(item.data) // 8 | len(item.pointers) << 16

    if isinstance(target, Struct):
        kind, upper = 0, append_struct(target)
    elif target.size == STRUCTS:
        segment.extend(bytes(8))
        shapes = [append_struct(item) for item in target.items]
        struct.pack_into("<2I", segment, begin, len(shapes) << 2, shapes[0] if shapes else 0)
        kind, upper = 1, ((len(segment) - begin) // 8 - 1) << 3 | STRUCTS
    else:
        if target.size == POINTERS:
            append_struct(Struct(b"", target.items))
        else:
            segment.extend(words(*target.items) if target.size == WORDS else bytes(target.items))
        segment.extend(bytes(-len(segment) % 8))
        kind, upper = 1, len(target.items) << 3 | target.size
    struct.pack_into("<2I", segment, at, ((begin - at) // 8 - 1) << 2 | kind, upper)
    for spot, child in children:
        place(segment, spot, child)


def record(kind, body=None):
    segment = bytearray(8)
    place(segment, 0, Struct(words(kind), (body,)))
    return struct.pack("<2I", 0, len(segment) // 8) + bytes(segment)


def padded(plain_record, length):
    """The record, with zeros after it until its segment has this length."""
    return struct.pack("<2I", 0, length // 8) + plain_record[8:].ljust(length, b"\0")


def header(version=1, magic=MAGIC):
    return record(0, Struct(words(magic, version)))


def start(below, size=None, names=None):
    texts = None if names is None else List(POINTERS, [List(BYTES, name) for name in names])
    return record(1, Struct(words(len(below) if size is None else size), (List(WORDS, below), texts)))


def columns(u, v, shape):
    return record(4, Struct(b"", (List(BYTES, u), List(BYTES, v), List(BYTES, shape))))


def tree(nodes):
    """The record of these triples (u, v, shape), if there are any."""
    return columns(*zip(*nodes)) if nodes else b""


def refutation(budget, layers=(), nodes=(), obligations=None, declared=None):
    """A layer is a triple (t, h, size)."""
    claims = [Struct(words(h, size), (Struct(words(t & MOST, t >> 64)),)) for t, h, size in layers]
    bounds = [MOST] * (budget + 1) if obligations is None else obligations
    data = words(budget, len(nodes) if declared is None else declared)
    return record(2, Struct(data, (List(STRUCTS, claims), List(WORDS, bounds)))) + tree(nodes)


def strategy(budget, nodes=(), declared=None):
    return record(3, Struct(words(budget, len(nodes) if declared is None else declared))) + tree(nodes)


END = record(5)


def packed(plain, *options):
    return subprocess.run(["zstd", "--check", "-1", *options], input=plain, capture_output=True, check=True).stdout


def certificate(below, *proofs, version=1):
    return packed(header(version) + start(below) + b"".join(proofs) + END)


# Frames can be spelled out block by block, if they are refused before their checksum is due.
def frame(window_bits=17):
    return b"\x28\xb5\x2f\xfd\x04" + bytes([window_bits - 10 << 3])


def raw_block(content):
    return (len(content) << 3).to_bytes(3, "little") + content


def zero_blocks(count):
    whole, rest = divmod(count, 2**17)
    return b"".join((size << 3 | 2).to_bytes(3, "little") + b"\0" for size in [2**17] * whole + [rest] * (rest > 0))


def chains(*lengths):
    """The masks of disjoint chains."""
    below = []
    for length in lengths:
        first = len(below)
        below += [(1 << i) - 1 << first for i in range(length)]
    return below


def binary_insertion(n, done=1):
    """The budget and nodes that sort n elements, of which the first `done` are a chain.

    Each element's insertion goes on to the next element at its deepest leaf only. The other leaves are in that class.
    """
    nodes = []

    def insert(order, low, high, deepest):
        new, middle = len(order), (low + high) // 2
        if low == high:
            if deepest and new + 1 < n:
                insert(order[:low] + [new] + order[low:], 0, new + 1, True)
            return
        nodes.append((new, order[middle], (low < middle or deepest and new + 1 < n) + 2 * (middle + 1 < high)))
        insert(order, low, middle, deepest)
        insert(order, middle + 1, high, False)

    insert(list(range(done)), 0, done, True)
    return sum(k.bit_length() for k in range(done, n)), nodes

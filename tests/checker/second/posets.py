"""Posets, their extensions and their classes, in exact integers and without a canonical form."""
import functools
import math

Poset = tuple[int, ...]  # Bit u of item v says u < v.
Pair = tuple[int, int]
cached = functools.lru_cache(1 << 16)


@cached
def members(mask: int) -> tuple[int, ...]:
    return tuple(x for x in range(mask.bit_length()) if mask >> x & 1)


def dual(p: Poset) -> Poset:
    return tuple(sum(1 << v for v, below in enumerate(p) if below >> u & 1) for u in range(len(p)))


def pairs(p: Poset) -> int:
    return sum(below.bit_count() for below in p)


def is_chain(p: Poset) -> bool:
    return pairs(p) == math.comb(len(p), 2)


def is_comparison(p: Poset, u: int, v: int) -> bool:
    return u != v and not p[v] >> u & 1 and not p[u] >> v & 1


def outcome(p: Poset, u: int, v: int) -> Poset:
    """P + u<v"""
    return tuple(below | p[u] | 1 << u if y == v or below >> v & 1 else below for y, below in enumerate(p))


@cached
def covers(p: Poset) -> list[Pair]:
    found = []
    for v, below in enumerate(p):
        for between in members(below):
            below &= ~p[between]
        found += [(u, v) for u in members(below)]
    return found


@cached
def extensions(p: Poset) -> int:
    """Counts the ways to build up each connected part from below, and the ways to interleave the parts."""
    parts: list[int] = []
    for v, below in enumerate(p):
        part = below | 1 << v
        joined = sum(other for other in parts if other & part)
        parts = [other for other in parts if not other & part] + [part | joined]
    total = math.factorial(len(p))
    for part in parts:
        ways = {0: 1}
        for _ in members(part):
            longer: dict[int, int] = {}
            for placed, count in ways.items():
                left = part ^ placed
                for x in members(left):
                    if not p[x] & left:
                        longer[placed | 1 << x] = longer.get(placed | 1 << x, 0) + count
            ways = longer
        total = total // math.factorial(part.bit_count()) * ways[part]
    return total


def refine(p: Poset, colours: list[int]) -> tuple[int, list[int]]:
    """An invariant, and finer colours 0, 1, ... An isomorphism that keeps the given colours keeps both."""
    while True:
        # Digits in base 64: the own colour, and how many covers of each colour lie below and above.
        marks = [colour << 800 for colour in colours]
        for u, v in covers(p):
            marks[v] += 1 << 6 * colours[u]
            marks[u] += 1 << 6 * colours[v] + 400
        rank = {mark: i for i, mark in enumerate(sorted(set(marks)))}
        if len(rank) == len(set(colours)):
            return hash(tuple(sorted(marks))), [rank[mark] for mark in marks]
        colours = [rank[mark] for mark in marks]


def isomorphic(p: Poset, p_colours: list[int], q: Poset, q_colours: list[int]) -> bool:
    """Whether an isomorphism keeps the colours. It says yes only with a map in hand, and tries every image."""
    if sorted(p_colours) != sorted(q_colours):
        return False
    n = len(p)
    image = dict(zip(sorted(range(n), key=p_colours.__getitem__), sorted(range(n), key=q_colours.__getitem__)))
    if {(image[u], image[v]) for u, v in covers(p)} == set(covers(q)):
        return True
    shared = [x for x in range(n) if p_colours.count(p_colours[x]) > 1]
    if not shared:
        return False
    x = shared[0]
    p_finer = refine(p, p_colours[:x] + [n] + p_colours[x + 1:])[1]
    return any(isomorphic(p, p_finer, q, refine(q, q_colours[:y] + [n] + q_colours[y + 1:])[1])
               for y in range(n) if q_colours[y] == p_colours[x])


class Classes:
    """Names each class by the first of its posets that was met."""

    def __init__(self) -> None:
        self.known: dict[int, list[tuple[Poset, list[int], Poset]]] = {}

    def __call__(self, p: Poset) -> Poset:
        invariant, colours = refine(p, [below.bit_count() for below in p])
        for q, q_colours, name in self.known.get(invariant, []):
            if isomorphic(p, colours, q, q_colours):
                return name
        self.known.setdefault(invariant, []).append((p, colours, p))
        q = dual(p)
        invariant, colours = refine(q, [below.bit_count() for below in q])
        self.known.setdefault(invariant, []).append((q, colours, p))
        return p

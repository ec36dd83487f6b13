#!/usr/bin/env python3
"""A second checker for small certificates, written from docs/proof-system.md and docs/format.md alone.

    second_checker.py FILE            prints the verdict; status 0 verified, 1 rejected, 3 malformed
    second_checker.py --each FILE...  prints "status<TAB>verdict<TAB>cause" for each file, in order; status 0

With --each and no FILE, it reads one path to a line from standard input and answers each at once.
It needs the zstd program. It sets no limit on its own time or memory.
"""
import argparse
import itertools
import sys
from collections.abc import Iterator

from certificate import REFUTATION, STRATEGY, Malformed, Proof, read
from posets import Classes, Pair, Poset, covers, extensions, is_chain, is_comparison, members, outcome, pairs


class Rejected(Exception):
    """The certificate breaks a rule of docs/proof-system.md."""


def rule(holds: object, cause: str) -> None:
    if not holds:
        raise Rejected(cause)


def predecessors(p: Poset, u: int, v: int, q: Poset, removed: Pair, kept: set[Pair]) -> Iterator[Poset]:
    """`visit` on Q less one cover: the posets of which P is a heavier outcome of u:v."""
    x, y = removed
    q = q[:y] + (q[y] ^ 1 << x,) + q[y + 1:]
    if extensions(q) > 2 * extensions(p):
        return
    yield q
    for x, y in covers(q):
        if (x == u or p[u] >> x & 1) and (y == v or p[y] >> v & 1) and (x, y) not in kept:
            yield from predecessors(p, u, v, q, (x, y), kept)
            kept = kept | {(x, y)}


class Refutation:
    def __init__(self, start: Poset, proof: Proof):
        self.start, self.proof, self.class_of = start, proof, Classes()
        self.layers: list[set[Poset]] = []

    def in_scope(self, p: Poset, r: int) -> bool:
        scopes = self.proof.layers
        return r < len(scopes) and len(covers(p)) <= scopes[r][1] and extensions(p) >= scopes[r][0]

    def excluded(self, p: Poset, r: int) -> bool:
        return self.in_scope(p, r) and self.class_of(p) not in self.layers[r]

    def closed(self, p: Poset, r: int) -> bool:
        return extensions(p) > 1 << r or self.excluded(p, r)

    def lemmas(self) -> list[set[Poset]]:
        found: list[set[Poset]] = [set() for _ in self.proof.obligations]
        path = [self.start]
        for i, (u, v, shape) in enumerate(self.proof.nodes):
            rule(shape // 2 < len(path), f"tree rule: node {i} has no parent")
            del path[len(path) - shape // 2:]
            rule(is_comparison(path[-1], u, v), f"tree rule: node {i} names no comparison")
            path.append(outcome(path[-1], u, v))
            level = self.proof.budget + 1 - len(path)
            rule(level >= 0, f"tree rule: node {i} lies below level 0")
            if shape % 2:
                found[level].add(self.class_of(path[-1]))
        return found

    def derive_layers(self) -> None:
        for r, ((t_before, h_before, _), (t, h, _)) in enumerate(itertools.pairwise(self.proof.layers), 1):
            rule(t_before <= (t + 1) // 2 and h_before >= h + 1, f"scope rule: level {r}")
        chain = tuple((1 << v) - 1 for v in range(len(self.start)))
        for r, (_, _, size) in enumerate(self.proof.layers):
            layer = {self.class_of(chain)} if self.in_scope(chain, r) else set()
            for p in self.layers[r - 1] if r else ():
                for u, v in covers(p):
                    for q in predecessors(p, u, v, p, (u, v), set()):
                        if self.in_scope(q, r) and not self.excluded(outcome(q, v, u), r - 1):
                            layer.add(self.class_of(q))
                rule(len(layer) <= size, f"layer rule: level {r} has more than {size} classes")
            rule(len(layer) == size, f"layer rule: level {r} has {len(layer)} classes, not {size}")
            self.layers.append(layer)

    def default_answers(self, p: Poset, r: int, lemmas: set[Poset]) -> Iterator[Poset]:
        """What P, open at r + 1, adds to O_r."""
        for u, v in itertools.combinations(range(len(p)), 2):
            if is_comparison(p, u, v):
                both = outcome(p, u, v), outcome(p, v, u)
                counts = extensions(both[0]), extensions(p) - extensions(both[0])
                if max(counts) > 1 << r:
                    continue
                if not any(self.excluded(q, r) or lemmas and self.class_of(q) in lemmas for q in both):
                    weights = [(count, -pairs(q)) for q, count in zip(both, counts)]
                    yield from (self.class_of(q) for q, weight in zip(both, weights) if weight == max(weights))

    def check(self) -> None:
        lemmas = self.lemmas()
        self.derive_layers()
        obligations = {self.start}
        for r in range(self.proof.budget, -1, -1):
            rule(not any(map(is_chain, obligations)), f"obligation rule: level {r} holds the chain")
            rule(len(obligations) <= self.proof.obligations[r], f"bound rule: level {r} has {len(obligations)} classes")
            if r:
                obligations = lemmas[r - 1].union(*(self.default_answers(p, r - 1, lemmas[r - 1])
                                                    for p in obligations if not self.closed(p, r)))


def check_strategy(start: Poset, proof: Proof) -> None:
    class_of = Classes()
    lowest: dict[Poset, int] = {}
    awaited = [] if is_chain(start) else [(start, proof.budget)]
    childless = []
    for i, (u, v, shape) in enumerate(proof.nodes):
        rule(awaited, f"strategy rule: node {i} is in no tree")
        p, r = awaited.pop()
        rule(shape <= 3, f"strategy rule: node {i} has shape {shape}")
        rule(r >= 1, f"strategy rule: node {i} lies below level 1")
        rule(is_comparison(p, u, v), f"strategy rule: node {i} names no comparison")
        name = class_of(p)
        lowest[name] = min(r, lowest.get(name, r))
        for bit, q in (2, outcome(p, v, u)), (1, outcome(p, u, v)):
            if shape & bit:
                awaited.append((q, r - 1))
            else:
                childless.append((i, q, r))
    rule(not awaited, "strategy rule: nodes are missing")
    for i, q, r in childless:
        rule(is_chain(q) or lowest.get(class_of(q), r) < r, f"strategy rule: node {i} leaves an outcome unsorted")


def check(start: Poset, proofs: dict[int, Proof]) -> str:
    """The statement that the certificate proves."""
    for v, below in enumerate(start):
        rule(not below >> v & 1 and not any(start[u] & ~below for u in members(below)), f"start rule: element {v}")
    rule(proofs, "statement rule: there is no proof")
    subject = "S(P)" if any(start) else f"S({len(start)})"
    lower = proofs[REFUTATION].budget + 1 if REFUTATION in proofs else 0
    statement = f"{subject} >= {lower}"
    if STRATEGY in proofs:
        upper = proofs[STRATEGY].budget
        rule(lower <= upper, "statement rule: the refutation's budget is not less than the strategy's")
        check_strategy(start, proofs[STRATEGY])
        statement = f"{subject} = {upper}" if lower == upper else f"{lower} <= " * (lower > 0) + f"{subject} <= {upper}"
    if REFUTATION in proofs:
        Refutation(start, proofs[REFUTATION]).check()
    return statement


def judge(path: str) -> tuple[int, str, str]:
    """The status, the verdict and the cause of a refusal."""
    try:
        return 0, "s VERIFIED " + check(*read(path)), ""
    except Rejected as error:
        return 1, "s REJECTED", str(error)
    except Malformed as error:
        return 3, "", str(error)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--each", action="store_true")
    parser.add_argument("files", nargs="*", metavar="FILE")
    arguments = parser.parse_args()
    if arguments.each:
        for path in arguments.files or (line.rstrip("\n") for line in sys.stdin):
            print(*judge(path), sep="\t", flush=True)
        return 0
    if len(arguments.files) != 1:
        parser.error("give one file, or --each")
    status, verdict, cause = judge(arguments.files[0])
    if cause:
        print(cause, file=sys.stderr)
    if verdict:
        print(verdict)
    return status


if __name__ == "__main__":
    sys.exit(main())

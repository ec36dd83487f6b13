"""Each rule of the proof system on both sides of its edge, and the limits of format versions 1 and 2."""
from math import factorial

from writer import MOST, binary_insertion, certificate, chains, refutation, strategy

THREE, FOUR = [0] * 3, [0] * 4
SORT_THREE = [(0, 1, 1), (1, 2, 2), (0, 2, 0)]  # The example of docs/format.md.


def statements(bench):
    def case(name, below, proofs, status, words, *options):
        return bench.case(name, certificate(below, *proofs), status, words, *options)

    both = [refutation(2), strategy(3, SORT_THREE)]
    yield case("equality", THREE, both, 0, "S(3) = 3")
    yield case("upper bound", THREE, both[1:], 0, "S(3) <= 3")
    yield case("lower bound", THREE, both[:1], 0, "S(3) >= 3")
    yield case("range", THREE, [refutation(0), strategy(5, SORT_THREE)], 0, "1 <= S(3) <= 5")
    yield case("one element", [0], [strategy(0)], 0, "S(1) = 0")
    yield case("a chain", chains(3), [strategy(0)], 0, "S(P) = 0")
    yield case("one relation", chains(2, 1), [refutation(1)], 0, "S(P) >= 2")
    yield case("no proof", THREE, [], 1, "statement rule")
    yield case("equal budgets", THREE, [refutation(3), strategy(3, SORT_THREE)], 1, "statement rule")
    yield case("first below itself", [1, 0], [refutation(0)], 1, "start rule: element 0")
    yield case("last below itself", [0, 2], [refutation(0)], 1, "start rule: element 1")
    yield case("a cycle", [2, 1], [refutation(0)], 1, "start rule")
    yield case("not transitive", [0, 1, 2], [refutation(0)], 1, "start rule: 0 < 1 < 2")
    yield case("only upper", THREE, both, 0, "S(3) <= 3", "--only", "upper")
    yield case("only lower", THREE, both, 0, "S(3) >= 3", "--only", "lower")
    yield case("only a missing upper", THREE, both[:1], 1, "no proof of the upper", "--only", "upper")
    yield case("only a missing lower", THREE, both[1:], 1, "no proof of the lower", "--only", "lower")
    yield case("only, and expecting both", THREE, both, 1, "expected", "--only", "lower", "--expect", "S(3) = 3")
    yield case("only, past a wrong proof", THREE, [both[0], strategy(3)], 0, "S(3) >= 3", "--only", "lower")
    yield case("both, with a wrong strategy", THREE, [both[0], strategy(3)], 1, "strategy rule")


def strategies(bench):
    def case(name, below, budget, nodes, status, words):
        return bench.case(name, certificate(below, strategy(budget, nodes)), status, words)

    yield case("no nodes", THREE, 3, [], 1, "node 0 is missing")
    yield case("too few nodes", THREE, 3, SORT_THREE[:2], 1, "node 2 is missing")
    yield case("too many nodes", THREE, 3, SORT_THREE + [(0, 1, 0)], 1, "node 3 comes after")
    yield case("a node on a chain", chains(2), 1, [(0, 1, 0)], 1, "node 0 names no comparison")
    yield case("a known pair", THREE, 3, [(0, 1, 1), (1, 0, 0)], 1, "node 1 names no comparison")
    yield case("an element with itself", THREE, 3, [(1, 1, 0)], 1, "node 0 names no comparison")
    yield case("one level short", THREE, 2, SORT_THREE, 1, "node 2 lies below level 1")
    yield case("shape 4", [0, 0], 1, [(0, 1, 4)], 1, "shape past 3")
    yield case("no child at all", THREE, 3, [(0, 1, 0)], 1, "node 0 leaves an outcome")
    yield case("two children", THREE, 3, [(0, 1, 3), (1, 2, 2), (0, 2, 0), (0, 2, 2), (1, 2, 0)], 0, "S(3) <= 3")
    yield case("a dual", THREE, 3, [(0, 1, 3), (1, 2, 2), (0, 2, 0), (1, 2, 0)], 0, "S(3) <= 3")
    yield case("an outcome with no node", chains(2, 1), 2, [(1, 2, 0)], 1, "node 0 leaves an outcome")


def references(bench):
    """Outcomes without a child, in the insertion of element 6 into a chain of six, which has the places 0 to 6.

    A class is a range of places that are still possible, or its mirror image.
    """
    def nodes_of(plan, flip):
        """A plan is (k, plan below k, plan above k), or None for no child. To flip it reverses the preorder."""
        if plan is None:
            return []
        k, first, second = plan
        u, v = 6, k
        if flip:
            u, v, first, second = v, u, second, first
        return [(u, v, bool(first) + 2 * bool(second))] + nodes_of(first, flip) + nodes_of(second, flip)

    def leaf(k):
        return k, None, None

    # Places 0-1 and 5-6 are one class. Here it is met 1 step down and, on the other side, 2 or 3 steps down.
    def plan(near, far):
        return 1, near, (2, None, (4, leaf(3), far))

    # Places 1-2 and 4-5 are one class, met 2 and 3 steps down.
    def inner(near, far):
        return 2, (0, None, near), (3, None, (5, far, None))

    plans = [("a node far below", plan(None, leaf(5)), True), ("a node far above", plan(leaf(0), None), False),
             ("a node just below", inner(None, leaf(4)), True),
             ("a node at the parent's level", inner(leaf(1), None), False)]
    for name, tree, valid in plans:
        for flip in (False, True):
            content = certificate(chains(6, 1), strategy(4, nodes_of(tree, flip)))
            status, words = (0, "S(P) <= 4") if valid else (1, "leaves an outcome")
            yield bench.case(f"{name}, flip {flip}", content, status, words)


def levels_of_one_class(bench):
    """Element 3 is compared with 0 < 1 < 2 in turn. Its four places, 1, 2, 3 and 3 steps down, are all one class.

    Element 4 is inserted below some of them. The others are left open, which is right only if a node lies as deep.
    """
    def nodes_from(k, continued, flip):
        def place(i):
            order = [*range(i), 3, *range(i, 3)]
            insertion = [(4, order[2], 3), (4, order[1], 1), (4, order[0], 0), (4, order[3], 0)]
            return insertion if i in continued else []

        first, second = place(k), nodes_from(k + 1, continued, flip) if k < 2 else place(3)
        u, v = 3, k
        if flip:
            u, v, first, second = v, u, second, first
        return [(u, v, bool(first) + 2 * bool(second))] + first + second

    for continued, valid in (({1}, False), ({0, 1}, False), ({2}, True), ({0, 3}, True)):
        for flip in (False, True):
            content = certificate(chains(3, 1, 1), strategy(6, nodes_from(0, continued, flip)))
            status, words = (0, "S(P) <= 6") if valid else (1, "leaves an outcome")
            yield bench.case(f"nodes at the places {continued}, flip {flip}", content, status, words)


def layers(bench):
    def case(name, claims, status, words, below=THREE, budget=2):
        return bench.case(name, certificate(below, refutation(budget, claims)), status, words)

    yield case("three full layers", [(1, 9, 1), (1, 8, 2), (1, 7, 3)], 0, "S(3) >= 3")
    yield case("a layer declared too small", [(1, 9, 1), (1, 8, 1)], 1, "layer rule, level 1: the layer has more")
    yield case("a layer declared too large", [(1, 9, 1), (1, 8, 3)], 1, "layer rule, level 1: the layer has fewer")
    yield case("layer 0 declared empty", [(1, 9, 0)], 1, "layer rule, level 0")
    yield case("the chain has too many edges", [(1, 1, 0)], 0, "S(3) >= 3")
    yield case("the chain has just few enough", [(1, 2, 1)], 0, "S(3) >= 3")
    yield case("the chain is below the threshold", [(2, 9, 0)], 0, "S(3) >= 3")
    yield case("an odd threshold", [(2, 9, 0), (3, 8, 0)], 0, "S(3) >= 3")
    yield case("an even threshold", [(1, 9, 1), (2, 8, 1)], 0, "S(3) >= 3")
    yield case("past an odd threshold", [(3, 9, 0), (3, 8, 0)], 1, "scope rule, level 1: the threshold")
    yield case("past an even threshold", [(2, 9, 0), (2, 8, 0)], 1, "scope rule, level 1: the threshold")
    yield case("past the last threshold", [(1, 9, 1), (2, 8, 1), (2, 7, 0)], 1, "scope rule, level 2")
    yield case("the greatest threshold", [(2**127, 9, 0), (2**128 - 1, 8, 0)], 0, "S(3) >= 3")
    yield case("past the greatest threshold", [(2**127 + 1, 9, 0), (2**128 - 1, 8, 0)], 1, "scope rule")
    yield case("a threshold's high half", [(2**63, 9, 0), (2**64, 8, 0)], 0, "S(3) >= 3")
    yield case("past a threshold's high half", [(2**63 + 1, 9, 0), (2**64, 8, 0)], 1, "scope rule")
    yield case("equal edge bounds", [(1, 9, 1), (1, 9, 2)], 1, "scope rule, level 1: the edge bound")
    yield case("an edge bound that would wrap", [(1, 0, 0), (1, 2**32 - 1, 1)], 1, "scope rule, level 1")


def refutations(bench):
    def case(name, below, budget, nodes, status, words, **more):
        return bench.case(name, certificate(below, refutation(budget, nodes=nodes, **more)), status, words)

    yield case("a false bound", THREE, 3, [], 1, "obligation rule")
    yield case("a chain is sorted", chains(3), 0, [], 1, "obligation rule, level 0")
    yield case("one element is sorted", [0], 0, [], 1, "obligation rule, level 0")
    yield case("exactly 2^r extensions", [0, 0], 1, [], 1, "obligation rule, level 0")
    yield case("no parent", FOUR, 4, [(0, 1, 2)], 1, "tree rule: node 0 has no parent")
    yield case("no parent, later", FOUR, 4, [(0, 1, 0), (2, 3, 4)], 1, "tree rule: node 1 has no parent")
    yield case("back to the root", FOUR, 4, [(0, 1, 0), (1, 0, 2)], 0, "S(4) >= 5")
    yield case("a node at level 0", FOUR, 1, [(0, 1, 1)], 0, "S(4) >= 2")
    yield case("a node below level 0", FOUR, 1, [(0, 1, 0), (2, 3, 0)], 1, "node 1 lies below level 0")
    yield case("a node on a known pair", FOUR, 4, [(0, 1, 0), (1, 0, 0)], 1, "node 1 names no comparison")
    yield case("a false lemma", THREE, 2, [(0, 1, 0), (1, 2, 1)], 1, "obligation rule, level 0")
    yield case("the same, unmarked", THREE, 2, [(0, 1, 0), (1, 2, 0)], 0, "S(3) >= 3")
    yield case("exact bounds", FOUR, 4, [(0, 1, 1)], 0, "S(4) >= 5", obligations=[0, 0, 0, 1, 1])
    yield case("a closed lemma counts", FOUR, 4, [(0, 1, 1)], 1, "bound rule, level 3", obligations=[0, 0, 0, 0, 1])
    yield case("the start counts", FOUR, 4, [], 1, "bound rule, level 4", obligations=[MOST] * 4 + [0])
    for n in (20, 21, 32):  # Past 64 bits, and the greatest count of all.
        budget = factorial(n).bit_length() - 1
        yield case(f"counting on {n}", [0] * n, budget, [], 0, f"S({n}) >= {budget + 1}")
        yield case(f"counting on {n} is not enough for one more", [0] * n, budget + 1, [], 1,
                   f"bound rule, level {budget}", obligations=[0] * (budget + 1) + [1])


def versions(bench):
    def case(name, version, below, proofs, status, words):
        return bench.case(f"{name}, version {version}", certificate(below, *proofs, version=version), status, words)

    for version, n, refusal in ((1, 32, ""), (1, 33, "element count 33, past the limit of 32"), (2, 32, ""),
                                (2, 33, ""), (2, 63, ""), (2, 64, "")):
        budget, nodes = binary_insertion(n, n - 3)
        below = chains(n - 3, 1, 1, 1)
        yield case(f"{n} elements", version, below, [strategy(budget, nodes)], 3 if refusal else 0,
                   refusal or f"S(P) <= {budget}")
        if not refusal:
            yield case(f"{n} elements, one short", version, below, [strategy(budget - 1, nodes)], 1, "strategy rule")
            yield case(f"{n} elements, cut", version, below, [strategy(budget, nodes[:-1])], 1, "strategy rule")
    yield case("65 elements", 2, [0] * 65, [strategy(1)], 3, "element count 65, past the limit of 64")
    yield case("the last of 64 below the first", 2, [2**63] + [0] * 63, [strategy(1)], 1, "node 0 is missing")
    yield case("element 64", 2, [0] * 64, [strategy(1, [(0, 64, 0)])], 3, "node 0 names no element")
    yield case("a refutation on 32", 2, [0] * 32, [refutation(0)], 0, "S(32) >= 1")
    yield case("a refutation on 33", 2, [0] * 33, [refutation(0)], 3, "element count 33, past the limit of 32")
    for version, most in ((1, 127), (2, 1023)):
        yield case("the largest budget", version, THREE, [strategy(most, SORT_THREE)], 0, f"S(3) <= {most}")
        yield case("past it", version, THREE, [strategy(most + 1, SORT_THREE)], 3, f"budget {most + 1}, past the limit")
        yield case("a refutation with 127", version, THREE, [refutation(127)], 1, "obligation rule")
        yield case("a refutation with 128", version, THREE, [refutation(128)], 3, "budget 128, past the limit of 127")


def classes(bench):
    """Crowns of 6, 8 and 6 elements. Colours cannot tell their minimal elements apart, so only nauty's search can."""
    below = []
    for k in (3, 4, 3):
        first = len(below)
        below += [0] * k + [1 << first + i | 1 << first + (i + 1) % k for i in range(k)]

    def two_lemmas(u):
        return certificate(below, refutation(1, nodes=[(0, 1, 1), (u, u + 1, 3)], obligations=[1, 1]))

    yield bench.case("lemmas in two equal crowns", two_lemmas(14), 0, "S(P) >= 2")
    yield bench.case("lemmas in two different crowns", two_lemmas(6), 1, "bound rule, level 0")


def cases(bench):
    for group in (statements, strategies, references, levels_of_one_class, layers, refutations, versions, classes):
        yield from group(bench)

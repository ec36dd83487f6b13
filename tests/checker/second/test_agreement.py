"""The second checker and sortcheck give the same verdicts. Usage: test_agreement.py SORTCERT SORTCHECK"""
import functools
import itertools
import random
import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import posets
import second_checker

SORTCERT, SORTCHECK = sys.argv[1:3]
SCHEMA = Path(__file__).resolve().parents[3] / "format" / "certificate.capnp"
FIVE = "5"
LEMMAS = "--merge 4 9 --search forward"
LAYERS = "--merge 3 7 --band 0.9 --full-layers 1"


def pipe(data, *command):
    return subprocess.run(command, input=data, stdout=subprocess.PIPE, check=True).stdout


@functools.cache
def prove(arguments):
    return pipe(b"", SORTCERT, "prove", *arguments.split(), "--threads", "1", "--quiet", "-o", "-")


@functools.cache
def as_text(arguments):
    return pipe(pipe(prove(arguments), "zstd", "-dc"), "capnp", "decode", "--short", SCHEMA, "Record").decode()


def edited(arguments, pattern, replacement):
    text, count = re.subn(pattern, replacement, as_text(arguments), count=1)
    assert count == 1, pattern
    return pipe(pipe(text.encode(), "capnp", "encode", SCHEMA, "Record"), "zstd", "-c")


def insertion(n, ordered, budget, version=2, spoil=False, refutation=""):
    """Binary insertion of the other elements into a chain of the first `ordered`."""
    def insert(x, first, last):
        if first == last:
            return insert(x + 1, 0, x + 1) if first == x and x + 1 < n else []
        middle = (first + last + 1) // 2
        lower, upper = insert(x, first, middle - 1), insert(x, middle, last)
        return [(x, middle - 1, bool(lower) + 2 * bool(upper)), *lower, *upper]

    nodes = insert(ordered, 0, ordered)
    if spoil:
        nodes[-1] = (nodes[-1][0], n - 1, 0)
    u, v, shape = (f'0x"{bytes(column).hex()}"' for column in zip(*nodes))
    text = f"""(header = (magic = 8390880533574479731, version = {version}))
               (start = (size = {n}, below = {[2**x - 1 if x < ordered else 0 for x in range(n)]})) {refutation}
               (strategy = (budget = {budget}, nodes = {len(nodes)})) (nodes = (u = {u}, v = {v}, shape = {shape}))
               (end = void)"""
    return pipe(pipe(text.encode(), "capnp", "encode", SCHEMA, "Record"), "zstd", "-c")


class Agreement(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def verdict(self, certificate):
        """The status and last line that both checkers give, and the second checker's cause."""
        path = self.folder / "test.cert"
        path.write_bytes(certificate)
        first = subprocess.run([SORTCHECK, "--quiet", "--threads", "1", path], capture_output=True, text=True)
        status, line, cause = second_checker.judge(str(path))
        last = "".join(first.stdout.splitlines()[-1:])
        self.assertEqual((first.returncode, last), (status, line), first.stderr + cause)
        return status, line, cause

    def test_sorting_numbers(self):
        for n, least in enumerate([0, 1, 3, 5, 7, 10, 13, 16, 19, 22, 26, 30], 1):
            with self.subTest(n=n):
                # Python derives layers slowly, so the other starts cover those.
                self.assertEqual(self.verdict(prove(f"{n} --search forward")), (0, f"s VERIFIED S({n}) = {least}", ""))

    def test_lemmas_and_layers(self):
        for arguments, least, parts in [
            (LEMMAS, 11, r"obligations.*nodes = [1-9]"),
            (LAYERS, 8, r"mostEdges"),
            ("--merge 4 6 --band 0.8 --full-layers 2", 9, r"mostEdges"),
            ("--merge 4 9 --band 0.95 --full-layers 1", 11, r"mostEdges.*nodes = [1-9]"),
        ]:
            with self.subTest(arguments):
                self.assertRegex(as_text(arguments), parts)
                self.assertEqual(self.verdict(prove(arguments)), (0, f"s VERIFIED S(P) = {least}", ""))

    def test_weaker_statements(self):
        for pattern, replacement, statement in [
            (r"\(strategy.*\n.*\n", "", "S(5) >= 7"),
            (r"\(refutation.*\n", "", "S(5) <= 7"),
            (r"budget = 7", "budget = 9", "7 <= S(5) <= 9"),
        ]:
            with self.subTest(statement):
                self.assertEqual(self.verdict(edited(FIVE, pattern, replacement)), (0, f"s VERIFIED {statement}", ""))

    def test_each_rule_rejects(self):
        too_high = f"(refutation = (budget = 7, obligations = {[99] * 8}))\n(end = void)"
        for rule, arguments, pattern, replacement in [
            ("start", FIVE, r"below = \[0", "below = [1"),
            ("start", FIVE, r"below = \[0, 0, 0", "below = [0, 1, 2"),
            ("statement", FIVE, r"(?s)\(refutation.*", "(end = void)"),
            ("statement", FIVE, r"budget = 7", "budget = 6"),
            ("scope", LAYERS, r"mostEdges = \d+", "mostEdges = 0"),
            ("scope", LAYERS, r"low = 1,", "low = 2,"),
            ("layer", LAYERS, r"size = 1\)", "size = 2)"),
            ("layer", LAYERS, r"(size = 1\).*?size = )\d+", r"\g<1>1"),
            ("tree", LEMMAS, r'shape = "\\00[01]', r'shape = "\\002'),
            ("tree", LEMMAS, r'u = (".*?"), v = ".*?"', r"u = \1, v = \1"),
            ("obligation", FIVE, r"(?s)\(refutation.*", too_high),
            ("obligation", LEMMAS, r"obligations = .*\n.*\n", f"obligations = {[999] * 11}))\n"),
            ("bound", FIVE, r"0, 1\]", "0, 0]"),
            ("strategy", FIVE, r"\(refutation.*\n.*budget = 7", "(strategy = (budget = 6"),
            ("strategy", FIVE, r'shape = "\\001', r'shape = "\\005'),
            ("strategy", FIVE, r'shape = "\\001', r'shape = "\\003'),
            ("strategy", FIVE, r'shape = "\\001', r'shape = "\\000'),
            ("strategy", FIVE, r"(?s)\(strategy.*", r'(strategy = (budget = 7, nodes = 1))'
             r'(nodes = (u = "\\000", v = "\\001", shape = "\\000")) (end = void)'),
        ]:
            with self.subTest(rule=rule, replacement=replacement):
                status, line, cause = self.verdict(edited(arguments, pattern, replacement))
                self.assertEqual((status, line, cause.split(":")[0]), (1, "s REJECTED", f"{rule} rule"))

    def test_strategies_on_both_sides_of_32_and_64_elements(self):
        for n, version, cost in (32, 1, 10), (32, 2, 10), (33, 2, 11), (63, 2, 12), (64, 2, 12):
            with self.subTest(n=n, version=version):
                self.assertEqual(self.verdict(insertion(n, n - 2, cost, version))[1], f"s VERIFIED S(P) <= {cost}")
                self.assertEqual(self.verdict(insertion(n, n - 2, cost - 1, version))[0], 1)
                self.assertEqual(self.verdict(insertion(n, n - 2, cost, version, spoil=True))[0], 1)

    def test_limits_of_each_version(self):
        def counted(budget):
            return f"(refutation = (budget = {budget}, obligations = {[1] * (budget + 1)}))"

        self.assertEqual(self.verdict(insertion(5, 1, 1023, refutation=counted(6)))[1], "s VERIFIED 7 <= S(5) <= 1023")
        self.assertEqual(self.verdict(insertion(32, 31, 5, refutation=counted(4)))[1], "s VERIFIED S(P) = 5")
        for i, certificate in enumerate([
            insertion(33, 32, 6, version=1), insertion(65, 64, 7), insertion(5, 1, 128, version=1),
            insertion(5, 1, 1024), insertion(33, 32, 6, refutation=counted(5)),
            insertion(5, 1, 200, refutation=counted(128)),
        ]):
            with self.subTest(i):
                self.assertEqual(self.verdict(certificate)[:2], (3, ""))

    def test_malformed(self):
        good = prove(FIVE)
        records = pipe(good, "zstd", "-dc")
        for i, certificate in enumerate([
            b"", records, good[:-1], good + b"\0", good + pipe(b"", "zstd", "-c"), good[:-1] + bytes([good[-1] ^ 1]),
            pipe(records, "zstd", "-c", "--no-check"), pipe(records + bytes(8), "zstd", "-c"),
            edited(FIVE, "version = 1", "version = 3"), edited(FIVE, "size = 5", "size = 4"),
            edited(FIVE, r"below = \[0", "below = [32"), edited(FIVE, r"names = \[", 'names = ["a"'),
            edited(FIVE, r"obligations = \[0, ", "obligations = ["), edited(FIVE, "budget = 7", "budget = 128"),
            edited(FIVE, r"(budget = 7, nodes = )", r"\g<1>1"), edited(FIVE, r'u = "\\000', r'u = "\\005'),
            edited(FIVE, r"\(end = void\)", ""),
        ]):
            with self.subTest(i):
                self.assertEqual(self.verdict(certificate)[:2], (3, ""))

    def test_command_line(self):
        paths = [str(self.folder / name) for name in ("good", "wrong", "absent")]
        Path(paths[0]).write_bytes(prove(FIVE))
        Path(paths[1]).write_bytes(edited(FIVE, "budget = 7", "budget = 6"))
        command = [sys.executable, "-B", second_checker.__file__]
        expected = [["0", "s VERIFIED S(5) = 7"], ["1", "s REJECTED"], ["3", ""]]
        alone = [subprocess.run([*command, path], capture_output=True, text=True) for path in paths]
        self.assertEqual([[str(run.returncode), run.stdout.strip()] for run in alone], expected)
        for output in pipe(b"", *command, "--each", *paths), pipe("\n".join(paths).encode(), *command, "--each"):
            self.assertEqual([line.split("\t")[:2] for line in output.decode().splitlines()], expected)


class Posets(unittest.TestCase):
    def test_classes_that_colours_do_not_tell_apart(self):
        def crowns(*sizes):
            tops = [1 << first + i | 1 << first + (i + 1) % size
                    for first, size in zip(itertools.accumulate((0, *sizes)), sizes) for i in range(size)]
            return (0,) * len(tops) + tuple(tops)

        class_of = posets.Classes()
        self.assertEqual(class_of(crowns(2, 4)), class_of(crowns(4, 2)))
        self.assertEqual(len({class_of(crowns(*sizes)) for sizes in [(6,), (3, 3), (2, 4), (2, 2, 2)]}), 4)

    def test_extensions_by_definition(self):
        chance = random.Random(1)
        for _ in range(40):
            p = (0,) * 6
            for u, v in (chance.sample(range(6), 2) for _ in range(chance.randrange(9))):
                p = posets.outcome(p, u, v) if posets.is_comparison(p, u, v) else p
            self.assertEqual(posets.extensions(p), sum(all(place[u] < place[v] for u, v in posets.covers(p))
                                                       for place in itertools.permutations(range(6))))


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])

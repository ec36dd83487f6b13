"""test_page.py BIN_DIR: uses the report's page in Chromium, on seeded random inputs."""

import json
import random
import re
import signal
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

from browser import Browser

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[2]
PHONE = (360, 640)
DESKTOP = (1200, 800)
LONGEST_RUN = 600  # seconds

HOSTILE_NAMES = ["</script><script>window.hacked=1</script>", "<img src=x onerror='window.hacked=1'>", "<!--<script>",
                 "{{scripts}} &amp;", "a name that is long, 1, in its middle", "a name that is long, 2, in its middle",
                 "measurement_sample_A", "measurement_sample_B"]


def run(*command, given=None):
    return subprocess.run(list(map(str, command)), input=given, stdout=subprocess.PIPE, check=True).stdout


def sortcert(*arguments):
    return run(BIN_DIR / "sortcert", *arguments).decode()


def archived(n):
    return ROOT / "certificates" / f"s{n:02}.cert"


def whole_tree(chain, element, first, last, size):
    """Binary insertion as nodes (u, v, shape) that share nothing. `element` belongs in the gaps first .. last."""
    if first == last:
        longer = chain[:first] + [element] + chain[first:]
        return whole_tree(longer, element + 1, 0, element + 1, size) if element + 1 < size else []
    middle = (first + last) // 2
    lower = whole_tree(chain, element, first, middle, size)
    upper = whole_tree(chain, element, middle + 1, last, size)
    return [(element, chain[middle], bool(lower) + 2 * bool(upper)), *lower, *upper]


def strategy_certificate(names, budget, nodes):
    u, v, shape = (bytes(column).hex() for column in zip(*nodes))
    records = ["(header = (magic = 8390880533574479731, version = 1))",
               f"(start = (size = {len(names)}, below = {[0] * len(names)}, names = {json.dumps(names)}))",
               f"(strategy = (budget = {budget}, nodes = {len(nodes)}))",
               f'(nodes = (u = 0x"{u}", v = 0x"{v}", shape = 0x"{shape}"))', "(end = void)"]
    encode = ["capnp", "encode", "--segment-size=100000", ROOT / "format/certificate.capnp", "Record"]
    return run("zstd", given=run(*encode, given="\n".join(records).encode()))


class PageTest(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.folder = Path(cls.enterClassContext(tempfile.TemporaryDirectory(ignore_cleanup_errors=True)))
        cls.browser = Browser(cls.folder / "profile")
        cls.addClassCleanup(cls.browser.close)

    def setUp(self):
        self.random = random.Random(19)

    def tearDown(self):
        self.assertEqual(self.browser.complaints(), [])

    def open(self, certificate, size, *options, fragment=""):
        sortcert("report", certificate, "-o", self.folder / "page.html", *options)
        self.figures = json.loads(sortcert("inspect", certificate, "--json"))
        self.browser.open(self.folder / "page.html", size, fragment)
        self.probe()

    def probe(self):
        self.browser.evaluate((HERE / "page_probe.js").read_text())
        self.call("demandTidyPage")

    def call(self, function, *arguments):
        return self.browser.evaluate(f"{function}(...{json.dumps(arguments)})")

    def random_order(self):
        """A linear extension of the start, as the elements' numbers."""
        rest = list(range(self.figures["start"]["elements"]))
        order = []
        while rest:
            covered = {v for u, v in self.figures["start"]["covers"] if u in rest}
            order.append(self.random.choice([v for v in rest if v not in covered]))
            rest.remove(order[-1])
        return order

    def named(self, order):
        return [self.figures["start"]["labels"][v] for v in order]

    def check_sorts(self, clicked, computed):
        budget = self.figures["strategy"]["budget"]
        for _ in range(clicked):
            order = self.named(self.random_order())
            answers = self.call("answerFor", order)
            self.assertLessEqual(answers, budget)
            self.assertEqual(self.call("sortedOrder"), order)
            self.assertEqual(self.call("heading", "strategy"), f"Sorted, with {answers} comparisons")
            self.call("press", "strategy", "Start again")
        orders = [self.random_order() for _ in range(computed)]
        ranks = [[order.index(v) for v in range(len(order))] for order in orders]
        self.assertLessEqual(self.browser.evaluate(f"Math.max(...{ranks}.map(quicklySorted))"), budget)

    def test_a_strategy_ends_in_the_readers_own_order(self):
        self.open(archived(12), DESKTOP)
        self.check_sorts(clicked=4, computed=2000)

    def test_the_largest_archived_strategy_is_followed_on_a_phone(self):
        wide = [path for path in (ROOT / "certificates").glob("s*.cert") if 26 <= int(path.stem[1:3]) <= 32]
        self.open(max(wide, key=lambda path: path.stat().st_size), PHONE)
        self.check_sorts(clicked=1, computed=100)

    def test_a_poset_of_64_elements_is_sorted_from_its_own_start(self):
        self.open(ROOT / "tests/compatibility/v2/poset64.cert", PHONE)
        self.check_sorts(clicked=1, computed=20)
        self.assertIn("poset64-start.svg", self.call("savedFiles"))

    def test_a_tree_of_40319_nodes_is_whole_and_its_names_stay_text_and_apart(self):
        nodes = whole_tree([0], 1, 0, 1, len(HOSTILE_NAMES))
        self.assertEqual(len(nodes), 40319)
        certificate = self.folder / "it's <b>.cert"
        certificate.write_bytes(strategy_certificate(HOSTILE_NAMES, 17, nodes))
        self.open(certificate, PHONE)
        self.check_sorts(clicked=3, computed=500)
        shown = self.browser.evaluate("every('.frame g text').map((text) => text.textContent)")
        self.assertEqual(len(set(shown)), len(HOSTILE_NAMES))
        figure = ElementTree.fromstring(self.call("savedFiles")["it's <b>-strategy-after-0.svg"])
        self.assertEqual([title.text for title in figure.iterfind(".//{*}g/{*}title")], HOSTILE_NAMES)

    def test_reload_and_back_keep_the_place_and_the_answers(self):
        self.open(archived(13), PHONE)
        view = "every('.board').map((one) => one.textContent + one.querySelector('svg').innerHTML)"
        order = self.named(self.random_order())
        self.call("press", "refutation", "Next lemma")
        self.call("answerFor", order, 9)
        before = self.browser.evaluate(view)
        self.call("answerFor", order, 1)
        after = self.browser.evaluate(view)
        self.assertIn("The answers so far (10)", after[0])
        self.browser.reload()
        self.probe()
        self.assertEqual(self.browser.evaluate(view), after)
        self.call("goBack")
        self.assertEqual(self.browser.evaluate(view), before)
        self.call("answerFor", order, 1)
        self.call("press", "strategy", "Undo")
        self.browser.evaluate("document.querySelector('a').click()")
        self.assertEqual(self.browser.evaluate(view), before)
        self.call("press", "strategy", "Finish at random")
        self.assertCountEqual(self.call("sortedOrder"), order)

    def test_an_address_that_makes_no_sense_gives_what_fits(self):
        self.open(archived(13), DESKTOP, fragment="#strategy=yn%3Cb%3Ey&refutation=-7.5")
        self.assertEqual(self.call("heading", "strategy"), "Comparison 3 of at most 34")
        self.assertEqual(self.call("heading", "refutation"), "The start, at level 33")

    def test_every_way_through_a_refutation_ends_at_a_lemma_that_states_its_claim(self):
        for n, size, walks in [(14, DESKTOP, 3), (15, PHONE, 1), (16, PHONE, 1)]:
            self.open(archived(n), size)
            for _ in range(walks):
                end = self.call("followRefutation", [self.random.randrange(1000) for _ in range(50)])
                node, level = re.fullmatch(r"Node (\d+), at level (\d+)", end["heading"]).groups()
                self.assertIn(f"Lemma. This poset cannot be sorted in {level} comparisons.", end["text"])
                dot = sortcert("inspect", archived(n), "--dot", node)
                extensions = re.search(rf"\(a lemma\), level {level}, ([\d,]+) extensions", dot)[1]
                self.assertIn(f"It has {extensions} linear extensions", end["text"])
                self.assertCountEqual(map(tuple, end["edges"]), re.findall(r"(\d+) -> (\d+)", dot))
                self.call("press", "refutation", "Start again")

    def test_a_page_with_few_nodes_says_where_it_ends(self):
        self.open(archived(13), DESKTOP, "--nodes", 5)
        self.call("press", "strategy", "Finish at random")
        self.assertRegex(self.call("heading", "strategy"), r"^Node \d+ is beyond this page$")
        self.assertIn("more way", self.call("followRefutation", [0] * 9)["text"])

    def test_saved_figures_have_the_certificates_name_and_a_key(self):
        self.open(archived(14), PHONE)
        self.call("answerFor", self.named(self.random_order()), 1)
        rows = self.browser.evaluate("diagramOf('strategy').boxes.map((box) => box.y)")
        self.assertEqual(sorted(map(rows.count, set(rows))), [1, 13])
        self.call("press", "refutation", "Next lemma")
        node = self.call("heading", "refutation").split()[1].rstrip(",")
        files = {name: ElementTree.fromstring(text) for name, text in self.call("savedFiles").items()}
        lemma = f"s14-refutation-lemma-{node}.svg"
        self.assertCountEqual(files, ["s14-strategy-after-1.svg", lemma, "s14-levels.svg", "s14-band.svg"])
        self.assertEqual({file.tag for file in files.values()}, {"{http://www.w3.org/2000/svg}svg"})
        self.assertIn("The orange edge is the latest answer.", list(files[lemma].itertext()))
        self.assertIn("cannot be sorted in", "".join(files[lemma].itertext()))

    def test_the_command_on_the_page_gives_the_verdict_on_the_page(self):
        for n, name in [(1, "s01.cert"), (12, "-it's a $x.cert")]:
            (self.folder / name).write_bytes(archived(n).read_bytes())
            self.open(self.folder / name, PHONE)
            command, verdict = self.browser.evaluate("every('#command, #verdict').map((one) => one.textContent)")
            log = run("sh", "-c", f'cd "$1" && PATH="$2:$PATH" && {command}', "sh", self.folder, BIN_DIR).decode()
            self.assertEqual(log.splitlines()[-1], verdict)


if __name__ == "__main__":
    BIN_DIR = Path(sys.argv.pop(1)).resolve()
    signal.alarm(LONGEST_RUN)
    unittest.main()

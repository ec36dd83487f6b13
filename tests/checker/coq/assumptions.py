"""Usage: assumptions.py COQC PROOFS

Holds what the theorem and the examples assume against Coq's primitive integers, and the extraction directives against
docs/coq-checker.md.
"""
import re
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]
COQC, PROOFS = sys.argv[1:]
THEORIES = ROOT / "checker/coq/theories"

PRIMITIVES = "int lsl lsr land lor lxor add sub mul eqb ltb leb ltsb"
AXIOMS = """of_to_Z lsl_spec lsr_spec land_spec lor_spec lxor_spec add_spec sub_spec mul_spec eqb_correct eqb_refl
            ltb_spec leb_spec"""
ALLOWED = {f"PrimInt63.{name}" for name in PRIMITIVES.split()} | {f"Uint63.{name}" for name in AXIOMS.split()}


def assumptions(names, preamble=""):
    # Nothing is imported, so each name is printed with its module.
    script = "Require Sortcheck.Theorem Sortcheck.Examples.\n" + preamble
    script += "".join(f"Print Assumptions {name}.\n" for name in names)
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "Ask.v").write_text(script)
        said = subprocess.run([COQC, "-q", "-Q", PROOFS, "Sortcheck", "Ask.v"], cwd=folder, capture_output=True,
                              text=True, check=True).stdout
    headings = ("Axioms:", "Closed under the global context")
    assert sum(map(said.count, headings)) == len(names), said
    return {line.split()[0] for line in said.splitlines() if re.match(r"[^\s:]", line) and line not in headings}


found = assumptions(["Sortcheck.Theorem.checker_is_sound", "Sortcheck.Theorem.plain_services_are_faithful"])
assert found and found <= ALLOWED, found - ALLOWED
examples = re.findall(r"^Example (\w+)", (THEORIES / "Examples.v").read_text(), re.MULTILINE)
assert len(examples) == 4 and not assumptions([f"Examples.{name}" for name in examples])
assert assumptions(["gap"], "Lemma gap : False. Admitted.\n") == {"gap"}

page = " ".join((ROOT / "docs/coq-checker.md").read_text().split())
for file in THEORIES.glob("*.v"):
    text = file.read_text()
    assert f"`{file.stem}`" in page or file.name in page, f"the map lacks {file.name}"
    assert file.stem == "Extract" or not re.search(r"\bExtr(act|O[Cc]aml)", text), file
extract = (THEORIES / "Extract.v").read_text()
directives = re.findall(r"\bExtrO\w+", extract) + re.findall(r"^Extract (?:Inlined )?\w+ (\S+)", extract, re.MULTILINE)
assert directives and all(f"`{name}`" in page for name in directives), directives

"""Puts every mutant of the minimal checker into one program, by rewriting the LLVM code that clang makes of it.

A mutant is one change at one place of the source, in all instances of a template alike:

    a comparison     always true, always false, or on the other side of its edge
    another test     always true or always false
    an operator      + for -, & for |, and so on
    a number         one more, where the source spells it out; true for false
    a statement      an assignment, or a call whose result is not used, left out

Assertions are not mutated: they hold on every input. mutant_switch.cpp chooses the mutant at run time.
"""
import hashlib
import re
import subprocess
from dataclasses import dataclass
from pathlib import Path

from harness import ROOT

SOURCE = ROOT / "checker" / "minimal"
HERE = Path(__file__).resolve().parent
EDGES = {"lt": "le", "le": "lt", "gt": "ge", "ge": "gt"}
OPERATORS = {"add": "sub", "sub": "add", "mul": "add", "sdiv": "mul", "udiv": "mul", "srem": "sdiv", "urem": "udiv",
             "and": "or", "or": "and", "xor": "or", "shl": "lshr", "lshr": "shl", "ashr": "shl"}
OPERATOR = rf"({'|'.join(OPERATORS)})(?: nsw| nuw| exact)*"
VALUE = r'(?:%[\w.]+|%"[^"]*"|-?\d+|null|true|false)'
FUNCTION = r'(?:@[\w.$]+|@"[^"]*")'


@dataclass(frozen=True, order=True)
class Mutant:
    file: str
    line: int
    column: int
    change: str

    def text(self):
        return LINES[self.file][self.line - 1].strip()


LINES = {str(path.relative_to(SOURCE)): path.read_text().splitlines() for path in SOURCE.glob("**/*.?pp")}


def places(code):
    """For each debug location in the checker's own files: its file, line and column."""
    files = {number: str(Path(folder, name).resolve()) for number, name, folder in
             re.findall(r'^!(\d+) = !DIFile\(filename: "([^"]*)", directory: "([^"]*)"', code, re.MULTILINE)}
    scopes = dict(re.findall(r"^!(\d+) = .*?!DI(?:Subprogram|LexicalBlock|LexicalBlockFile)\(.*?\bfile: !(\d+)", code,
                             re.MULTILINE))
    found = {}
    for number, line, column, scope in re.findall(
            r"^!(\d+) = (?:distinct )?!DILocation\(line: (\d+), column: (\d+), scope: !(\d+)", code, re.MULTILINE):
        file = files[scopes[scope]].removeprefix(f"{SOURCE}/")
        if file in LINES:
            found[number] = file, int(line), int(column)
    return found


class Rewriter:
    def __init__(self):
        self.numbers, self.out, self.temporaries, self.place = {}, [], 0, None

    def emit(self, instruction):
        self.temporaries += 1
        self.out.append(f"  %m.{self.temporaries} = {instruction}")
        return f"%m.{self.temporaries}"

    def choose(self, change, kind, usual, mutated, matters=None):
        """A value that is `mutated` if this mutant is on. The switch also learns whether it would have mattered."""
        number = self.numbers.setdefault(Mutant(*self.place, change), len(self.numbers))
        matters = matters or self.emit(f"icmp ne {kind} {usual}, {mutated}")
        on = self.emit(f"call i1 @mutant_is_on(i32 {number}, i1 zeroext {matters})")
        return self.emit(f"select i1 {on}, {kind} {mutated}, {kind} {usual}")

    def forced(self, value):
        return self.choose("false", "i1", self.choose("true", "i1", value, "true"), "false")

    def number(self, kind, value, source):
        if kind in ("i1", "i8") and value in ("true", "false", "0", "1") and re.search(r"\b(true|false)\b", source):
            opposite = {"true": "false", "false": "true", "0": "1", "1": "0"}[value]
            return self.choose("flip", kind, value, opposite)
        if re.fullmatch(r"\d+", value) and re.search(rf"(?<!\w){value}(?!\w)|\bk[A-Z]|\b[A-Z_]{{4}}", source):
            return self.choose(f"{value}+1", kind, value, int(value) + 1)
        return value

    def rewrite(self, line, body, tested):
        """Returns the instruction to stand in place of `line`, after those that were emitted."""
        file, row, column = self.place
        source = LINES[file][row - 1]
        here = source[column - 1:]
        if "%cleanup" in line and "invoke" not in line:  # A flag of clang's own, for destructors.
            return line
        if match := re.match(rf"  (%\S+) = icmp (\w+) (\w+) ({VALUE}), ({VALUE})", line):
            name, relation, kind, a, b = match.groups()
            if not re.match(r"[<>]|[=!]=", here):
                return line
            tested.add(name)
            b = self.number(kind, b, here)
            value = self.emit(f"icmp {relation} {kind} {a}, {b}")
            if relation[1:] in EDGES:
                shifted = self.emit(f"icmp {relation[0]}{EDGES[relation[1:]]} {kind} {a}, {b}")
                value = self.choose("edge", "i1", value, shifted)
            return f"  {name} = or i1 {self.forced(value)}, false"
        if match := re.match(rf"  (%\S+) = {OPERATOR} (i\d+) ({VALUE}), ({VALUE})", line):
            name, operator, kind, a, b = match.groups()
            if not re.match(r"[-+*/%&|^~!]|<<|>>", here):
                return line
            if here[0] in "~!":
                value = self.choose(f"no {here[0]}", kind, self.emit(f"{operator} {kind} {a}, {b}"), a)
                return f"  {name} = or {kind} {value}, 0"
            a, b = self.number(kind, a, source), self.number(kind, b, source)
            usual, other = (self.emit(f"freeze {kind} {self.emit(f'{each} {kind} {a}, {b}')}")
                            for each in (operator, OPERATORS[operator]))
            return f"  {name} = or {kind} {self.choose(f'{operator}>{OPERATORS[operator]}', kind, usual, other)}, 0"
        if match := re.match(r"  (?:br|%\S+ = select) i1 (%[\w.]+),", line):
            if match[1] in tested or not re.search(r"\b(if|while|return)\b|\?|&&|\|\|", source):
                return line
            return line.replace(f"i1 {match[1]},", f"i1 {self.forced(match[1])},", 1)
        if match := re.match(rf"  store (i\d+) ({VALUE}), ptr ({VALUE})(,.*)", line):
            kind, value, target, rest = match.groups()
            value = self.number(kind, value, source)
            if re.match(r"[-+|&]?=(?!=)|\+\+|--", here):
                target = self.choose("no store", "ptr", target, "@mutant_waste", "true")
            return f"  store {kind} {value}, ptr {target}{rest}"
        if match := re.match(rf"  ret (i\d+) ({VALUE})", line):
            return f"  ret {match[1]} {self.number(match[1], match[2], source)}"
        if match := re.match(rf"  (?:(%\S+) = )?(?:call|invoke) [^@]*?({FUNCTION})\(", line):
            name, callee = match.groups()
            if callee.startswith(("@llvm.", "@__cxa", "@__clang")) or re.search(r"D[012]Ev$", callee):
                return line
            line = re.sub(r"\b(i\d+) noundef (?:zeroext |signext )?(\d+|true|false)(?=[,)])",
                          lambda typed: f"{typed[1]} noundef {self.number(typed[1], typed[2], source)}", line)
            unused = name is None or len(re.findall(re.escape(name) + r"(?![\w.])", body)) == 1
            written = not re.match(r"\s*(struct|class) ", source)  # Not a part of a constructor that C++ supplies.
            needed = "sret(" in line or re.search(r"C[12][EI]|@_Z\d+(fail|reject)|malformed", callee)
            if unused and written and not needed:
                chosen = self.choose("no call", "ptr", callee, "@mutant_nothing", "true")
                return line.replace(callee + "(", chosen + "(", 1)
        return line


def in_assertion(file, row):
    return LINES[file][row - 1].lstrip().startswith("assert(")


def rewritten(code):
    where, rewriter = places(code), Rewriter()
    for part in re.split(r"(?ms)(^define .*?^}$)", code):
        tested = set()
        # An invoke takes two lines; its location stands on the second.
        for line in part.replace("\n          to label", " to label").split("\n"):
            location = re.search(r"!dbg !(\d+)", line)
            rewriter.place = where.get(location[1]) if location and line.startswith("  ") else None
            if rewriter.place and not in_assertion(*rewriter.place[:2]):
                line = rewriter.rewrite(line, part, tested)
            rewriter.out.append(line)
    rewriter.out += ["declare zeroext i1 @mutant_is_on(i32, i1 zeroext)", "declare void @mutant_nothing()",
                     "@mutant_waste = external global [2 x i128]"]
    # Without this flag clang drops the debug locations, which the new instructions lack.
    result = "\n".join(rewriter.out).replace('"Debug Info Version", i32 3', '"Debug Info Version", i32 0')
    return result, rewriter.numbers


def build(folder, digest):
    """Returns the program, and the number of each mutant. A program in the folder is used again if nothing changed."""
    def run(*command, **more):
        subprocess.run(list(map(str, command)), check=True, **more)

    folder.mkdir(exist_ok=True)
    run("capnp", "compile", f"-oc++:{folder}", f"--src-prefix={ROOT / 'format'}", ROOT / "format" / "certificate.capnp")
    units = ("plumbing/main.cpp", "plumbing/options.cpp", "plumbing/reader.cpp", "key.cpp", "plumbing/nauty.cpp")
    (folder / "all.cpp").write_text("".join(f'#include "{SOURCE / unit}"\n' for unit in units))
    run("clang++-16", "-std=c++20", "-O0", "-Xclang", "-disable-O0-optnone", "-Xclang", "-disable-llvm-passes",
        "-gline-tables-only", "-fno-discard-value-names", "-S", "-emit-llvm", f'-DSOURCE_DIGEST="{digest}"',
        f"-I{folder}", "all.cpp", "-o", "all.ll", cwd=folder)
    code, numbers = rewritten((folder / "all.ll").read_text())
    support = [HERE / "mutant_switch.cpp", HERE / "unsafe_nauty.cpp"]
    program = folder / hashlib.sha256("".join([code, *(path.read_text() for path in support)]).encode()).hexdigest()
    if not program.exists():
        (folder / "mutants.ll").write_text(code)
        run("clang++-16", "-std=c++20", "-O1", "-w", "-pthread", "mutants.ll", *support, "-Wl,--wrap=densenauty",
            "-static", "-lnautyL1", "-lcapnp", "-lkj", "-lzstd", "-lsodium", "-o", program, cwd=folder)
    return program, numbers

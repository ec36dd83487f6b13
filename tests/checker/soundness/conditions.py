"""Finds the conditions in C++ that clang-format has laid out, and puts each behind the switch of switch.hpp."""
import re
from collections.abc import Iterator

ENDLESS = "endless"  # names the mutant that makes the condition of a loop always true
ORDERS = {"<": "less<false>", "<=": "less<true>", ">": "greater<false>", ">=": "greater<true>"}
# Binary operators have space on both sides, which tells them from brackets of templates and from references.
COMPARISON = re.compile(r"(?<=\s)(?:[<>]=?|[=!]=)(?=\s)")
LOOSER = re.compile(r"\s(?:&&|\|\||\?|:|[-+|&]?=)\s|[,;]|\breturn\s")


def blank(match: re.Match[str]) -> str:
    return re.sub(r"\S", "_", match[0])


def code_only(source: str) -> str:
    """The source at the same length, without comments, strings, constants, assertions and messages."""
    code = re.sub(r'//.*|"(?:\\.|[^"\\])*"', lambda m: " " * len(m[0]) if m[0][0] == "/" else blank(m), source)
    return re.sub(r"\b(?:(?:reject|reject_node|assert)\(|constexpr )[^;]*", blank, code)


def operand(code: str, inside: int) -> tuple[int, int]:
    """The stretch around a place that holds no operator looser than a comparison."""
    stops = [match.span() for match in LOOSER.finditer(code)]
    ends = []
    for step, deeper, stop_at in ((-1, ")]}", {end - 1 for _, end in stops}), (1, "([{", {at for at, _ in stops})):
        at, depth = inside - (step < 0), 0
        while depth > 0 or (at not in stop_at and (code[at] in deeper or code[at] not in "()[]{}")):
            depth += (code[at] in "()[]{}") * (1 if code[at] in deeper else -1)
            at += step
        ends.append(at)
    text = code[ends[0] + 1:ends[1]]
    return ends[1] - len(text.lstrip()), ends[0] + 1 + len(text.rstrip())


def conditions(code: str) -> Iterator[tuple[int, int]]:
    places = [match.start() for match in COMPARISON.finditer(code)]
    places += [match.end() for match in re.finditer(r"\bif \((?!const )|\bconst bool \w+ =\s", code)]
    for match in re.finditer(r"\s(&&|\|\|)\s", code):
        places += [match.start(), match.end()]
    for begin, end in sorted({operand(code, place) for place in places}):
        if not re.fullmatch(r"\(.*(&&|\|\|).*\)", code[begin:end], re.DOTALL):  # its parts are taken one by one
            yield begin, end


def instrument(source: str, lines: str, first: int) -> tuple[str, list[str]]:
    """The new source, and a name for each mutant from number `first` on. Only lines that match `lines` are changed."""
    code = code_only(source)
    within = {at for match in re.finditer(lines, code) for at in range(*match.span())}
    names: list[str] = []
    edits: list[tuple[int, int, str]] = []
    seen: list[str] = []

    def number(begin: int, end: int, *changes: str) -> int:
        seen.append(" ".join(source[begin:end].split()) + "\t" + changes[0])
        text, repeat = seen[-1].split("\t")[0], seen.count(seen[-1])
        names.extend(f"{text}{f' #{repeat}' * (repeat > 1)}\t{change}" for change in changes)
        return first + len(names) - len(changes)

    for begin, end in conditions(code):
        if begin not in within:
            continue
        always = ENDLESS if code[:begin].endswith("; ") and code[end] == ";" else "always"
        opening, closing = f"mutant::force({number(begin, end, 'never', always)}, bool(", "))"
        for match in COMPARISON.finditer(code, begin, end):
            if match[0] in ORDERS and operand(code, match.start()) == (begin, end):
                opening += f"mutant::{ORDERS[match[0]]}({number(begin, end, 'one fewer', 'one more')}, "
                closing += ")"
                edits.append((*match.span(), ","))
        edits += [(begin, begin, opening), (end, end, closing)]
    for match in re.finditer(r"[\w.>-]+ [-+] 1\b", code):
        if match.start() in within:
            edits.append((match.end() - 1, match.end(), f"mutant::one({number(*match.span(), 'without the 1')})"))
    # A level that is passed on as it stands has no operator to change, but may still be off by one.
    for match in re.finditer(r"\w+\((?:proof_?, )?r_?(?=[,)}])|<< r_?\b", code):
        if match.start() in within:
            edits.append((match.end(), match.end(), f" + 1 - mutant::one({number(*match.span(), 'r + 1')})"))
            if match[0].startswith("<<"):
                level = match.start() + len("<< ")
                edits += [(level, level, "("), (match.end(), match.end(), ")")]
    # At one place, what was added later lies further inside.
    for _, (begin, end, text) in sorted(enumerate(edits), key=lambda e: (e[1][0], e[1][1], e[1][2][0] == ")", e[0]),
                                        reverse=True):
        source = source[:begin] + text + source[end:]
    return '#include "checker/fast/switch.hpp"\n' + source, names

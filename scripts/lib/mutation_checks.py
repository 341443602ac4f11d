"""Finds the checks in a C file of the library, and rewrites each so that it can be changed at run time."""
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

TOKEN = re.compile(r"""/\*.*?\*/|//[^\n]*|^[ \t]*\#(?:\\\n|[^\n])*|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'"""
                   r"|\w+|->|<<=?|>>=?|&&|\|\||[-+*/%&|^<>=!]=|\S", re.S | re.M)
COMPARISONS = {"<": "less", "<=": "at_most", ">": "more", ">=": "at_least", "==": "equal", "!=": "unequal"}
CALLS = {"range_fits", "range_holds", "span_has", "walk_charge", "smaller"}
RULES = {"pegate_expect_at_least", "pegate_expect_at_most"}
# What binds less tightly than a comparison, and so ends its operand.
LOOSER = {*COMPARISONS, *"&& || & | ^ ? : , ; = += -= *= /= %= &= |= ^= <<= >>= return".split()}
DEPTH = {"(": 1, "[": 1, "{": 1, ")": -1, "]": -1, "}": -1}
MOST_IN_A_FILE = 128

Token = re.Match[str]
Edit = tuple[int, int, str]  # start, end, replacement


@dataclass(frozen=True)
class Check:
    number: int
    file: str
    line: int
    function: str
    text: str  # ends in " #2" if the function has had the same text before
    form: str  # a value of COMPARISONS, one of CALLS, or one of RULES

    @property
    def name(self) -> str:
        return f"{self.file} {self.function}: {self.text}"


def function_bodies(source: str) -> Iterator[tuple[str, list[Token]]]:
    """clang-format starts a line with a brace only for a function."""
    tokens = [token for token in TOKEN.finditer(source) if not token[0].lstrip().startswith(("/*", "//", "#"))]
    for index, token in enumerate(tokens):
        if token[0] == "{" and source[token.start() - 1] == "\n":
            name = tokens[reach(tokens, index - 1, -1, set()) - 2][0]
            yield name, tokens[index:reach(tokens, index, 1, set()) + 2]
    for macro in re.finditer(r"(?m)^#define (\w+)\(.*?\) (\(.*\))$", source):
        yield macro[1], list(TOKEN.finditer(source, *macro.span(2)))


def reach(tokens: list[Token], start: int, step: int, stops: set[str]) -> int:
    """The last token from `start` in the direction `step`, before one of `stops` or an enclosing bracket."""
    depth, at = 0, start
    while True:
        text = tokens[at + step][0]
        depth += DEPTH.get(text, 0) * step
        if depth < 0 or (depth == 0 and text in stops):
            return at
        at += step


def comparison_at(body: list[Token], index: int, number: int) -> tuple[int, int, list[Edit]] | None:
    first, last = reach(body, index, -1, LOOSER), reach(body, index, 1, LOOSER)
    operator = body[index]
    # A slice that does not fit is empty, so testing a size for equality is a bounds check too.
    if operator[0] in ("==", "!=") and "size" not in (body[index - 1][0], body[last][0]):
        return None
    start, end = body[first].start(), body[last].end()
    return first, last, [(start, start, f"mutant_{COMPARISONS[operator[0]]}({number}, "), (*operator.span(), ","), (end, end, ")")]


def call_at(body: list[Token], index: int, arguments: str) -> tuple[int, int, list[Edit]]:
    edit = (body[index].start(), body[index + 1].end(), f"mutant_{body[index][0]}({arguments}, ")
    return index, reach(body, index + 1, 1, set()) + 1, [edit]


def instrument(file: str, source: str, file_number: int) -> tuple[str, list[Check]]:
    """The file with each check passed through tests/mutation/runtime.h, and those checks."""
    checks: list[Check] = []
    edits: list[Edit] = []
    for function, body in function_bodies(source):
        seen: Counter[str] = Counter()
        for index, token in enumerate(body):
            number = file_number * MOST_IN_A_FILE + len(checks)
            found = (comparison_at(body, index, number) if token[0] in COMPARISONS else
                     call_at(body, index, str(number)) if token[0] in CALLS | RULES else None)
            if found:
                text = " ".join(source[body[found[0]].start():body[found[1]].end()].split())
                seen[text] += 1
                checks.append(Check(number, file, source.count("\n", 0, token.start()) + 1, function,
                                    text + (f" #{seen[text]}" if seen[text] > 1 else ""), COMPARISONS.get(token[0], token[0])))
                edits += found[2]
    assert len(checks) <= MOST_IN_A_FILE, file
    # Where an operand starts with a call, the call's edit has to be made first.
    for start, end, replacement in sorted(edits, reverse=True):
        source = source[:start] + replacement + source[end:]
    return ('#include "mutation/runtime.h"\n#line 1\n' + source if checks else source), checks

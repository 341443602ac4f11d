"""Finds the checks and the values in a C file of the library, and rewrites each so that it can be changed at run time."""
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
READS = {"span_u8", "span_u16", "span_u32", "span_u64", "record_u16", "record_u32", "pegate_file_u32", "pegate_section_u32"}
WRITES = {"buffer_put_u32"}
CONSTANT = re.compile(r"\d\w*|[A-Z][A-Z0-9_]+")
NEXT = re.compile(r"(?m)^(?:USUAL_PATH )?pegate_status (pegate_(?!fixup)\w+_next)\((\w+) \*iter,\s+(\w+) \*\w+\)\n\{")
MOST_IN_A_FILE = 128

Token = re.Match[str]
Edit = tuple[int, int, str]  # start, end, replacement
Site = tuple[int, int, list[Edit]]  # its first and last token, and its edits


@dataclass(frozen=True)
class Check:
    number: int
    file: str
    line: int
    function: str
    text: str  # ends in " #2" if the function has had the same text before
    form: str  # a value of COMPARISONS; one of CALLS, RULES, READS or WRITES; or "mask", "flag", "shift" or "next"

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


def comparison_at(body: list[Token], index: int, number: int) -> Site | None:
    first, last = reach(body, index, -1, LOOSER), reach(body, index, 1, LOOSER)
    operator = body[index]
    # A slice that does not fit is empty, so testing a size for equality is a bounds check too.
    if operator[0] in ("==", "!=") and "size" not in (body[index - 1][0], body[last][0]):
        return None
    start, end = body[first].start(), body[last].end()
    return first, last, [(start, start, f"mutant_{COMPARISONS[operator[0]]}({number}, "), (*operator.span(), ","), (end, end, ")")]


def call_at(body: list[Token], index: int, arguments: str) -> Site:
    edit = (body[index].start(), body[index + 1].end(), f"mutant_{body[index][0]}({arguments}, ")
    return index, reach(body, index + 1, 1, set()) + 1, [edit]


def operand_form(body: list[Token], index: int) -> str | None:
    """What the constant is that follows an operator. Arithmetic on constants alone may be a table's, which cannot change at run time."""
    before, operator, operand = (token[0] for token in body[index - 1:index + 2])
    is_binary = re.fullmatch(r"\w+|[])]", before) and before != "return"
    if not is_binary or CONSTANT.fullmatch(before) or not CONSTANT.fullmatch(operand) or body[index + 2][0] == "(":
        return None
    return "shift" if operator != "&" else "mask" if operand[0].isdigit() or operand.endswith("_MASK") else "flag"


def site_at(body: list[Token], index: int, number: int, with_values: bool) -> tuple[str, Site] | None:
    text = body[index][0]
    if text in COMPARISONS:
        found = comparison_at(body, index, number)
        return (COMPARISONS[text], found) if found else None
    if text in CALLS | RULES or (with_values and text in READS | WRITES):
        return text, call_at(body, index, str(number))
    if with_values and text in ("&", "<<", ">>") and (form := operand_form(body, index)):
        start, end = body[index + 1].span()
        return form, (reach(body, index, -1, LOOSER), index + 1,
                      [(start, end, f"mutant_{'shift' if form == 'shift' else 'mask'}({number}, {body[index + 1][0]})")])
    return None


def instrument(file: str, source: str, file_number: int) -> tuple[str, list[Check]]:
    """The file with each check and value passed through tests/mutation/runtime.h, and a Check for each. Texts hold no value of a file."""
    checks: list[Check] = []
    edits: list[Edit] = []
    for function, body in function_bodies(source):
        seen: Counter[str] = Counter()
        for index, token in enumerate(body):
            number = file_number * MOST_IN_A_FILE + len(checks)
            if found := site_at(body, index, number, not file.startswith("src/names/")):
                form, (first, last, changes) = found
                text = " ".join(source[body[first].start():body[last].end()].split())
                seen[text] += 1
                checks.append(Check(number, file, source.count("\n", 0, token.start()) + 1, function,
                                    text + (f" #{seen[text]}" if seen[text] > 1 else ""), form))
                edits += changes
    for step in NEXT.finditer(source):
        number = file_number * MOST_IN_A_FILE + len(checks)
        checks.append(Check(number, file, source.count("\n", 0, step.start()) + 1, step[1], "its last item", "next"))
        edits.append((step.start(), step.end(1),
                      f"MUTANT_NEXT({number}, {step[1]}, {step[2]}, {step[3]}) static pegate_status whole_{step[1]}"))
    assert len(checks) <= MOST_IN_A_FILE, file
    # Where an operand starts with a call, the call's edit has to be made first.
    for start, end, replacement in sorted(edits, reverse=True):
        source = source[:start] + replacement + source[end:]
    return ('#include "mutation/runtime.h"\n#line 1\n' + source if checks else source), checks

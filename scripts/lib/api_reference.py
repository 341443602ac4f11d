"""docs/api.md: the declarations and comments of the public headers, as Markdown."""
import re
import textwrap
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from lib.dependencies import code_of
from lib.project import ROOT, core_files

INCLUDE = ROOT / "include/pegate"
HEAD = """# API reference

<!-- Written by scripts/generate-docs from the headers in include/pegate. Change those, not this page. -->

Include `<pegate/pegate.h>`, which includes every header below. Read [base.h](#baseh) first, because
its conventions hold for every function. [Embedding](embedding.md) shows the calls in order.

A function is in [the trusted core](architecture.md#the-trusted-core) if a file of
[src/core.list](../src/core.list) defines it. The loader's drop-in has exactly those functions.
The signatures here leave out the macros `PEGATE_API` and `PEGATE_MUST_USE`. The second makes GCC and
clang warn if you ignore a function's result.
"""
# A comment at the start of a line, a declaration at the start of a line, or the one and then the other.
ITEM = re.compile(r"""^(?=/\*|typedef|enum|PEGATE_API|\#define\ PEGATE_)
                      (?P<comment>/\*(?:(?!\*/).)*\*/\n)?
                      (?P<code>(?:typedef|enum)[^\n]*\{\n.*?^\}[^\n]*\n
                             | (?:typedef|enum)[^\n]*\n
                             | PEGATE_API[^;]*;\n
                             | (?:\#define\ PEGATE_[^\n]*\n)+)?""", re.MULTILINE | re.DOTALL | re.VERBOSE)
CONDITIONAL = re.compile(r"(?m)(?:^/\*(?:(?!\*/)[\s\S])*\*/\n)?^#if(?!ndef PEGATE_\w+_H\n)[\s\S]*?^#endif\n")
TABLE_INCLUDE = re.compile(r"#define (\w+)\(name\b.*?\) (\w+)##name.*\n#include <pegate/(\w+\.def)>\n#undef \w+\n")
PRIVATE_MEMBER = re.compile(r"(?m)^    struct \{\n[\s\S]*?^    \} internal;\n")
IDENTIFIER = re.compile(r"`[^`]*`|<\w+\.h>|(?<![\w.])(?:pegate_\w+|PEGATE_\w+\*?(?:\([\w, ]+\))?|_[A-Z][A-Z0-9_]+|\w+\.(?:h|def)\b)")


class Item(NamedTuple):
    comment: str
    code: str

    @property
    def function(self) -> str:
        return str(re.findall(r"(\w+)\(", self.code)[0]) if self.code.startswith("PEGATE_API") else ""

    @property
    def type_name(self) -> str:
        return str(re.findall(r"(\w+);", self.code)[-1]) if self.code.startswith("typedef") else ""


def items_of(header: Path) -> list[Item]:
    """The first is the header's own comment. What lies under a condition configures the build, and is left out."""
    text = re.sub(r"(?m)^#define PEGATE_\w+_H\n", "", CONDITIONAL.sub("", header.read_text()))
    found = [Item(match["comment"] or "", match["code"] or "") for match in ITEM.finditer(text)]
    return found[:1] + [item for item in found[1:] if item.code and not item.type_name.startswith("pegate_internal_")]


def core_functions() -> set[str]:
    code = "".join(code_of(path) for path in core_files() if path.suffix == ".c")
    return set(re.findall(r"(?m)^(?!static)\w[^;{}()]*\b(pegate_\w+)\([^;{}]*\)\n\{", code))


def with_code_quoted(text: str) -> str:
    return IDENTIFIER.sub(lambda name: f"`{name[0].strip('`')}`", text)


def paragraph(lines: str) -> str:
    """In a comment, four spaces start an example, and two start a numbered step or a status with its meaning."""
    if lines.startswith("    "):
        return f"```c\n{textwrap.dedent(lines)}\n```"
    lines = re.sub(r"(?m)^  (PEGATE_\w+) +", r" - \1: ", lines)
    lines = re.sub(r"(?m)^  (?=PEGATE_)", " - ", lines)
    lines = re.sub(r"(?m)^( .*\n)(?=\S)|^(\S.*\n)(?= )", r"\1\2\n", lines)
    lines = re.sub(r"(?m)^ {3,}", "   ", lines)
    return with_code_quoted(re.sub(r"(?m)^ {1,2}(?=- |\d+\. )", "", lines))


def prose(comment: str) -> str:
    text = re.sub(r"(?m)^ \* ?", "", comment.strip().removeprefix("/*").removesuffix("*/")).strip()
    return "\n\n".join(map(paragraph, text.split("\n\n")))


def table_constants(include: re.Match[str]) -> str:
    """The constants that a header makes of a .def table. A status comes with its text."""
    macro, prefix, table = include.groups()
    if macro == "PEGATE_RULE":
        return "    /* One for each rule of rules.md, such as PEGATE_RULE_NOT_AN_IMAGE for not-an-image. */\n"
    rows = re.findall(rf"(?m)^{macro}\((\w+), *(.*)\)$", (INCLUDE / table).read_text())
    if macro == "PEGATE_STATUS":
        return "".join(f"    {prefix}{name}, /* {rest.split(', ', 1)[1][1:-1]} */\n" for name, rest in rows)
    if macro == "PEGATE_MACHINE":
        return "".join(f"    {prefix}{name} = {rest.split(',')[0]},\n" for name, rest in rows)
    return textwrap.indent(textwrap.fill(", ".join(prefix + name for name, _ in rows), 96), "    ") + "\n"


def signature(code: str) -> str:
    start, parameters = " ".join(re.sub(r"PEGATE_API|PEGATE_MUST_USE", "", code).split()).split("(", 1)
    unbroken = parameters.replace(" ", "\0").replace(",\0", ", ")
    return textwrap.fill(f"{start}({unbroken}", 100, subsequent_indent=" " * (len(start) + 1)).replace("\0", " ") + "\n"


def declaration(item: Item) -> str:
    if item.function:
        return f"```c\n{signature(item.code)}```"
    code = PRIVATE_MEMBER.sub("    struct { /* private */ } internal;\n", item.code)
    return f"```c\n{TABLE_INCLUDE.sub(table_constants, code)}```"


def section(header: Path, core: set[str]) -> Iterator[str]:
    about, *items = items_of(header)
    yield from (f"## {header.name}", prose(about.comment))
    constants = [item for item in items if not item.function and not item.type_name]
    if constants:
        yield f"### Constants of {header.name}"
    for item in constants:
        yield from (prose(item.comment), declaration(item))
    for item in items:
        if item.type_name:
            yield from (f"### `{item.type_name}`", prose(item.comment), declaration(item))
        elif item.function:
            yield from (f"### `{item.function}`", declaration(item), prose(item.comment),
                        f"*This function is {'in' if item.function in core else 'outside'} the trusted core.*")


def index_row(header: Path, core: set[str]) -> str:
    functions = [item.function for item in items_of(header) if item.function]
    if len(functions) != len(re.findall(r"(?m)^PEGATE_API", header.read_text())):
        raise ValueError(f"{header.name} declares a function in a form that the API reference does not know")
    inside, outside = (", ".join(f"[`{name}`](#{name})" for name in functions if (name in core) == wanted) for wanted in (True, False))
    return f"| [{header.name}](#{header.name.replace('.', '')}) | {inside} | {outside} |"


def api_reference() -> str:
    """The core's headers come first, in its reading order."""
    listed = [path for path in core_files() if path.parent == INCLUDE and path.suffix == ".h"]
    headers = listed + sorted(set(INCLUDE.glob("*.h")) - {*listed, INCLUDE / "pegate.h"})
    core = core_functions()
    index = ["| Header | Functions in the trusted core | Functions outside it |", "|-|-|-|", *(index_row(path, core) for path in headers)]
    blocks = [HEAD.strip(), "\n".join(index), *(block for path in headers for block in section(path, core))]
    return "\n\n".join(filter(None, blocks)) + "\n"

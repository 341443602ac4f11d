"""Which C file uses which, by #include and by the symbols of compiled objects, and the cycles in that."""
import re
import subprocess
import tempfile
from collections import defaultdict, deque
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import NamedTuple

from lib.project import CORES

COMMENT_OR_LITERAL = re.compile(r"""(/\*.*?\*/|//[^\n]*)|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'""", re.DOTALL)
WINDOWS_TOOL_PREFIX = "x86_64-w64-mingw32-"


class Use(NamedTuple):
    """Paths are relative to the root of the tree."""
    user: Path
    used: Path
    how: str

    def __str__(self) -> str:
        return f"{self.user} {self.how} {self.used}"


class Symbols(NamedTuple):
    defined: set[str]
    needed: set[str]


# For each module, the modules that it uses, each with one example.
Graph = dict[Path, dict[Path, Use]]


def without_comments(text: str) -> str:
    return COMMENT_OR_LITERAL.sub(lambda match: "\n" * match[0].count("\n") if match[1] else match[0], text)


def code_of(path: Path) -> str:
    return without_comments(path.read_text())


def includes_of(path: Path) -> list[tuple[str, str]]:
    """The opening bracket or quote, and the name, of each #include, under whatever #if it stands."""
    return re.findall(r'#\s*include\s*([<"])([^>"]+)', code_of(path))


def include_uses(root: Path, files: list[Path]) -> Iterator[Use]:
    for file in files:
        for bracket, name in includes_of(root / file):
            folders = ([file.parent] if bracket == '"' else []) + [Path("include"), Path("src"), Path("fuzz")]
            found = [folder / name for folder in folders if (root / folder / name).is_file()]
            if found:
                yield Use(file, (root / found[0]).resolve().relative_to(root), "includes")


def symbols_of(root: Path, file: Path) -> Symbols:
    """Compiles without optimising, so that no call is dropped. A header's object holds its inline functions."""
    is_header = file.suffix == ".h"
    if is_header and not re.search(r"\bstatic\b", code_of(root / file)):
        return Symbols(set(), set())
    prefix = WINDOWS_TOOL_PREFIX if file == Path("src/cli/system/windows.c") else ""
    keep = ["-fkeep-inline-functions", "-fkeep-static-functions"] if is_header else []
    with tempfile.TemporaryDirectory() as scratch:
        target = Path(scratch, "unit.o")
        subprocess.run([f"{prefix}gcc", "-std=c11", "-O0", "-D_DEFAULT_SOURCE", "-Iinclude", "-Isrc", "-Ifuzz", *keep,
                        '-DTRUST_CORPUS=""', "-x", "c", "-c", file, "-o", target], cwd=root, check=True)
        rows = [line.split() for line in subprocess.check_output([f"{prefix}nm", "-gP", target], text=True).splitlines()]
    needed = {row[0] for row in rows if row[1] == "U"}
    # A header's object also holds the inline functions of the headers that it includes. Their calls are not its own.
    own = needed & set(re.findall(r"\w+", code_of(root / file))) if is_header else needed
    return Symbols(defined={row[0] for row in rows if row[1] != "U"}, needed=own)


def symbol_uses(root: Path, files: list[Path]) -> Iterator[Use]:
    """A symbol that each system or each choice of cryptography defines is a use of all those files."""
    with ThreadPoolExecutor(CORES) as pool:
        tables = dict(zip(files, pool.map(partial(symbols_of, root), files)))
    homes = defaultdict(list)
    for file, symbols in tables.items():
        for name in symbols.defined:
            homes[name].append(file)
    for file, symbols in tables.items():
        for name in sorted(symbols.needed):
            yield from (Use(file, home, f"uses {name} of") for home in homes[name])


def uses_in(root: Path) -> list[Use]:
    """Every use of one file of include/, src/ or fuzz/ by another. A harness is a program, which nothing uses."""
    root = root.resolve()
    files = sorted(path.relative_to(root) for folder in ("include", "src", "fuzz") for path in (root / folder).rglob("*.[ch]")
                   if not path.is_relative_to(root / "fuzz/harnesses"))
    return [*symbol_uses(root, files), *include_uses(root, files)]


def module_graph(uses: list[Use]) -> Graph:
    """foo.h and the foo.c beside it are one module."""
    graph: Graph = defaultdict(dict)
    for use in uses:
        user, used = use.user.with_suffix(""), use.used.with_suffix("")
        if user != used:
            graph[user].setdefault(used, use)
    return graph


def shortest_cycle(graph: Graph, start: Path) -> list[Use]:
    """Empty if nothing leads from `start` back to it."""
    routes: deque[tuple[Path, list[Use]]] = deque([(start, [])])
    seen = {start}
    while routes:
        module, route = routes.popleft()
        for used, use in graph.get(module, {}).items():
            if used == start:
                return [*route, use]
            if used not in seen:
                seen.add(used)
                routes.append((used, [*route, use]))
    return []


def cycles(uses: list[Use]) -> list[list[Use]]:
    """The shortest cycle through each module that lies on one, without repeats."""
    graph = module_graph(uses)
    found: dict[frozenset[Use], list[Use]] = {}
    for module in sorted(graph):
        if cycle := shortest_cycle(graph, module):
            found.setdefault(frozenset(cycle), cycle)
    return list(found.values())

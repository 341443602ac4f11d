"""Shows that the rules of direction can fail: each tiny tree has one fault, or none."""
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from lib.dependencies import uses_in
from lib.layering import COMMAND, direction_faults


class Case(NamedTuple):
    name: str
    files: dict[str, str]  # by their paths below src/
    fault: str | None  # words of the one fault that must be reported


def caller(name: str, callee: str) -> str:
    return f"void {callee}(void); void {name}(void) {{ {callee}(); }}\n"


def guarded(name: str, text: str) -> str:
    return f"#ifndef {name}\n#define {name}\n{text}\n#endif\n"


INLINE_A = "void b(void); static inline void a(void) { b(); }\n"
CASES = [
    Case("calls that go one way", {"cli/run/a.c": caller("a", "b"), "cli/output/b.c": "void b(void) {}"}, None),
    Case("a header that calls its own source file", {"x/a.h": INLINE_A, "x/a.c": '#include "x/a.h"\nvoid b(void) {}'}, None),
    Case("a ring of three", {"x/a.c": caller("a", "b"), "x/b.c": caller("b", "c"), "y/c.c": caller("c", "a")}, "A cycle"),
    Case("a reference from a table", {"x/a.c": "void b(void); void (*const a)(void) = b;",
                                      "x/b.c": "extern void (*const a)(void); void b(void) { a(); }"}, "A cycle"),
    Case("an inline function that nobody calls", {"x/a.h": INLINE_A, "x/b.c": '#include "x/a.h"\nvoid b(void) {}'}, "A cycle"),
    Case("headers that include each other", {"x/a.h": guarded("A", '#include "x/b.h"'), "x/b.h": guarded("B", '#include "a.h"')},
         "A cycle"),
    Case("a cycle on Windows only", {"cli/system/a.c": caller("a", "b"), "cli/system/posix/b.c": "void b(void) {}",
                                     "cli/system/windows/b.c": f"#ifdef _WIN32\n{caller('b', 'a')}#endif\n"}, "windows/b.c uses a"),
    Case("a call against the flow", {"cli/output/a.c": caller("a", "b"), "cli/run/b.c": "void b(void) {}"}, "output may not use run"),
    Case("an include against the flow", {"cli/input/a.h": '#include "cli/run/b.h"', "cli/run/b.h": ""}, "input may not use run"),
    Case("a loose file", {"cli/a.c": "int a;"}, "not one of the command's parts"),
]


def faults_of(case: Case) -> list[str]:
    with tempfile.TemporaryDirectory() as scratch:
        root = Path(scratch)
        (root / COMMAND).mkdir(parents=True)
        for name, text in case.files.items():
            path = root / "src" / name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text)
        return direction_faults(root, uses_in(root))


def selftest_failures() -> Iterator[str]:
    for case in CASES:
        faults = faults_of(case)
        as_wanted = not faults if case.fault is None else len(faults) == 1 and case.fault in faults[0]
        if not as_wanted:
            yield f"Self-test, {case.name}: wanted {case.fault or 'no fault'}, got {faults}"

"""Shows that the rules of direction can fail: each tiny tree has one fault, or none."""
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from lib.dependencies import uses_in
from lib.layering import COMMAND, core_faults, direction_faults


class Case(NamedTuple):
    name: str
    files: dict[str, str]  # by their paths below src/
    fault: str | None  # words of the one fault that must be reported
    core: tuple[str, ...] = ()  # the files of src/core.list, by their paths below src/core/


def caller(name: str, callee: str) -> str:
    return f"void {callee}(void); void {name}(void) {{ {callee}(); }}\n"


def guarded(name: str, text: str) -> str:
    return f"#ifndef {name}\n#define {name}\n{text}\n#endif\n"


INLINE_A = "void b(void); static inline void a(void) { b(); }\n"
CASES = [
    Case("calls that go one way", {"cli/run/a.c": caller("a", "b"), "cli/output/b.c": "void b(void) {}"}, None),
    Case("a header that calls its own source file", {"read/a.h": INLINE_A, "read/a.c": '#include "read/a.h"\nvoid b(void) {}'}, None),
    Case("a ring of three", {"read/a.c": caller("a", "b"), "read/b.c": caller("b", "c"), "read/c.c": caller("c", "a")}, "A cycle"),
    Case("a reference from a table", {"read/a.c": "void b(void); void (*const a)(void) = b;",
                                      "read/b.c": "extern void (*const a)(void); void b(void) { a(); }"}, "A cycle"),
    Case("an inline function that nobody calls", {"read/a.h": INLINE_A, "read/b.c": '#include "read/a.h"\nvoid b(void) {}'}, "A cycle"),
    Case("headers that include each other", {"read/a.h": guarded("A", '#include "read/b.h"'), "read/b.h": guarded("B", '#include "a.h"')},
         "A cycle"),
    Case("a cycle on Windows only", {"cli/system/a.c": caller("a", "b"), "cli/system/posix.c": "void b(void) {}",
                                     "cli/system/windows.c": f"#ifdef _WIN32\n{caller('b', 'a')}#endif\n"}, "windows.c uses a"),
    Case("a cycle under fuzz", {"../fuzz/model/a.c": caller("a", "b"), "../fuzz/model/a.h": "",
                                "../fuzz/model/b.c": '#include "model/a.h"\nvoid b(void) {}'}, "fuzz/model/b.c includes"),
    Case("a call against the flow", {"cli/output/a.c": caller("a", "b"), "cli/run/b.c": "void b(void) {}"}, "output may not use run"),
    Case("an include against the flow", {"cli/input/a.h": '#include "cli/run/b.h"', "cli/run/b.h": ""}, "input may not use run"),
    Case("a loose file", {"cli/a.c": "int a;"}, "not one of the command's parts"),
    Case("a reader that advises", {"read/a.c": caller("a", "b"), "advise/b.c": "void b(void) {}"}, "read may not use advise"),
    Case("a command that looks inside", {"cli/run/a.h": '#include "read/b.h"', "read/b.h": ""}, "only public headers"),
    Case("a core in order", {"core/a.c": caller("a", "b"), "core/b.c": "void b(void) {}"}, None, ("b.c", "a.c")),
    Case("a core out of order", {"core/a.c": caller("a", "b"), "core/b.c": "void b(void) {}"}, "comes later", ("a.c", "b.c")),
    Case("an unlisted file in the core", {"core/a.c": "int a;"}, "or in neither"),
]


def faults_of(case: Case) -> list[str]:
    with tempfile.TemporaryDirectory() as scratch:
        root = Path(scratch)
        (root / COMMAND).mkdir(parents=True)
        for name, text in case.files.items():
            path = root / "src" / name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text)
        uses = uses_in(root)
        return [*direction_faults(root, uses), *core_faults(root, [Path("src/core", name) for name in case.core], uses)]


def selftest_failures() -> Iterator[str]:
    for case in CASES:
        faults = faults_of(case)
        as_wanted = not faults if case.fault is None else len(faults) == 1 and case.fault in faults[0]
        if not as_wanted:
            yield f"Self-test, {case.name}: wanted {case.fault or 'no fault'}, got {faults}"

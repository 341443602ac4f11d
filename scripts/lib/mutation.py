"""Builds one copy of the library that holds every mutant, and runs the tests against one mutant at a time."""
import json
import os
import signal
import subprocess
import sys
import threading
from array import array
from collections import Counter
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

from lib.fuzzing import committed_corpus, share_of
from lib.mutation_checks import READS, WRITES, Check, instrument
from lib.project import ROOT, library_files, need

COPY = ROOT / "build/mutate"
SURVIVORS = ROOT / "tests/mutation/survivors.txt"
CHECK_KINDS = {"off": [0, 1], "+1": [2], "-1": [3]}  # and the variants of each
VALUE_KINDS = {"after": [0], "before": [1], "narrow": [2], "less": [0], "more": [1], "further": [0], "nearer": [1], "dropped": [0]}
KINDS_OF_FORM = {**{form: ["after", "before", "narrow"] for form in READS}, **{form: ["after", "before"] for form in WRITES | {"span_u8"}},
                 "mask": ["less", "more"], "flag": ["less"], "shift": ["further", "nearer"], "next": ["dropped"],
                 "equal": ["off"], "unequal": ["off"]}  # an equality has no bound to shift
VARIANTS = 4  # of each check, as tests/mutation/runtime.c numbers them
NO_MUTANT = -VARIANTS
# One needs files from outside the repository, and the other tests the fuzzers' mutator.
LEFT_OUT = {"real_files_test", "mutator_test"}
ENVIRONMENT = {**os.environ, "ASAN_OPTIONS": "symbolize=0:detect_leaks=0:quarantine_size_mb=10"}


@dataclass(frozen=True)
class Mutant:
    check: Check
    kind: str

    def variants(self) -> list[int]:
        """Nothing says which outcome of a comparison is the fault, or which argument of a clamp the limit: "off" tries both."""
        one_way = self.kind == "off" and self.check.form in ("range_fits", "range_holds", "span_has", "walk_charge")
        return [self.check.number * VARIANTS + variant for variant in ([0] if one_way else (CHECK_KINDS | VALUE_KINDS)[self.kind])]

    def __str__(self) -> str:
        return f"{self.check.name} [{self.kind}]"


@dataclass
class Program:
    path: Path
    seconds: float
    differs: list[int]  # for each variant, as bits, the cases in which it would change the answer of its check
    catches: Counter[str] = field(default_factory=Counter)  # by the file of the mutant


def mutants_of(check: Check) -> list[Mutant]:
    return [Mutant(check, kind) for kind in KINDS_OF_FORM.get(check.form, list(CHECK_KINDS))]


def update_copy(files: dict[Path, bytes]) -> None:
    """Leaves unchanged files alone, so that a second build is quick."""
    for path in [path for folder in {name.parts[0] for name in files} for path in (COPY / folder).rglob("*")]:
        if path.is_file() and path.relative_to(COPY) not in files:
            path.unlink()
    for name, data in files.items():
        if not (COPY / name).exists() or (COPY / name).read_bytes() != data:
            (COPY / name).parent.mkdir(parents=True, exist_ok=True)
            (COPY / name).write_bytes(data)


def instrumented_copy() -> list[Check]:
    folders = [ROOT / name for name in ("cmake", "corpus", "docs", "fuzz", "include", "packaging", "src", "tests")]
    paths = [*ROOT.iterdir(), *(path for folder in folders for path in folder.rglob("*"))]
    files = {path.relative_to(ROOT): path.read_bytes() for path in paths if path.is_file()}
    library = [path.relative_to(ROOT) for path in library_files()]
    checks = []
    for number, name in enumerate(library, start=1):  # check 0 is MUTANT_NO_CHECK
        source, found = instrument(str(name), files[name].decode(), number)
        files[name] = source.encode()
        checks += found
    files[Path("src/mutation/runtime.h")] = files[Path("tests/mutation/runtime.h")]
    files[Path("src/mutation/runtime.c")] = files[Path("tests/mutation/runtime.c")]
    update_copy(files)
    return checks


def quietly(*command: str | Path) -> str:
    result = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, check=False)
    if result.returncode != 0:
        sys.exit(result.stdout)
    return result.stdout


def build_programs(jobs: int) -> list[Path]:
    need("gcc", "libc6-dev", "ninja-build", "cmake", "libcmocka-dev")
    tree = COPY / "build/tests"
    quietly("cmake", "-S", COPY, "-B", tree, "-G", "Ninja", "-DCMAKE_BUILD_TYPE=None", "-DPEGATE_BUILD_SHARED=OFF",
            "-DPEGATE_WITH_OPENSSL=OFF", f"-DCMAKE_PROJECT_INCLUDE={COPY}/tests/mutation/link.cmake",
            "-DPEGATE_LIBRARY_FLAGS=-O1", "-DCMAKE_C_FLAGS=-O0 -w -D_DEFAULT_SOURCE -fsanitize=address,undefined -fno-sanitize-recover=all")
    tests = json.loads(quietly("ctest", "--test-dir", tree, "-L", "unit|corpus", "--show-only=json-v1"))["tests"]
    names = sorted({test["name"].replace("corpus_", "replay_") for test in tests} - LEFT_OUT)
    quietly("cmake", "--build", tree, "--parallel", str(jobs), "--target", *names)
    return [next(tree.glob(f"*/{name}")) for name in names]


def command(program: Path) -> list[Path]:
    is_replay = program.name.startswith("replay_")
    return [program, *(share_of(program.name.removeprefix("replay_"), committed_corpus(COPY)) if is_replay else [])]


@cache
def server(program: Path, thread: int) -> "subprocess.Popen[str]":
    """It ends with its input, and so with this script."""
    return subprocess.Popen(command(program), env={**ENVIRONMENT, "PEGATE_MUTANT_SERVE": "1"}, text=True,
                            stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)


def run(program: Program, variant: int, cases: int, patience: int = 1) -> int:
    process = server(program.path, threading.get_ident())
    assert process.stdin and process.stdout
    print(variant, cases, patience * int(200 + 3000 * program.seconds), file=process.stdin, flush=True)
    return os.waitstatus_to_exitcode(int(process.stdout.readline()))


def baseline(path: Path, checks: list[Check]) -> Program:
    """Runs a program with no mutant, which has to pass."""
    log = path.with_suffix(".differences")
    log.write_bytes(bytes((checks[-1].number + 1) * VARIANTS * 8))
    with subprocess.Popen(command(path), env={**ENVIRONMENT, "PEGATE_MUTANT_LOG": str(log)},
                          stdout=subprocess.DEVNULL, stderr=subprocess.PIPE) as process:
        assert process.stderr
        errors = process.stderr.read()
        _, status, usage = os.wait4(process.pid, 0)
    program = Program(path, usage.ru_utime + usage.ru_stime, list(array("Q", log.read_bytes())))
    if status != 0 or run(program, NO_MUTANT, 2**64 - 1) != 0:
        sys.exit(f"{errors.decode(errors='replace')}{path} fails without any mutant")
    return program


def catch_variant(variant: int, file: str, programs: list[Program], patience: int) -> str | None:
    """Runs only the cases in which the variant makes a difference. Quick programs, and those that caught most in its file, go first."""
    for program in sorted(programs, key=lambda program: program.seconds / (1 + program.catches[file]) ** 2):
        if cases := program.differs[variant]:
            status = run(program, variant, cases, patience)
            if status != 0:
                program.catches[file] += 1
                return program.path.name + (" (hang)" if status == -signal.SIGPROF else "")
    return None


def catch(mutant: Mutant, programs: list[Program], known: bool) -> list[str | None]:
    """For each variant of the mutant, the program that fails with it. A `known` survivor may just be slower, so it gets longer."""
    return [catch_variant(variant, mutant.check.file, programs, 30 if known else 1) for variant in mutant.variants()]


def catch_in_turn(mutant: Mutant, harnesses: list[Program], others: list[Program], known: bool) -> tuple[bool, list[str | None]]:
    """Whether the harnesses alone catch it, and what catches each variant."""
    catchers = catch(mutant, harnesses, known)
    if all(catchers):
        return True, catchers
    return False, [first or second for first, second in zip(catchers, catch(mutant, others, known))]


def recorded_reasons() -> dict[str, str]:
    """Why each known survivor survives, by the mutant's name."""
    reasons, check = {}, ""
    for line in SURVIVORS.read_text().splitlines():
        if line.startswith(" "):
            kinds, reason = line.split(": ", 1)
            reasons.update({f"{check} [{kind}]": reason for kind in kinds.split()})
        elif line and not line.startswith("#"):
            check = line
    return reasons

"""Line and branch coverage of the library, from clang's source-based profiles."""
import json
import os
import subprocess
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

from lib.project import ROOT, build, library_sources, need

Place = tuple[str, int, int, str]  # file, line, column, and for a branch its direction


@dataclass
class Coverage:
    """For each line and each branch direction, whether it ran."""
    lines: dict[Place, bool]
    branches: dict[Place, bool]


def instrumented_build() -> Path:
    need("clang", "libclang-rt-dev", "llvm", "libcmocka-dev")
    return build("coverage")


def record(command: list[str | Path], profiles: Path) -> None:
    subprocess.run(command, env={**os.environ, "LLVM_PROFILE_FILE": f"{profiles}/%m.profraw"}, stdout=subprocess.DEVNULL, check=True)


def replay(harness: str, inputs: list[Path], profiles: Path) -> None:
    for start in range(0, len(inputs), 2000):
        record([ROOT / f"build/coverage/fuzz/replay_{harness}", *inputs[start:start + 2000]], profiles)


def llvm_cov(arguments: list[str], folders: list[Path]) -> str:
    merged = folders[0] / "merged.profdata"
    subprocess.run(["llvm-profdata", "merge", "-o", merged, *(path for folder in folders for path in folder.glob("*.profraw"))], check=True)
    # The objects have every function, also those that no program links. llvm-cov 14 reads some archives of them as malformed.
    objects = [ROOT / f"build/coverage/CMakeFiles/pegate.dir/{source.relative_to(ROOT)}.o" for source in library_sources()]
    # A test that calls an inline function of the library directly has its own copy.
    objects += [ROOT / f"build/coverage/tests/CMakeFiles/{source.stem}.dir/{source.parent.name}/{source.name}.o"
                for source in sorted(ROOT.glob("tests/*/*_test.c"))]
    return subprocess.check_output(["llvm-cov", *arguments, f"-instr-profile={merged}", "-ignore-filename-regex=/tests/[^/]+/[^/]+$",
                                    objects[0], *(f"-object={path}" for path in objects[1:])], text=True)


def measure(folders: list[Path]) -> Coverage:
    """An inline function has a copy in each file that uses it; a place counts if it ran in any."""
    coverage = Coverage(defaultdict(bool), defaultdict(bool))
    for line in llvm_cov(["export", "-format=lcov"], folders).splitlines():
        if line.startswith("SF:"):
            name = os.path.relpath(line[3:], ROOT)
        elif line.startswith("DA:"):
            number, count = map(int, line[3:].split(","))
            coverage.lines[name, number, 0, ""] |= count > 0
    for function in json.loads(llvm_cov(["export"], folders))["data"][0]["functions"]:
        for row, column, _, _, taken, not_taken, file, *_ in function["branches"]:
            name = os.path.relpath(function["filenames"][file], ROOT)
            coverage.branches[name, row, column, "true"] |= taken > 0
            coverage.branches[name, row, column, "false"] |= not_taken > 0
    return Coverage(*({place: ran for place, ran in places.items() if place[0].startswith("src/")}
                      for places in (coverage.lines, coverage.branches)))


def percent(places: dict[Place, bool], folder: str = "", leave_out: str = "\0") -> float:
    chosen = [ran for place, ran in places.items() if place[0].startswith(folder) and not place[0].startswith(leave_out)]
    return 100 * sum(chosen) / len(chosen) if chosen else 100

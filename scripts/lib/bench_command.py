"""The benchmark's rows for the pegate command, which run whole processes."""
import json
import re
import resource
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

from lib.bench_build import FOLDER, Built
from lib.bench_table import Race, Targets, heading, row
from lib.bench_works import File, Timer

Command = Sequence[str | Path]
DUMPED = "dos_header,file_header,optional_header,data_directories,sections,imports,delay_imports,exports,base_relocations"
READOBJ = ["llvm-readobj-14", "--file-headers", "--sections", "--coff-imports", "--coff-exports", "--coff-basereloc"]
MEGABYTE = 1e6
MEMORY_ALLOWANCE = 16 * MEGABYTE


def children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def run_checked(command: Command, stdout: int) -> bytes:
    done = subprocess.run(command, stdout=stdout, stderr=subprocess.PIPE, check=False)
    if done.returncode != 0:
        sys.exit(f"{command[0]} ended with status {done.returncode}: {done.stderr[-500:].decode(errors='replace')}")
    return done.stdout


def timer(command: Command) -> Timer:
    def run(passes: int) -> float:
        start = children_seconds()
        for _ in range(passes):
            run_checked(command, subprocess.DEVNULL)
        return children_seconds() - start
    return run


def digest_row(race: Race, built: Built, file: File) -> None:
    race.compare(f"`pegate digest`, {len(file.data) / MEGABYTE:.0f} MB", "`openssl dgst -sha256`", 1,
                 timer(["openssl", "dgst", "-sha256", file.path]), [timer([built.command, "digest", file.path])], Targets(1.1))


def require_same_entries(ours: Command, theirs: Command) -> None:
    dumps = [json.loads(line) for line in run_checked(ours, subprocess.PIPE).splitlines()]
    text = run_checked(theirs, subprocess.PIPE)
    counts = {
        rb"\n  Section \{": sum(len(dump.get("sections", [])) for dump in dumps),
        rb"\n +Symbol: ": sum(len(dll["symbols"]) for dump in dumps for dll in dump.get("imports", []) + dump.get("delay_imports", [])),
        rb"\n  RVA: 0x[1-9A-F]": sum(len(dump["exports"]["symbols"]) for dump in dumps if "exports" in dump),
        rb"\n  Entry \{\n    Type: (?!ABSOLUTE)": sum(len(dump.get("base_relocations", [])) for dump in dumps),
    }
    for pattern, count in counts.items():
        if (found := len(re.findall(pattern, text))) != count:
            sys.exit(f"pegate dump has {count} entries where llvm-readobj has {found} like {pattern!r}")


def taken_by_readobj(paths: list[Path]) -> list[Path]:
    """It stops at the first file that it refuses, and names it."""
    if not paths:
        return []
    errors = subprocess.run([*READOBJ, *paths], stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True, check=False).stderr
    for index, path in enumerate(paths):
        if f"error: '{path}'" in errors:
            return paths[:index] + taken_by_readobj(paths[index + 1:])
    return paths


def dump_rows(race: Race, built: Built, files: Sequence[File]) -> None:
    """llvm-readobj 14 has no JSON for COFF, so both forms run against its text."""
    paths = taken_by_readobj([file.path for file in files])
    text: Command = [built.command, "dump", "--only", DUMPED, *paths]
    theirs: Command = [*READOBJ, *paths]
    require_same_entries([*text, "--json"], theirs)
    race.compare("`pegate dump`, text", "`llvm-readobj`", len(paths), timer(theirs), [timer(text)], Targets(1 / 3))
    race.compare("`pegate dump`, JSON", "`llvm-readobj`", len(paths), timer(theirs), [timer([*text, "--json"])], Targets(1 / 3))


def memory_row(name: str, command: Command, needed: int) -> None:
    """GNU time starts the command, because a child of this large process would inherit its peak."""
    report = subprocess.run(["/usr/bin/time", "-f", "%x %M", *command], stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, check=False)
    status, kibibytes = map(int, report.stderr.split()[-2:])
    if report.returncode > 1:
        sys.exit(f"{name} ended with status {status}")
    peak, limit = kibibytes * 1024, needed + MEMORY_ALLOWANCE
    row(name, f"{peak / MEGABYTE:.1f} MB{' **missed**' if peak > limit else ''}", f"≤ {limit / MEGABYTE:.1f} MB")


def library_imports(library: Path) -> list[str]:
    def listed(option: str) -> set[str]:
        return set(subprocess.check_output(["nm", "--just-symbols", "--quiet", option, library], text=True).split())
    return sorted(listed("--undefined-only") - listed("--defined-only"))


def memory_table(built: Built, files: Sequence[File], largest: File, image_size: int) -> None:
    heading("Memory", "Peak resident", "Target")
    row("The library", "It imports only " + ", ".join(f"`{name}`" for name in library_imports(built.library)), "No heap")
    for name in ["dump", "check", "digest"]:
        memory_row(f"`pegate {name}`, {len(files)} files", [built.command, name, *(file.path for file in files)],
                   max(len(file.data) for file in files))
    mapped = FOLDER / "mapped.bin"
    memory_row("`pegate map`, the largest file", [built.command, "map", "-o", mapped, largest.path], len(largest.data) + image_size)
    mapped.unlink()

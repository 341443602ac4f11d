"""What the Python scripts share: the repository, its packages and its builds."""
import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
CORES = os.cpu_count() or 1


def core_files(root: Path = ROOT) -> list[Path]:
    """The trusted core, in reading order."""
    lines = (root / "src/core.list").read_text().splitlines()
    return [root / line for line in lines if line and not line.startswith("#")]


def library_files(root: Path = ROOT) -> list[Path]:
    """Every source file and private header but the command's."""
    return sorted(path for path in (root / "src").rglob("*.[ch]") if not path.is_relative_to(root / "src/cli"))


def library_sources(root: Path = ROOT) -> list[Path]:
    """What the whole library is compiled from, as in cmake/Library.cmake."""
    return [path for path in library_files(root) if path.suffix == ".c" and path != root / "src/core/alone.c"]


def must(*command: str | Path, cwd: Path | None = None) -> None:
    """Runs a command that explains its own failure, and ends the script if it fails."""
    if subprocess.run(command, cwd=cwd, check=False).returncode != 0:
        sys.exit(2)


def need(*packages: str) -> None:
    must(ROOT / "scripts/lib/need", *packages)


def build(preset: str, *targets: str, root: Path = ROOT) -> Path:
    need("gcc", "libc6-dev", "make", "cmake")
    must(root / "scripts/lib/build", preset, *targets)
    return root / "build" / preset


def scratch_copy(destination: Path) -> Path:
    """Copies the sources, for an experiment that must not touch the work tree."""
    shutil.copytree(ROOT, destination, ignore=lambda folder, _: {".git", "build", "b"} if Path(folder) == ROOT else set())
    return destination

"""What adapters/build asks of each loader's adapter.py."""
import os
import subprocess
from pathlib import Path
from typing import Protocol

from common.tree import Tree

LINES_SHOWN = 40


class Adapter(Protocol):
    SOURCE_PACKAGE: str  # Debian's
    PACKAGES: list[str]  # that building it needs
    SILENT_REFUSALS: list[str]  # of own_refusal: those that the loader's remaining code makes, without a word

    def put_in(self, tree: Tree) -> None:
        """Puts pegate in place of the loader's own handling of PE files."""

    def build(self, work: Path) -> dict[str, Path]:
        """Builds a tree, with or without pegate in it. Returns each product by the name that it gets in OUT."""

    def own_refusal(self, file: bytes) -> str | None:
        """Why the ported loader refuses a file that `uefi` accepts for x64, in its manual's words, if it does."""


class BuildFailed(Exception):
    pass


def run_quietly(work: Path, *command: str | Path, **environment: str) -> None:
    """Runs a step of a loader's build. Its output goes to a log, of which a part is shown if the step fails."""
    log = work / "pegate-build.log"
    with log.open("w") as file:
        status = subprocess.run(command, cwd=work, env={**os.environ, **environment}, stdin=subprocess.DEVNULL, stdout=file, stderr=file,
                                check=False).returncode
    if status != 0:
        lines = log.read_text(errors="replace").splitlines()
        # A parallel build goes on for a while after its first error.
        start = next((at for at, line in enumerate(lines) if "error:" in line), -LINES_SHOWN)
        raise BuildFailed("\n".join([f"{command[0]} failed. From {log}:", *lines[start:][:LINES_SHOWN]]))

"""Debian's source packages, unpacked in a cache. The system's own package lists are left alone."""
import fcntl
import os
import re
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from common.adapter import run_quietly

CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "pegate/adapters")
APT = Path("/etc/apt")


def write_source_lists(folder: Path) -> None:
    """The system's own lists, in either of apt's formats, asking for sources in place of binaries."""
    for path in [*APT.glob("sources.list"), *APT.glob("sources.list.d/*.list"), *APT.glob("sources.list.d/*.sources")]:
        (folder / path.name).write_text(re.sub(r"(?m)^deb(?=\s)|(?<=^Types: ).*", "deb-src", path.read_text()))


def download(package: str, destination: Path) -> None:
    print(f"Getting Debian's source package {package} into {destination}", flush=True)
    with tempfile.TemporaryDirectory(dir=destination.parent) as scratch:
        folder = Path(scratch)
        for name in ("sources", "lists/partial", "cache"):
            (folder / name).mkdir(parents=True)
        write_source_lists(folder / "sources")
        settings = {"Etc::sourcelist": "/dev/null", "Etc::sourceparts": folder / "sources", "State::lists": folder / "lists",
                    "Cache": folder / "cache"}
        apt = ["apt-get", *(f"-oDir::{name}={value}" for name, value in settings.items())]
        run_quietly(folder, *apt, "update")
        run_quietly(folder, *apt, "source", "--only-source", package)
        next(path for path in folder.glob(f"{package}-*") if path.is_dir()).rename(destination)


@contextmanager
def work_tree(package: str) -> Iterator[tuple[Path, Path]]:
    """The package as it came, and a copy to build in. The copy stays, so a second build is quick. One build runs at a time."""
    original, work, unfinished = (CACHE / package / name for name in ("original", "work", "unfinished"))
    original.parent.mkdir(parents=True, exist_ok=True)
    with (original.parent / "lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not original.exists():
            download(package, original)
        if not work.exists():
            shutil.rmtree(unfinished, ignore_errors=True)
            shutil.copytree(original, unfinished, symlinks=True).rename(work)
        yield original, work

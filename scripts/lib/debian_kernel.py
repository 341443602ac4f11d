"""Debian's signed Linux kernel for x86-64, unpacked in a cache and not installed."""
import os
import re
import subprocess
import tempfile
from pathlib import Path

from lib.project import must

CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "pegate/debian-kernel")
# The smallest of Debian's kernels. This package only names the present version.
PACKAGE = "linux-image-cloud-amd64"


def download(folder: Path) -> bool:
    depends = subprocess.run(["apt-cache", "depends", PACKAGE], capture_output=True, text=True, check=False).stdout
    package = re.search(r"linux-image-\d\S+", depends)
    return package is not None and subprocess.run(["apt-get", "download", "-qq", package[0]], cwd=folder, check=False).returncode == 0


def unpacked() -> Path:
    if not CACHE.exists():
        print(f"Getting Debian's package {PACKAGE} into {CACHE}", flush=True)
        CACHE.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=CACHE.parent) as scratch:
            folder = Path(scratch)
            if not download(folder):
                must("apt-get", "update", "-qq")
                if not download(folder):
                    raise SystemExit(f"apt cannot get the kernel that {PACKAGE} names")
            must("dpkg-deb", "-x", next(folder.glob("*.deb")), folder / "files")
            (folder / "files").rename(CACHE)
    return CACHE


def debian_kernel() -> Path:
    return next(unpacked().glob("boot/vmlinuz-*"))


def debian_kernel_module(name: str) -> Path:
    """One of that kernel's own, and so signed."""
    return next(unpacked().rglob(f"{name}.ko*"))

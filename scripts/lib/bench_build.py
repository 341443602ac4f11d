"""Builds the benchmark's contestants, from Debian packages only."""
import os
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from lib.project import CORES, ROOT, build, need

FOLDER = ROOT / "build/bench"
PEERS = ["librust-object-dev", "librust-goblin-dev", "llvm-14-dev", "python3-pefile", "openssl"]
CARGO_CONFIG = """\
[source.crates-io]
replace-with = "debian"
[source.debian]
directory = "/usr/share/cargo/registry"
"""


@dataclass
class Built:
    command: Path
    library: Path
    timer: Path
    static: Path
    lto: Path
    llvm: Path
    rust: Path


def quietly(*command: str | Path, env: dict[str, str] | None = None) -> None:
    done = subprocess.run(command, env=env, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, check=False)
    if done.returncode != 0:
        sys.exit(done.stdout)


def build_modules(archive: Path) -> Path:
    modules = FOLDER / "modules"
    quietly("cmake", "-S", ROOT / "bench", "-B", modules, "-DCMAKE_BUILD_TYPE=Release", f"-DPEGATE_ARCHIVE={archive}")
    quietly("cmake", "--build", modules, "--parallel", str(CORES))
    return modules


def build_rust() -> Path:
    """Builds a copy, since cargo writes a lock file beside the sources. Another Rust on PATH or in the home folder is ignored."""
    crate = FOLDER / "rust"
    shutil.copytree(ROOT / "bench/rust", crate, dirs_exist_ok=True)
    (crate / "home").mkdir(exist_ok=True)
    (crate / "home/config.toml").write_text(CARGO_CONFIG)
    quietly("/usr/bin/env", "-C", crate, "cargo", "build", "--release", "--offline",
            env={"PATH": os.defpath, "CARGO_HOME": str(crate / "home")})
    return crate / "target/release/librust_works.so"


def build_all() -> Built:
    need(*PEERS, "librust-scroll-derive-dev", "cargo", "rustc", "g++", "make", "cmake",
         "llvm-14", "zlib1g-dev", "libncurses-dev", "libssl-dev", "time")
    with ThreadPoolExecutor(1) as background:
        rust = background.submit(build_rust)
        release = build("release", "pegate_command")
        modules = build_modules(release / "libpegate.a")
    return Built(release / "pegate", release / "libpegate.a", modules / "libtimer.so", modules / "libstatic_works.so",
                 modules / "liblto_works.so", modules / "libllvm_works.so", rust.result())


def setting() -> str:
    """The machine and the versions, which a table of results needs beside it."""
    versions = subprocess.check_output(["dpkg-query", "-W", "-f", "${Package} ${Version}, ", *PEERS, "gcc", "rustc"], text=True)
    models = [line.split(":")[1].strip() for line in Path("/proc/cpuinfo").read_text().splitlines() if line.startswith("model name")]
    return f"{models[0] if models else 'Unknown processor'}, {os.uname().machine}, {CORES} cores. Debian packages: {versions[:-2]}."

"""Boots a disk under QEMU, without a network, and tells what ran."""
import re
import subprocess
import tempfile
import time
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from lib.efi_programs import EXIT_PORT
from lib.secure_boot_rounds import Platform
from lib.variable_store import Variable, with_variables

QEMU = ["qemu-system-x86_64", "-nic", "none", "-display", "none", "-vga", "none", "-monitor", "none", "-no-reboot",
        "-serial", "file:console", "-drive", "format=raw,file=fat:rw:disk"]
LONGEST_BOOT_SECONDS = 240
TERMINAL_CODE = re.compile(r"\x1b\[[0-9;?=]*[A-Za-z]|\r")
# Where a machine waits: the firmware has nothing left, shim or its fallback shows an error, or MokManager or GRUB has started.
DEAD_END = r"No bootable option|Shell>|X64 Exception|ERROR[\s\S]* OK |Perform MOK management|grub>|LoadImage failed"


@dataclass(frozen=True)
class Boot:
    marker: int | None  # the number of the efi_programs.marker that ran
    console: str


def write_disk(work: Path, files: dict[str, bytes]) -> None:
    (work / "disk").mkdir(exist_ok=True)
    for name, data in files.items():
        (work / "disk" / name).parent.mkdir(parents=True, exist_ok=True)
        (work / "disk" / name).write_bytes(data)


def console_text(work: Path) -> str:
    return TERMINAL_CODE.sub("", (work / "console").read_text(errors="replace"))


def console_of(work: Path, options: list[str], until: str = DEAD_END) -> tuple[str, int | None]:
    """The console once it matches `until` or the machine has stopped, and in that case QEMU's exit status."""
    (work / "console").write_bytes(b"")
    with subprocess.Popen([*QEMU, *options], cwd=work, stdin=subprocess.DEVNULL) as process:
        deadline = time.monotonic() + LONGEST_BOOT_SECONDS
        while (status := process.poll()) is None and not re.search(until, console_text(work)):
            if time.monotonic() > deadline:
                process.kill()
                raise SystemExit(f"{console_text(work)}\nThe machine hangs.")
            time.sleep(0.1)
        process.kill()
    return console_text(work), status


def boot_machine(files: dict[str, bytes], variables: Iterable[Variable], platform: Platform = Platform()) -> Boot:
    with tempfile.TemporaryDirectory() as scratch:
        work = Path(scratch)
        write_disk(work, files)
        (work / "variables").write_bytes(with_variables(platform.variables.read_bytes(), variables))
        console, status = console_of(work, [*platform.flash(), "-m", "512", "-device", f"isa-debug-exit,iobase={EXIT_PORT},iosize=4"])
        if status and (status < 3 or status % 2 == 0):
            raise SystemExit(f"QEMU failed with the status {status}")
        return Boot(status // 2 if status else None, console)

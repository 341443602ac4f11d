"""Boots a firmware loader under QEMU, without a network, and has tests/firmware/probe.c put requests to it."""
import re
import shutil
import struct
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from lib.project import ROOT, must, need

BOOT_SECONDS, SILENT_SECONDS = 90, 30
REQUEST_END, REQUEST_LOAD, REQUEST_VARIABLE = range(3)
# Other output may stand between a line's @ and its numbers, such as U-Boot's complaints.
ANSWER = re.compile(rb"@[^@]*?((?: [0-9a-f]+)+);\n")
PC = ["qemu-system-x86_64", "-debugcon", "file:log", "-serial", "null", "-drive", "format=raw,file=fat:rw:disk"]
ARM = ["qemu-system-aarch64", "-M", "virt", "-cpu", "cortex-a57", "-serial", "file:log",
       "-drive", "if=none,id=disk,format=raw,file=fat:rw:disk", "-device", "virtio-blk-device,drive=disk"]


@dataclass(frozen=True)
class Loader:
    profile: str
    machine: str
    qemu: list[str]
    shim: Path | None = None  # in the place of Debian's

    def __str__(self) -> str:
        return f"{self.profile} on {self.machine}"


LOADERS = [Loader("edk2", "x64", [*PC, "-bios", "/usr/share/ovmf/OVMF.fd"]),
           Loader("shim", "x64", [*PC, "-bios", "/usr/share/ovmf/OVMF.fd"]),
           Loader("u-boot", "x64", [*PC, "-bios", "/usr/lib/u-boot/qemu-x86_64/u-boot.rom"]),
           Loader("edk2", "aa64", [*ARM, "-boot", "menu=on,splash-time=0", "-bios", "/usr/share/qemu-efi-aarch64/QEMU_EFI.fd"]),
           Loader("u-boot", "aa64", [*ARM, "-bios", "/usr/lib/u-boot/qemu_arm64/u-boot.bin"])]


def need_firmware() -> None:
    need("clang", "lld", "qemu-system-x86", "qemu-system-arm", "ovmf", "qemu-efi-aarch64", "u-boot-qemu")


@cache
def debian_files() -> list[Path]:
    listing = subprocess.check_output([ROOT / "scripts/debian-corpus"], text=True).strip()
    return [Path(line) for line in Path(listing).read_text().splitlines()]


def debian_file(name: str) -> Path:
    return next(path for path in debian_files() if path.name == name)


def request(kind: int, details: bytes = b"", data: bytes = b"") -> bytes:
    return struct.pack("<3Q", kind, len(details), len(data)) + details + bytes(-len(details) % 8) + data + bytes(-len(data) % 8)


def load_request(file: bytes, ranges: list[tuple[int, int]]) -> bytes:
    """Its answer is the status and, after success, the image's address and the CRC-32 of each (offset, size)."""
    return request(REQUEST_LOAD, b"".join(struct.pack("<II", *pair) for pair in ranges), file or b"\0")


def build_probe(work: Path, machine: str, through_shim: bool, requests: list[bytes]) -> Path:
    (work / "bundle").write_bytes(b"".join(requests) + request(REQUEST_END))
    must("clang", f"--target={'x86_64' if machine == 'x64' else 'aarch64'}-unknown-windows", "-O1", "-Wall", "-Wextra", "-Werror",
         "-ffreestanding", "-mno-red-zone", f"-DTHROUGH_SHIM={int(through_shim)}", "-c", ROOT / "tests/firmware/probe.c", "-o", "probe.o",
         cwd=work)
    must("lld-link", "/subsystem:efi_application", "/entry:probe", "probe.o", "/out:probe.efi", cwd=work)
    return work / "probe.efi"


def fill_disk(work: Path, machine: str, first: Path, second: Path | None = None) -> None:
    """`second` is what shim starts."""
    boot = work / "disk/EFI/BOOT"
    boot.mkdir(parents=True)
    shutil.copy(first, boot / f"BOOT{machine.upper()}.EFI")
    if second:
        shutil.copy(second, boot / f"grub{machine}.efi")


def run_disk(work: Path, qemu: list[str], count: int) -> list[list[int]]:
    """The probe's answers, up to the first request that stops the machine."""
    log = work / "log"
    log.write_bytes(b"")
    with subprocess.Popen([*qemu, "-m", "1024", "-nic", "none", "-display", "none", "-monitor", "none", "-no-reboot"],
                          cwd=work, stdin=subprocess.DEVNULL) as process:
        started, deadline = 0, time.monotonic() + BOOT_SECONDS
        while process.poll() is None and time.monotonic() < deadline and log.read_bytes().count(b";\n") < count:
            time.sleep(0.1)
            if (now := log.read_bytes().count(b"\n@")) > started:
                started, deadline = now, time.monotonic() + SILENT_SECONDS
        process.kill()
    output = log.read_bytes()
    if b"\n@" not in output:
        sys.exit(f"{' '.join(qemu)} did not start the probe")
    return [[int(word, 16) for word in numbers.split()] for numbers in ANSWER.findall(output, output.index(b"\n@"))]


def ask(loader: Loader, requests: list[bytes], restarts: bool = True) -> list[list[int] | None]:
    """An answer for each request, or None for one that stops the machine, which is then booted again if `restarts`."""
    answers: list[list[int] | None] = []
    while len(answers) < len(requests) and (restarts or not answers):
        with tempfile.TemporaryDirectory() as scratch:
            work, left = Path(scratch), requests[len(answers):]
            probe = build_probe(work, loader.machine, loader.profile == "shim", left)
            programs = [loader.shim or debian_file("shimx64.efi"), probe] if loader.profile == "shim" else [probe]
            fill_disk(work, loader.machine, *programs)
            answers += [*run_disk(work, loader.qemu, len(left)), None][:len(left)]
    return answers

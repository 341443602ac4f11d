"""The programs that trials.py gives to the firmware, built with clang and lld."""
import struct
from pathlib import Path

from lib.project import ROOT, must

COMPILE = ["clang", "--target=x86_64-unknown-windows-gnu", "-std=c11", "-O1", "-Wall", "-Wextra", "-Werror", "-ffreestanding",
           "-fshort-wchar", "-mno-red-zone", "-isystem", "/usr/include/efi", "-isystem", "/usr/include/efi/x86_64", "-c"]
# It returns what it reads through a pointer, so its answer shows that it was relocated.
PROGRAM = "static long long answer = 42; long long *volatile pointer = &answer; long long start(void) { return *pointer; }"
ANSWER = 42
PDB_NAME = b"trial-driver.pdb"
HII_DATA = b"the HII resource"


def link(work: Path, source: Path, subsystem: str, entry: str, *options: str) -> bytes:
    must(*COMPILE, source, "-o", "linked.o", cwd=work)
    must("lld-link", f"/subsystem:{subsystem}", f"/entry:{entry}", "linked.o", "/out:linked.efi", *options, cwd=work)
    return (work / "linked.efi").read_bytes()


def program(work: Path, *options: str) -> bytes:
    (work / "program.c").write_text(PROGRAM)
    return link(work, work / "program.c", "efi_application", "start", *options)


def runtime_driver(work: Path, *options: str) -> bytes:
    """It has three pointers, and changes two when it starts. An operating system need not keep its alignment."""
    return link(work, ROOT / "tests/firmware/runtime_driver.c", "efi_runtime_driver", "start", "/driver", "/align:8192", *options)


def resource(kind: str | None, data: bytes) -> bytes:
    """An entry of a .res file. Without a kind, it is the empty one that starts the file."""
    ids = f"{kind}\0".encode("utf-16-le") + b"\xff\xff\1\0" if kind else b"\xff\xff\0\0" * 2
    return struct.pack("<II", len(data), 8 + len(ids) + 16) + ids + bytes(16) + data


def with_hii_and_pdb(work: Path) -> bytes:
    (work / "hii.res").write_bytes(resource(None, b"") + resource("ABC", bytes(16)) + resource("HII", HII_DATA))
    return runtime_driver(work, "hii.res", "/debug", f"/pdbaltpath:{PDB_NAME.decode()}")


def pe_header_of(file: bytes) -> int:
    return int(struct.unpack_from("<I", file, 60)[0])


def as_te(file: bytes) -> bytes:
    """As the PI specification has it: 40 bytes take the place of all that comes before the section table."""
    header = pe_header_of(file)
    machine, count, optional_size, entry, code, base, subsystem = struct.unpack_from("<4xHH12xH18xIIQ36xH", file, header)
    stripped, directories = header + 24 + optional_size, header + 24 + 112
    return (struct.pack("<2sHBBHIIQ", b"VZ", machine, count, subsystem, stripped, entry, code, base)
            + file[directories + 5 * 8:directories + 7 * 8] + file[stripped:])


def entry_point_at(file: bytes) -> int:
    return pe_header_of(file) + 40


def without_entry_point(file: bytes) -> bytes:
    return file[:entry_point_at(file)] + bytes(4) + file[entry_point_at(file) + 4:]

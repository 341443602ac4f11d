"""What only EDK2 does with an image, in Debian's OVMF and in the ported one."""
import hashlib
import struct
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

from common.machines import holds, tpm
from lib.authenticode import image_digest
from lib.firmware import PC, debian_file, fill_disk, request, run_disk
from lib.project import need

from . import trial_files as files

STOCK = Path("/usr/share/ovmf/OVMF.fd")
END, LOAD, START, START_AND_MOVE = range(4)  # as in trial_probe.c
APPLICATION_EVENT, APPLICATION_PCR = 0x80000003, 4
TPM2_HASHES = {4: "sha1", 11: "sha256", 12: "sha384", 13: "sha512"}
SHELL_SECONDS = 300


def bytes_of(words: list[int]) -> bytes:
    return struct.pack(f"<{len(words)}Q", *words)


@dataclass(frozen=True)
class Answer:
    """A line of trial_probe.c."""
    status: int
    context: list[int]  # sizes, offsets and types, as PeCoffLib reports them to the DXE core
    pdb_name: bytes
    hii: bytes
    event: bytes  # the start of the last one in the TPM's log
    exit_status: list[int]
    move: list[int]

    @staticmethod
    def of(line: list[int]) -> "Answer":
        return Answer(line[0], line[1:11], bytes_of(line[11:13]), bytes_of(line[13:15]), bytes_of(line[15:39]), line[39:40], line[40:])


def qemu_for(firmware: Path) -> list[str]:
    return [*("file:console" if word == "null" else word for word in PC), "-vga", "none", "-bios", str(firmware)]


def boot(firmware: Path, requests: list[tuple[int, bytes]], tpm_version: str | None = None) -> tuple[list[Answer], bytes]:
    """An answer for each request, and what the console showed."""
    with tempfile.TemporaryDirectory() as scratch, tpm(work := Path(scratch), tpm_version) as tpm_options:
        (work / "bundle").write_bytes(b"".join(request(kind, data=file) for kind, file in requests) + request(END))
        files.link(work, Path(__file__).with_name("trial_probe.c"), "efi_application", "probe")
        fill_disk(work, "x64", work / "linked.efi")
        lines = run_disk(work, [*qemu_for(firmware), *tpm_options], len(requests))
        return [Answer.of(line) for line in lines + [[-1]] * (len(requests) - len(lines))], (work / "console").read_bytes()


def try_loading(ported: Path, work: Path) -> list[bool]:
    program, driver = files.program(work), files.with_hii_and_pdb(work)
    requests = [(START, program), (START, files.as_te(files.program(work, "/filealign:4096"))),
                (LOAD, files.without_entry_point(program)), (START_AND_MOVE, driver)]
    (theirs, _), (ours, console) = boot(STOCK, requests), boot(ported, requests)
    pe, te, _, runtime = zip(theirs, ours)
    refusal = f"pegate: refused: entry-missing at 0x{files.entry_point_at(program):X}".encode()
    return [holds("both boot, and run a relocated program", [files.ANSWER], *(each.exit_status for each in pe)),
            holds("both run it as a TE image", [files.ANSWER], *(each.exit_status for each in te)),
            holds("the DXE core is told the same of each image", [pair[0].context for pair in (pe, te, runtime)],
                  [pair[1].context for pair in (pe, te, runtime)]),
            holds("both find the PDB name", files.PDB_NAME, *(each.pdb_name for each in runtime)),
            holds("both install the HII resource", files.HII_DATA, *(each.hii for each in runtime)),
            holds("both move only the pointer that a runtime driver left unchanged", [0, 1, 1], *(each.move for each in runtime)),
            holds("the only refusal on the console names its rule and offset", [refusal],
                  [line[line.index(b"pegate"):] for line in console.splitlines() if b"pegate" in line])]


def measured(event: bytes, tpm_version: str) -> tuple[int, int, dict[str, bytes]]:
    """The PCR, the type of the event and its digests."""
    pcr, kind, count = struct.unpack_from("<3I", event.ljust(12, b"\0"))
    if tpm_version == "1.2":
        return pcr, kind, {"sha1": event[8:28]}
    digests, rest = {}, event[12:]
    for _ in range(count):
        name = TPM2_HASHES[int.from_bytes(rest[:2], "little")]
        end = 2 + hashlib.new(name).digest_size
        digests[name], rest = rest[2:end], rest[end:]
    return pcr, kind, digests


def try_measuring(ported: Path, work: Path, tpm_version: str) -> list[bool]:
    program = files.program(work)
    programs = [program, program + b"trailing data", *(debian_file(name).read_bytes() for name in ("fwupdx64.efi.signed", "shimx64.efi"))]
    theirs, ours = ([(answer.status, *measured(answer.event, tpm_version)) for answer in
                     boot(firmware, [(LOAD, file) for file in programs], tpm_version)[0]] for firmware in (STOCK, ported))
    banks = ours[0][3] or ["sha256"]
    return [holds(f"TPM {tpm_version}: both log the same digests of {len(programs)} programs", theirs, ours),
            holds(f"TPM {tpm_version}: they are the Authenticode digests, in {', '.join(banks)}",
                  [(0, APPLICATION_PCR, APPLICATION_EVENT, {name: image_digest(file, name) for name in banks}) for file in programs[:2]],
                  ours[:2])]


def shell_shows_pdb_name(firmware: Path, driver: bytes) -> bool:
    """The shell asks PeCoffGetEntryPointLib for it."""
    with tempfile.TemporaryDirectory() as scratch:
        (disk := Path(scratch, "disk")).mkdir()
        (disk / "driver.efi").write_bytes(driver)
        (disk / "startup.nsh").write_text("load -nc fs0:driver.efi\ndh -v -p LoadedImage\nreset -s\n")
        subprocess.run([*qemu_for(firmware), "-nic", "none", "-display", "none", "-monitor", "none", "-no-reboot"], cwd=scratch,
                       stdin=subprocess.DEVNULL, timeout=SHELL_SECONDS, check=True)
        return files.PDB_NAME in Path(scratch, "console").read_bytes()


def run(out: Path, short: bool) -> bool:
    need("gnu-efi", "swtpm")
    ported = out / "OVMF.fd"
    with tempfile.TemporaryDirectory() as scratch:
        work = Path(scratch)
        results = try_loading(ported, work) + try_measuring(ported, work, "2.0")
        if not short:
            results += try_measuring(ported, work, "1.2")
            driver = files.with_hii_and_pdb(work)
            results.append(holds("both shells show the PDB name", True, *(shell_shows_pdb_name(each, driver) for each in (STOCK, ported))))
    return all(results)

"""Whole boots under Secure Boot, of Debian's shim and of the ported one, in the cases where a port most easily goes wrong."""
import hashlib
import struct
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path

from common.machines import holds
from lib.authenticode import Key, Signing, certificates, image_digest, signature_list, signed
from lib.efi_programs import PE_HEADER, data_file, marker, sbat_rows, with_fields
from lib.firmware import debian_file
from lib.project import CORES
from lib.secure_boot_cases import SHIM_GUID
from lib.variable_store import BOOT_ONLY, Variable, secure_boot_keys
from lib.whole_machine import boot_machine

OWNER, OTHER = Key("owner"), Key("other")
RAN = 7
PROGRAM = marker(RAN, {".sbat": sbat_rows(grub=50)})  # above what any shim revokes by itself


@dataclass(frozen=True)
class Trial:
    claim: str
    second_stage: bytes
    stock_runs: bool
    ported_runs: bool
    variables: dict[str, bytes] = field(default_factory=dict)  # shim's own
    beside: dict[str, bytes] = field(default_factory=dict)
    refusal: str = ""  # on the ported shim's console
    in_short_run: bool = False


def by_owner(file: bytes) -> bytes:
    return signed(file, Signing(OWNER))


def level(rows: bytes) -> bytes:
    """It is newer than any that shim carries, so shim keeps it."""
    return b"sbat,1,2099010100\n" + rows


def revocations(rows: bytes) -> bytes:
    return data_file({".sbata": level(rows) + b"\0", ".sbatl": level(rows) + b"\0"})


def level_trials() -> Iterator[Trial]:
    program = by_owner(PROGRAM)
    yield Trial("a level's row may end in a space", program, True, True, {"SbatLevel": level(b"grub,50 \n")}, in_short_run=True)
    yield Trial("such a row still revokes", program, False, False, {"SbatLevel": level(b"grub,51 \n")})
    yield Trial("a file of revocations needs no entry point", program, False, False,
                beside={"revocations_sbat.efi": by_owner(revocations(b"grub,51\n"))}, in_short_run=True)
    yield Trial("it revokes only what it names", program, True, True, beside={"revocations_sbat.efi": by_owner(revocations(b"grub,50\n"))})
    yield Trial("if the adapter alone refuses it, nothing runs", program, True, False, refusal="could not be applied",
                beside={"revocations_sbat.efi": by_owner(with_fields(revocations(b"grub,50\n"), subsystem=3))})
    yield Trial("a file of certificates admits their programs", signed(PROGRAM, Signing(OTHER)), True, True,
                beside={"shim_certificate.efi": by_owner(data_file({".db": certificates(OTHER)}))})


def hash_trials() -> Iterator[Trial]:
    """shim pads the bytes that follow the last section to a multiple of 8, and pads nothing if there are none."""
    last_size_at = PE_HEADER + 24 + 240 + 40 + 16
    odd = bytearray(PROGRAM[:-3])
    struct.pack_into("<I", odd, last_size_at, struct.unpack_from("<I", odd, last_size_at)[0] - 3)
    files = {"an odd-sized file without trailing data": (bytes(odd), image_digest(bytes(odd))),
             "a file with 3 trailing bytes": (PROGRAM + b"end", image_digest(PROGRAM + b"end" + bytes(5)))}
    for name, (file, digest) in files.items():
        listed = signature_list("sha256", digest)
        yield Trial(f"an enrolled hash admits {name}", file, True, True, {"MokList": listed}, in_short_run=True)
        yield Trial("and a denied hash stops it", file, False, False, {"MokList": listed, "MokListX": listed})
    yield Trial("another hash does not admit it", PROGRAM, False, False, {"MokList": signature_list("sha256", hashlib.sha256().digest())})


def form_trials() -> Iterator[Trial]:
    """The comparison of files has TE images and those without a DOS header, which cannot be signed."""
    yield Trial("only stock takes SectionAlignment 0", by_owner(with_fields(PROGRAM, section_alignment=0)), True, False,
                refusal="pegate: refused: section-alignment-power at 0x")
    yield Trial("both refuse RELOCS_STRIPPED", by_owner(with_fields(PROGRAM, characteristics=0x23)), False, False,
                refusal="pegate: refused: relocs-stripped at 0x", in_short_run=True)


def boot(shim: Path, trial: Trial) -> tuple[bool, str]:
    files = {"BOOTX64.EFI": by_owner(shim.read_bytes()), "grubx64.efi": trial.second_stage, **trial.beside}
    variables = [*secure_boot_keys(OWNER), *(Variable(name, SHIM_GUID, BOOT_ONLY, value) for name, value in trial.variables.items())]
    result = boot_machine({f"EFI/BOOT/{name}": data for name, data in files.items()}, variables)
    return result.marker == RAN, result.console


def passes(ported: Path, trial: Trial) -> bool:
    (stock_runs, _), (ported_runs, console) = boot(debian_file("shimx64.efi"), trial), boot(ported, trial)
    return holds(trial.claim, (trial.stock_runs, trial.ported_runs, True), (stock_runs, ported_runs, trial.refusal in console))


def admits_systemd_boot(shim: Path) -> bool:
    """It is unsigned, and has symbols after its sections."""
    file = debian_file("systemd-bootx64.efi").read_bytes()
    listed = signature_list("sha256", image_digest(file + bytes(-len(file) % 8)))
    entry = {"../../loader/entries/marker.conf": b"efi /marker.efi\n", "../../marker.efi": by_owner(PROGRAM)}
    return boot(shim, Trial("", file, True, True, {"MokList": listed}, entry))[0]


def run(out: Path, short: bool) -> bool:
    ported = out / "shimx64.efi"
    trials = [trial for trial in (*level_trials(), *hash_trials(), *form_trials()) if trial.in_short_run or not short]
    with ThreadPoolExecutor(CORES) as pool:
        results = list(pool.map(lambda trial: passes(ported, trial), trials))
    if not short:
        results.append(holds("an enrolled hash admits Debian's systemd-boot", True,
                             *map(admits_systemd_boot, (debian_file("shimx64.efi"), ported))))
    return all(results)

"""GRUB, the EFI self-tests and measured boot, on U-Boot built without pegate and with it."""
import hashlib
import re
import struct
import tempfile
import zlib
from pathlib import Path

from chain import LOAD_LINUX, write_grub
from common.machines import holds, stock_build, tpm
from lib.authenticode import image_digest
from lib.efi_programs import efi_file
from lib.project import need
from lib.whole_machine import console_of, write_disk

# The self-tests that load an image.
IMAGE_TESTS = ["load image from file", "start image exit", "start image return"]
RETURNS = efi_file({".text": bytes.fromhex("31c0c3")})  # xor eax, eax; ret
LOAD_AND_RUN = "load ${devtype} ${devnum}:${distro_bootpart} ${kernel_addr_r} program.efi; bootefi ${kernel_addr_r} ${filesize}\n"


def boot_script(text: str) -> bytes:
    """boot.scr, in U-Boot's legacy image format: a header, and a list of sizes that ends in 0."""
    magic, linux, x86, script = 0x27051956, 5, 3, 6
    body = struct.pack(">II", len(text), 0) + text.encode()
    rest = struct.pack(">4xI8xI4B32x", len(body), zlib.crc32(body), linux, x86, script, 0)
    return struct.pack(">II", magic, zlib.crc32(struct.pack(">I4x", magic) + rest)) + rest + body


def console(build: Path, files: dict[str, bytes], until: str, tpm_version: str | None = None) -> str:
    with tempfile.TemporaryDirectory() as scratch, tpm(work := Path(scratch), tpm_version) as tpm_options:
        write_disk(work, files)
        if not files:
            write_grub(work, "BOOTX64.EFI", LOAD_LINUX)
        return console_of(work, ["-m", "512", "-bios", str(build / "u-boot.rom"), *tpm_options], rf"{until}|\n=> ")[0]


def self_tests(build: Path) -> dict[str, str]:
    text = console(build, {"boot.scr": boot_script("bootefi selftest\n")}, r"Summary: \d+ failures")
    return dict(re.findall(r"Executing '([^']+)' (succeeded|failed)", text))


def pcr_4_after(build: Path, program: bytes) -> str:
    script = boot_script(f"{LOAD_AND_RUN}tpm2 pcr_read 4 ${{ramdisk_addr_r}}\necho done\n")
    text = console(build, {"boot.scr": script, "program.efi": program}, r"\ndone", "2.0")
    return "".join(re.findall(r"\b[0-9a-f]{2}\b", "".join(re.findall(r"(?m)^(?: [0-9a-f]{2}){16}", text))))


def expected_pcr_4(program: bytes) -> str:
    """The events that the TCG's PC Client profile gives for one application that starts and returns."""
    sha256, value = hashlib.sha256, bytes(32)
    for digest in (image_digest(program + bytes(-len(program) % 8)), sha256(b"Calling EFI Application from Boot Option").digest(),
                   sha256(bytes(4)).digest(), sha256(b"Returning from EFI Application from Boot Option").digest()):
        value = sha256(value + digest).digest()
    return value.hex()


def run(out: Path, short: bool) -> bool:
    need("swtpm")
    builds = (stock_build("u-boot", out), out)
    theirs, ours = map(self_tests, builds)
    passed = sum(result == "succeeded" for result in ours.values())
    results = [holds("both start GRUB, which loads Linux", True, *("grub: loaded" in console(each, {}, "grub: loaded") for each in builds)),
               holds(f"the EFI self-tests end the same on both: {passed} of {len(ours)} pass", theirs, ours),
               holds("those that load an image pass", "succeeded", *map(ours.get, IMAGE_TESTS))]
    for name, program in {"a program": RETURNS, "one with trailing bytes": RETURNS + b"end"}.items():
        if not short or program == RETURNS:
            results.append(holds(f"both measure {name} into PCR 4", expected_pcr_4(program),
                                 *(pcr_4_after(each, program) for each in builds)))
    return all(results)

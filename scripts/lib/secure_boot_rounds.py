"""Rounds of images and lists, and what firmware or shim makes of them under Secure Boot, with keys of the test's own."""
import shutil
import struct
import sys
import uuid
from dataclasses import dataclass, replace
from pathlib import Path
from random import Random

from lib.authenticode import Key, Signing, certificates, signed, signed_update
from lib.firmware import PC, REQUEST_VARIABLE, build_probe, debian_file, fill_disk, load_request, request, run_disk
from lib.revocation_cases import Revocations
from lib.secure_boot_cases import DATABASE_GUID, SHIM_GUID, Cases

GLOBAL_GUID = "8be4df61-93ca-11d2-aa0d-00e098032b8c"
NOT_FOUND = 2**63 + 14
# Each variable's vendor and attributes, and the name under which a system shows it.
VARIABLES = {"db": (DATABASE_GUID, 0x27, "db"), "dbx": (DATABASE_GUID, 0x27, "dbx"),
             "MokListRT": (SHIM_GUID, 0x06, "MokListRT"), "MokListX": (SHIM_GUID, 0x03, "MokListXRT"),
             "MokPolicy": (SHIM_GUID, 0x03, "MokPolicyRT")}
# The values of those variables, in order, by their names in secure_boot_cases.py. The short run takes the first four.
# OVMF takes only RSA certificates into db.
FIRMWARE_SETS = ["root strangers", "twin+root+other leaf", "file-sha256 none", "root+other hash-of-middle", "root none", "middle none",
                 "leaf none", "twin none", "root+twin none", "no-ca+bare+modules none", "file-sha1+file-sha384 none",
                 "odd-file none", "padded-file none", "root+other root", "root+other middle", "root+other other", "root+other many",
                 "root file-sha384", "root+other hash-of-root", "root+other hash-of-leaf", "root+other hash-of-other",
                 "root sha384-of-leaf", "root sha512-of-leaf", "file-sha256 root", "file-sha256 file-sha256"]
SHIM_SETS = ["root none none none", "none none root+modules leaf", "file-sha256 root none none", "root+other other none none",
             "none none none none", "none none padded-file+file-sha256 none", "odd-file+file-sha1 none none none",
             "root file-sha1 none none", "root none none many", "root hash-of-leaf none none", "twin none middle none",
             "no-ca+bare none elliptic-root+ecdsa none"]
# The same for revocation_cases.py: db and dbx, for both loaders. The short run gives each set only the images beside it.
REVOCATION_SETS = {
    "root none": "chain-33 chain-40 chain-65 large many-digests many-signatures",
    "root leaf": "namesake-first namesake-root large many-digests", "root direct": "direct-namesake",
    "root link-33": "chain-33 chain-40", "link-36 link-40": "chain-40",
    "middle root": "leaf namesake-first", "leaf root": "leaf chained", "root twin": "chained",
    "under-short+under-critical short+critical": "past-path-length under-critical",
    "other leaf": "leaf-again", "other middle": "middle-again", "root-then-zeros none": "chained",
    "root leaf-then-zeros": "chained", "root middle": "", "root link-1": "", "root link-40": "", "middle none": "",
    "under-short+under-critical none": "", "other none": "", "root hash-of-middle": "", "file-sha256 leaf": ""}
MOK_SETS = {"none none root-then-zeros none": "chained", "none none root-then-text none": "chained",
            "none none root leaf": "namesake-first", "none none middle root": "", "none none root none": ""}
POLICY_SETS = {"root none none none require-nx": "chained no-nx writable-code"}


@dataclass(frozen=True)
class Platform:
    """A firmware with Secure Boot, its empty variable store, and a shim if that is to judge."""
    code: Path = Path("/usr/share/OVMF/OVMF_CODE_4M.secboot.fd")
    variables: Path = Path("/usr/share/OVMF/OVMF_VARS_4M.fd")
    shim: Path | None = None

    def flash(self) -> list[str]:
        locked_flash = ["-global", "driver=cfi.pflash01,property=secure,value=on"] if "secboot" in self.code.name else []
        return ["-M", "q35,smm=on", *locked_flash, "-drive", f"if=pflash,format=raw,readonly=on,file={self.code}",
                "-drive", "if=pflash,format=raw,file=variables"]


@dataclass
class Round:
    name: str
    variables: dict[str, bytes]
    images: dict[str, bytes]


class Machine:
    """The requests that change a machine's variables, signed as its owner."""

    def __init__(self) -> None:
        self.owner, self.serial = Key("owner"), 0

    def set(self, name: str, vendor: str, attributes: int, lists: bytes) -> bytes:
        self.serial += 1
        details = uuid.UUID(vendor).bytes_le + struct.pack("<Q", attributes) + f"{name}\0".encode("utf-16-le")
        data = signed_update(self.owner, name, vendor, lists, self.serial) if attributes & 0x20 else lists
        return request(REQUEST_VARIABLE, details, data)

    def enrol(self) -> list[bytes]:
        """Setting PK turns Secure Boot on."""
        return [self.set(name, vendor, 0x27, certificates(self.owner))
                for name, vendor in (("db", DATABASE_GUID), ("KEK", GLOBAL_GUID), ("PK", GLOBAL_GUID))]


def boot(work: Path, platform: Platform, requests: list[bytes], signer: Key) -> list[int]:
    """The status of each request. With a shim, the probe runs behind it, and both are signed."""
    shutil.rmtree(work / "disk", ignore_errors=True)
    programs = [build_probe(work, "x64", platform.shim is not None, requests)]
    if platform.shim:
        programs.insert(0, Path(shutil.copy(platform.shim, work)))
        for path in programs:
            path.write_bytes(signed(path.read_bytes(), Signing(signer)))
    fill_disk(work, "x64", *programs)
    answers = run_disk(work, [*PC, "-vga", "none", *platform.flash()], len(requests))
    if len(answers) != len(requests):
        sys.exit(f"the machine stopped after {len(answers)} of {len(requests)} requests")
    return [answer[0] for answer in answers]


def play(work: Path, platform: Platform, machine: Machine, first: list[bytes], rounds: list[Round]) -> list[list[bool]]:
    """One boot. Whether the loader admits each image of each round, after the settings of `first`."""
    groups: list[tuple[list[bytes], list[bytes]]] = [(first, [])]
    for each in rounds:
        groups.append(([machine.set(name, *VARIABLES[name][:2], lists) for name, lists in each.variables.items()],
                       [load_request(image, []) for image in each.images.values()]))
    statuses = iter(boot(work, platform, [item for settings, loads in groups for item in settings + loads], machine.owner))
    admitted = []
    for number, (settings, loads) in enumerate(groups):
        # Deleting a variable that is not there is no fault.
        if refusals := {next(statuses) for _ in settings} - {0, NOT_FOUND}:
            sys.exit(f"the firmware refused a variable of set {number}: {' '.join(map(hex, refusals))}")
        admitted.append([next(statuses) == 0 for _ in loads])
    return admitted[1:]


def loader_admits(work: Path, platform: Platform, rounds: list[Round]) -> list[list[bool]]:
    machine = Machine()
    shutil.copy(platform.variables, work / "variables")
    if platform.shim is None:
        return play(work, platform, machine, machine.enrol(), rounds)
    play(work, replace(platform, shim=None), machine, machine.enrol(), [])
    # shim reads MokPolicy only as it starts. So the last round, which has one, needs a boot of its own, under a db that admits shim.
    restart = Round("restart", {**rounds[-1].variables, "db": certificates(machine.owner)}, {})
    return play(work, platform, machine, [], [*rounds[:-1], restart])[:-1] + play(work, platform, machine, [], rounds[-1:])


def rounds_for(through_shim: bool, short: bool, mutants: int, seed: int) -> list[Round]:
    cases = Cases()
    revocations = Revocations(cases)
    images = {**cases.images, **cases.mutated_tables(mutants, Random(seed))}
    if through_shim:
        images["debian"] = debian_file("fwupdx64.efi.signed" if short else "grubx64.efi.signed").read_bytes()
    sets = {name: images for name in (SHIM_SETS if through_shim else FIRMWARE_SETS)[:4 if short else None]}
    aimed = {**{f"{name} none none": chosen for name, chosen in REVOCATION_SETS.items()}, **MOK_SETS, **POLICY_SETS}
    chosen_sets = [(name, {image: revocations.images[image] for image in (chosen.split() if short else revocations.images)})
                   for name, chosen in (aimed if through_shim else REVOCATION_SETS).items()]
    return [Round(name, dict(zip(VARIABLES, map(revocations.joined, name.split()))), chosen)
            for name, chosen in [*sets.items(), *chosen_sets] if chosen]

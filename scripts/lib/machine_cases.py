"""Whole machines: the files of an EFI partition, the variables, and what OVMF with shim 16.1 starts on each."""
import struct
import uuid
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from lib.authenticode import Key, Signing, certificate_hash, certificates, image_digest, signature_list, signed
from lib.efi_programs import data_file, efi_file, marker, sbat_rows, with_fields
from lib.secure_boot_cases import SHIM_GUID
from lib.secure_boot_rounds import GLOBAL_GUID
from lib.variable_store import BOOT_ONLY, RUNTIME, Variable, secure_boot_keys

OWNER, STRANGER = Key("owner"), Key("stranger")
REMOVABLE, GRUB = "EFI/BOOT/BOOTX64.EFI", "EFI/BOOT/grubx64.efi"
ACTIVE, APPLICATION = 1, 0x100
END_NODE = b"\x7f\xff\4\0"
FIRST_DISK = bytes.fromhex("02010c00d041030a00000000 01010600021f 03120a000000ffff0000")  # PciRoot(0)/Pci(0x1f,2)/Sata(0)
# OVMF's volume of programs, and the shell in it.
SHELL = (b"\4\7\x14\0" + uuid.UUID("7cb8bdc9-f8eb-4f34-aaea-3ee4af6516a1").bytes_le
         + b"\4\6\x14\0" + uuid.UUID("7c04a583-9e3e-4f1c-ad65-e05268d0b4d1").bytes_le)
NETWORK = FIRST_DISK[:12] + struct.pack("<BBH33x", 3, 11, 37)


@dataclass(frozen=True)
class Case:
    name: str
    files: dict[str, bytes]
    variables: list[Variable]
    runs: int | None  # the marker that the real machine runs
    code: str  # of the last stage that pegate shows
    stricter: str = ""  # why pegate says no although the machine boots, in the manual's words
    kernels: list[str] = field(default_factory=list)

    @property
    def is_answered_yes(self) -> bool:
        return self.runs is not None and not self.stricter


@dataclass(frozen=True)
class Shim:
    """Unsigned files."""
    shim: bytes
    fallback: bytes
    manager: bytes


def by(key: Key, file: bytes) -> bytes:
    return signed(file, Signing(key))


def program(number: int, key: Key | None = OWNER, **generations: int) -> bytes:
    """Its generation is above what any shim revokes by itself."""
    file = marker(number, {".sbat": sbat_rows(**(generations or {"trial": 50}))})
    return by(key, file) if key else file


def ucs2(text: str) -> bytes:
    return text.encode("utf-16-le")


def file_node(path: str) -> bytes:
    name = ucs2(path + "\0")
    return struct.pack("<BBH", 4, 4, 4 + len(name)) + name


def entry(number: int, target: str | bytes, options: bytes = b"", attributes: int = ACTIVE, label: str = "entry") -> Variable:
    path = (file_node(target) if isinstance(target, str) else target) + END_NODE
    value = struct.pack("<IH", attributes, len(path)) + ucs2(f"{label} {number}\0") + path + options
    return Variable(f"Boot{number:04X}", GLOBAL_GUID, RUNTIME, value)


def numbers(name: str, *values: int) -> Variable:
    return Variable(name, GLOBAL_GUID, RUNTIME, struct.pack(f"<{len(values)}H", *values))


def of_shim(name: str, value: bytes, attributes: int = BOOT_ONLY) -> Variable:
    return Variable(name, SHIM_GUID, attributes, value)


def level(rows: str, year: int = 2099) -> bytes:
    return f"sbat,1,{year}010100\n{rows}\n".encode()


def hash_of(unsigned: bytes) -> bytes:
    return signature_list("sha256", image_digest(unsigned + bytes(-len(unsigned) % 8)))


def mirrored(*keys: Key) -> bytes:
    """As shim and MokManager write certificates."""
    return b"".join(signature_list("x509", key.der, owner=uuid.UUID(SHIM_GUID).bytes_le) for key in keys)


def model_shim(vendor: Key) -> Shim:
    """For tests that boot nothing. It has the levels of Debian's shim."""
    automatic, latest = level("shim,4\ngrub,5", 2025) + b"\0", level("shim,4\ngrub,5\ngrub.proxmox,2", 2026) + b"\0"
    helper = {".sbat": sbat_rows(shim=4)}
    return Shim(efi_file({".text": b"\xc3\xc3", **helper,
                          ".vendor_cert": struct.pack("<4I", len(vendor.der), 0, 16, 16) + vendor.der,
                          ".sbatlevel": struct.pack("<3I", 0, 8, 8 + len(automatic)) + automatic + latest}),
                marker(98, helper), marker(99, helper))


def firmware_cases() -> Iterator[Case]:
    keys, files = secure_boot_keys(OWNER), {REMOVABLE: program(1), "EFI/a/a.efi": program(2), "EFI/b/b.efi": program(3)}
    first, second, order = entry(0x1a, r"\EFI\a\a.efi"), entry(0x1b, r"\EFI\b\b.efi"), numbers("BootOrder", 0x1a, 0x1b)
    both = [*keys, first, second, order]

    def first_is(name: str, variable: Variable, runs: int) -> Case:
        return Case(name, files, [*keys, variable, second, order], runs, "admitted")

    yield Case("removable", files, keys, 1, "admitted")
    yield Case("removable-in-lower-case", {REMOVABLE.lower(): program(1)}, keys, 1, "admitted")
    yield Case("empty-partition", {"readme": b"empty"}, keys, None, "file-missing")
    yield Case("unsigned", {REMOVABLE: program(1, None)}, keys, None, "not-signed")
    yield Case("stranger", {REMOVABLE: program(1, STRANGER)}, keys, None, "not-trusted")
    yield Case("forbidden", files, secure_boot_keys(OWNER, dbx=hash_of(program(1, None))), None, "forbidden-hash")
    yield Case("cut-short", {REMOVABLE: program(1)[:200]}, keys, None, "not-a-program")
    yield Case("other-machine", {REMOVABLE: by(OWNER, with_fields(marker(1), machine=0xaa64))}, keys, None, "wrong-machine")
    yield Case("other-machines-name", {"EFI/BOOT/BOOTAA64.EFI": program(1)}, keys, None, "file-missing")
    yield Case("secure-boot-off", {REMOVABLE: program(1, None)}, [], 1, "secure-boot-off")
    yield Case("switched-off", {REMOVABLE: program(1, None)},
               [*keys, Variable("SecureBootEnable", "f0a30bc7-af08-4556-99c4-001009c93a44", BOOT_ONLY, b"\0")], 1, "secure-boot-off")
    yield Case("order", files, both, 2, "admitted")
    yield Case("next", files, [*both, numbers("BootNext", 0x1b)], 3, "admitted")
    yield Case("next-inactive", files, [*keys, first, entry(0x1b, r"\EFI\b\b.efi", attributes=0), order, numbers("BootNext", 0x1b)],
               3, "admitted")
    yield Case("next-denied", {**files, "EFI/b/b.efi": program(3, None)}, [*both, numbers("BootNext", 0x1b)], 2, "admitted")
    yield Case("after-a-denial", {**files, "EFI/a/a.efi": program(2, STRANGER)}, both, 3, "admitted")
    yield Case("after-a-cut-section", {**files, "EFI/a/a.efi": program(2)[:0x700]}, both, 3, "admitted")
    yield Case("after-a-cut-signature", {**files, "EFI/a/a.efi": program(2)[:-100]}, both, 3, "admitted")
    yield Case("after-a-forged-signature", {**files, "EFI/a/a.efi": signed(program(2, None),
                                                                           Signing(STRANGER, named=OWNER, chain=(OWNER,)))},
               [*secure_boot_keys(OWNER, dbx=certificates(STRANGER)), first, second, order], 3, "admitted")
    yield Case("after-a-forbidden-signer", {**files, "EFI/a/a.efi": program(2, STRANGER)},
               [*secure_boot_keys(OWNER, certificates(STRANGER), certificate_hash(STRANGER)), first, second, order], 3, "admitted")
    yield Case("rare-algorithm", {**files, "EFI/a/a.efi": signed(program(2, None),
                                                                 Signing(OWNER, signer_hash="md5", listed=("sha256", "md5")))},
               both, 2, "bad-signature", "A denial that not every firmware shares")
    yield Case("last-resort", {REMOVABLE: program(1)}, both, 1, "admitted")
    yield Case("entry-missing", files, [*keys, second, order], 3, "admitted")
    yield first_is("inactive", entry(0x1a, r"\EFI\a\a.efi", attributes=0), 3)
    yield first_is("application", entry(0x1a, r"\EFI\a\a.efi", attributes=ACTIVE | APPLICATION), 3)
    yield first_is("path-in-capitals", entry(0x1a, r"\EFI\A\A.EFI"), 2)
    yield first_is("path-in-two-nodes", entry(0x1a, file_node(r"\EFI\a") + file_node("a.efi")), 2)
    yield first_is("disk-without-a-file", entry(0x1a, FIRST_DISK), 1)
    yield first_is("shell", shell := entry(0x1a, SHELL, label="EFI Internal Shell"), 3)
    yield Case("shell-without-secure-boot", files, [shell, second, order], None, "firmware-program")
    yield first_is("network", entry(0x1a, NETWORK), 3)


def behind(shim: Shim, name: str, runs: int | None, code: str, *variables: Variable, second: bytes | None = program(1),
           **beside: bytes) -> Case:
    """shim at the removable path. A name in `beside` has _efi for .efi."""
    files = {REMOVABLE: by(OWNER, shim.shim), **({GRUB: second} if second else {}),
             **{f"EFI/BOOT/{'.'.join(name.rsplit('_', 1))}": data for name, data in beside.items()}}
    return Case(name, files, [*secure_boot_keys(OWNER), *variables], runs, code)


def shim_key_cases(shim: Shim) -> Iterator[Case]:
    foreign, enrolled, off = program(1, STRANGER), mirrored(STRANGER), of_shim("MokSBState", b"\1")
    certificate_file = data_file({".db": certificates(STRANGER)})
    yield behind(shim, "shim", 1, "admitted")
    yield replace(behind(shim, "shim-unsigned", None, "not-signed"), files={REMOVABLE: shim.shim, GRUB: program(1)})
    yield replace(behind(shim, "shim-without-secure-boot", 1, "secure-boot-off", second=marker(1)), variables=[])
    yield behind(shim, "second-stage-missing", None, "file-missing", second=None)
    yield behind(shim, "second-stage-untrusted", None, "not-trusted", second=foreign)
    yield behind(shim, "second-stage-without-sbat", None, "sbat-missing", second=by(OWNER, marker(1)))
    yield behind(shim, "second-stage-for-arm", None, "wrong-machine", second=by(OWNER, with_fields(program(1, None), machine=0xaa64)))
    yield behind(shim, "mok", 1, "admitted", of_shim("MokList", enrolled), second=foreign)
    yield behind(shim, "mok-writable", None, "not-trusted", of_shim("MokList", enrolled, RUNTIME), second=foreign)
    yield behind(shim, "mok-mirror-in-flash", None, "not-trusted", of_shim("MokListRT", mirrored(OWNER, STRANGER), RUNTIME), second=foreign)
    yield behind(shim, "mokx", None, "forbidden-hash", of_shim("MokListX", hash_of(program(1, None))))
    yield behind(shim, "mokx-writable", 1, "admitted", of_shim("MokListX", hash_of(program(1, None)), RUNTIME))
    yield behind(shim, "db-ignored", None, "not-trusted", of_shim("MokDBState", b"\1"))
    yield behind(shim, "verification-off", 1, "shim-verification-off", off, second=marker(1))
    yield behind(shim, "verification-off-writable", None, "not-signed", replace(off, attributes=RUNTIME), second=marker(1))
    yield behind(shim, "nx", None, "nx-required", of_shim("MokPolicy", b"\1"),
                 second=by(OWNER, with_fields(program(1, None), dll_characteristics=0)))
    yield behind(shim, "certificate-file", 1, "admitted", second=foreign, shim_certificate_0_efi=by(OWNER, certificate_file))
    yield behind(shim, "certificate-file-untrusted", None, "not-trusted", shim_certificate_efi=by(STRANGER, certificate_file))
    yield behind(shim, "certificate-file-by-mok", None, "not-trusted", of_shim("MokList", enrolled),
                 shim_certificate_efi=by(STRANGER, certificate_file))
    yield behind(shim, "certificate-file-not-pe", 1, "admitted", shim_certificate_pem=STRANGER.pem)
    yield behind(shim, "request-without-manager", None, "file-missing", of_shim("MokNew", enrolled, RUNTIME))
    yield behind(shim, "request", 1, "admitted", of_shim("MokNew", enrolled, RUNTIME), mmx64_efi=by(OWNER, shim.manager))


def shim_level_cases(shim: Shim) -> Iterator[Case]:
    def revocations(rows: str, year: int = 2099, key: Key = OWNER) -> bytes:
        return by(key, data_file({".sbata": level(rows, year) + b"\0", ".sbatl": level(rows + "\nlate,2", year) + b"\0"}))

    old, only_latest, latest = program(1, grub=4), program(1, OWNER, **{"grub.proxmox": 1}), of_shim("SbatPolicy", b"\1", RUNTIME)
    yield behind(shim, "built-in-level", None, "sbat-revoked", second=old)
    yield behind(shim, "stored-level", None, "sbat-revoked", of_shim("SbatLevel", level("trial,51")))
    yield behind(shim, "stored-level-writable", 1, "admitted", of_shim("SbatLevel", level("trial,51"), RUNTIME))
    yield behind(shim, "stored-level-older", 1, "admitted", of_shim("SbatLevel", level("trial,51", 2022)))
    yield behind(shim, "stored-level-newer", 1, "admitted", of_shim("SbatLevel", level("grub,4")), second=old)
    yield behind(shim, "level-mirror-in-flash", None, "sbat-revoked", of_shim("SbatLevelRT", level("grub,4"), RUNTIME), second=old)
    yield behind(shim, "policy-automatic", 1, "admitted", second=only_latest)
    yield behind(shim, "policy-latest", None, "sbat-revoked", latest, second=only_latest)
    yield behind(shim, "policy-reset", None, "sbat-revoked", replace(latest, value=b"\3"), of_shim("SbatLevel", level("trial,51")))
    yield behind(shim, "policy-invalid", None, "bad-sbat-policy", replace(latest, value=b"\7"))
    yield behind(shim, "shim-revoked", None, "shim-revoked", of_shim("SbatLevel", level("shim,99")))
    yield behind(shim, "shim-revoked-unverifying", None, "shim-revoked", of_shim("SbatLevel", level("shim,99")),
                 of_shim("MokSBState", b"\1"))
    yield behind(shim, "revocations", None, "sbat-revoked", revocations_sbat_efi=revocations("trial,51"))
    yield behind(shim, "revocations-older", 1, "admitted", revocations_sbat_efi=revocations("trial,51", 2022))
    yield behind(shim, "revocations-automatic", 1, "admitted", second=program(1, late=1), revocations_sbat_efi=revocations("trial,1"))
    yield behind(shim, "revocations-latest", None, "sbat-revoked", latest, second=program(1, late=1),
                 revocations_sbat_efi=revocations("trial,1"))
    yield behind(shim, "revocations-untrusted", None, "not-trusted", revocations_sbat_efi=revocations("trial,1", key=STRANGER))
    yield replace(behind(shim, "revocations-of-shim", 1, "shim-revoked", revocations_sbat_efi=revocations("shim,99")),
                  stricter="A file of revocations that revokes its own shim")


def shim_path_cases(shim: Shim) -> Iterator[Case]:
    own, keys = r"\EFI\a\shimx64.efi", secure_boot_keys(OWNER)
    files = {"EFI/a/shimx64.efi": by(OWNER, shim.shim), "EFI/a/grubx64.efi": program(2), "EFI/a/other.efi": program(3),
             "EFI/b/far.efi": program(4)}
    fallback = {**files, REMOVABLE: by(OWNER, shim.shim), GRUB: program(1), "EFI/BOOT/fbx64.efi": by(OWNER, shim.fallback)}

    def started(name: str, options: bytes, runs: int | None, code: str = "admitted", more: dict[str, bytes] | None = None) -> Case:
        return Case(name, {**files, **(more or {})}, [*keys, entry(0x1a, own, options), entry(0x1b, r"\EFI\b\far.efi"),
                                                      numbers("BootOrder", 0x1a, 0x1b)], runs, code)

    def csv(rows: str, name: str = "BOOTX64.CSV") -> dict[str, bytes]:
        return {**fallback, f"EFI/a/{name}": ucs2("\ufeff" + rows)}

    for name, text, runs in [("none", "", 2), ("named", "\\other.efi\0", 3), ("own-path-first", f"{own} other.efi quiet\0", 3),
                             ("whole-path", "\\EFI\\b\\far.efi\0", 4), ("last-part", "\\b\\other.efi ", 3), ("unended", "other.efi", 2),
                             ("missing-file", "gone.efi\0", 2), ("nul-first", "\0other.efi\0", 2)]:
        yield started(f"options-{name}", ucs2(text), runs)
    yield started("options-odd", ucs2("other.efi\0") + b"\0", 2)
    yield started("options-windows", b"WINDOWS\0" + ucs2("other.efi\0"), 2)
    yield started("options-whole-entry", entry(1, own, ucs2(" other.efi\0")).value, 3)
    yield started("shim-starts-shim", ucs2("\\EFI\\b\\shimx64.efi far.efi\0"), 4, more={"EFI/b/shimx64.efi": by(OWNER, shim.shim)})
    yield started("shim-starts-shim-then-denial", ucs2("\\EFI\\b\\shimx64.efi\0"), None, "not-trusted",
                  {"EFI/b/shimx64.efi": by(OWNER, shim.shim), "EFI/b/grubx64.efi": program(5, STRANGER)})
    yield started("options-csv", b"", 3, more={"EFI/a/options.csv": ucs2("\ufeffother.efi,\n")})
    yield started("options-before-csv", ucs2("grubx64.efi\0"), 2, more={"EFI/a/options.csv": ucs2("other.efi,\n")})
    yield started("denial-by-shim-stops", b"", None, "not-trusted", {"EFI/a/grubx64.efi": program(2, STRANGER)})
    yield replace(started("shim-returns", b"", 4), files={name: data for name, data in files.items() if "grub" not in name})
    yield started("second-stage-not-pe", b"", 4, more={"EFI/a/grubx64.efi": b"text" * 200})
    yield started("second-stage-empty", b"", 4, more={"EFI/a/grubx64.efi": b""})
    yield started("second-stage-returns-for-arm", b"", 4, more={"EFI/a/grubx64.efi": by(OWNER, with_fields(marker(2), machine=0xaa64))})
    yield started("second-stage-cut", b"", None, "unreadable", {"EFI/a/grubx64.efi": program(2)[:-100]})
    yield replace(started("second-stage-headers-cut", b"", 4, "not-a-program", {"EFI/a/grubx64.efi": program(2)[:200]}),
                  stricter="A second stage that shim cannot load")
    yield Case("fallback", csv("shimx64.efi,System,,comment\n"), keys, 2, "admitted")
    yield Case("fallback-plain-name", csv("shimx64.efi,System,other.efi,\n", "boot.csv"), keys, 3, "admitted")
    yield Case("fallback-spaces", csv(" shimx64.efi ,System,,\n"), keys, 2, "admitted")
    yield Case("fallback-first-row", csv("shimx64.efi,System,,\ngone.efi,Old,,\n"), keys, 2, "admitted")
    yield Case("fallback-options-in-next-row", csv("shimx64.efi,System\nother.efi,Other,,\n"), keys, 3, "admitted")
    yield Case("fallback-title", csv("My entries\nshimx64.efi,System,,\n"), keys, None, "bad-boot-csv")
    yield Case("fallback-ascii", {**fallback, "EFI/a/BOOTX64.CSV": b"shimx64.efi,System,,\n"}, keys, None, "bad-boot-csv")
    yield Case("fallback-to-revoked", {**csv("other.efi,System,,\n"), "EFI/a/other.efi": program(3, grub=1)}, keys, None, "sbat-revoked")
    yield Case("fallback-to-forbidden", csv("other.efi,System,,\n"), [*keys, of_shim("MokListX", hash_of(program(3, None)))], None,
               "forbidden-hash")
    yield Case("fallback-to-mok", {**csv("other.efi,System,,\n"), "EFI/a/other.efi": program(3, STRANGER)},
               [*keys, of_shim("MokList", mirrored(STRANGER))], 3, "not-trusted", "A fallback entry that only shim admits")
    yield Case("fallback-without-csv", fallback, keys, None, "fallback-finds-nothing")
    yield Case("fallback-untrusted", {**csv("shimx64.efi,System,,\n"), "EFI/BOOT/fbx64.efi": shim.fallback}, keys, None, "not-signed")
    yield Case("fallback-then-denial", {**csv("shimx64.efi,System,,\n"), "EFI/a/grubx64.efi": program(2, None)}, keys, None, "not-signed")


def cases_with(shim: Shim) -> list[Case]:
    return [*firmware_cases(), *shim_key_cases(shim), *shim_level_cases(shim), *shim_path_cases(shim)]

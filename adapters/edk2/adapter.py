"""Puts pegate into EDK2 2022.11. README.md, beside this file, says what changes."""
import os
import struct
from dataclasses import dataclass, field
from pathlib import Path

from common.tree import Tree

from . import ovmf

SOURCE_PACKAGE = "edk2"
PACKAGES = ["acpica-tools", "g++", "gcc", "libc6-dev", "make", "nasm", "python3", "python3-distutils", "uuid-dev"]
PACKAGE = Path(__file__).parent / "PegatePkg"
BEYOND_THE_CORE = ["pegate_rule_id", "pegate_debug_next", "pegate_resource_next", "pegate_rva_read"]
PLATFORM = "OvmfPkg/OvmfPkgX64.dsc"
# How often the platform names each library class.
INSTANCES = {"PeCoffLib": 3, "PeCoffGetEntryPointLib": 3}
SILENT_REFUSALS = ["it is fixed at an address that is not free", "it is EFI byte code that cannot be interpreted"]
MAX_SIZE, MAX_ALIGNMENT = 512 << 20, 2 << 20  # as in PegateLib.h


@dataclass(frozen=True)
class Change:
    """In `source`, a header of PegatePkg/Include/Replacements stands where each function of `replaced` was."""
    source: str
    module: str  # its INF file, from the folder of `source`
    replaced: dict[str, str]
    removed: list[str] = field(default_factory=list)


CHANGES = [
    Change("MdeModulePkg/Core/Pei/Image/Image.c", "../PeiMain.inf", {"PeiImageRead": "PeiImageRead.h"}),
    Change("MdeModulePkg/Core/Dxe/Image/Image.c", "../DxeMain.inf", {"CoreReadImageFile": "CoreImageRead.h"}),
    Change("SecurityPkg/Library/DxeImageVerificationLib/DxeImageVerificationLib.c", "DxeImageVerificationLib.inf",
           {"HashPeImage": "Signatures.h", "DxeImageVerificationHandler": "Verification.h"},
           ["DxeImageVerificationLibImageRead", "HashPeImageByType"]),
    Change("SecurityPkg/VariableAuthenticated/SecureBootConfigDxe/SecureBootConfigImpl.c", "SecureBootConfigDxe.inf",
           {"LoadPeImage": "Enrolment.h"}, ["SecureBootConfigImageRead", "HashPeImage", "HashPeImageByType"]),
    Change("SecurityPkg/Library/DxeTpmMeasureBootLib/DxeTpmMeasureBootLib.c", "DxeTpmMeasureBootLib.inf",
           {"TcgMeasurePeImage": "MeasureTpm12.h"}),
    Change("SecurityPkg/Tcg/Tcg2Dxe/MeasureBootPeCoff.c", "Tcg2Dxe.inf", {"MeasurePeImageAndExtend": "MeasureTpm2.h"},
           ["Tcg2DxeImageRead"]),
    Change("OvmfPkg/IntelTdx/TdTcg2Dxe/MeasureBootPeCoff.c", "TdTcg2Dxe.inf", {"MeasurePeImageAndExtend": "MeasureTpm2.h"},
           ["Tcg2DxeImageRead"]),
]


def apply(tree: Tree, change: Change) -> None:
    tree.remove_functions(change.source, *change.removed)
    for function, header in change.replaced.items():
        tree.replace_function(change.source, function, f"#include <Replacements/{header}>")
    module = os.path.normpath(Path(change.source).parent / change.module)
    tree.substitute(module, r"^\[Packages\]$", r"\g<0>\n  PegatePkg/PegatePkg.dec")
    tree.substitute(module, r"^\[LibraryClasses\]$", r"\g<0>\n  PegateLib")


def put_in(tree: Tree) -> None:
    tree.add_core("PegatePkg/Core", *BEYOND_THE_CORE)
    for path in sorted(path for path in PACKAGE.rglob("*") if path.is_file()):
        tree.add(path.relative_to(PACKAGE.parent).as_posix(), path)
    for change in CHANGES:
        apply(tree, change)
    tree.append("MdePkg/MdeLibs.dsc.inc", "\n!include PegatePkg/PegateLibs.dsc.inc\n")
    for name, times in INSTANCES.items():
        tree.substitute(PLATFORM, rf"(?<= {name}\|).*", f"PegatePkg/Library/{name}/{name}.inf", times)


def build(work: Path) -> dict[str, Path]:
    return ovmf.build(work)


def own_refusal(file: bytes) -> str | None:
    """The file is one that `uefi` accepts, so its headers are whole."""
    if file.startswith(b"VZ"):
        machine, count, subsystem, stripped, base, *relocations = struct.unpack_from("<2xHBBH8xQII", file)
        ends = [rva + (size or raw) for size, rva, raw in (struct.unpack_from("<3I", file, 48 + 40 * index) for index in range(count))]
        size, alignment, base, is_fixed = max(ends, default=0) - (stripped - 40), 1, base + stripped - 40, not any(relocations)
    else:
        header = struct.unpack_from("<I", file, 60)[0] if file.startswith(b"MZ") else 0
        machine, flags, magic, base, alignment, size, subsystem = struct.unpack_from("<4xH16xHH22xQI20xI8xH", file, header)
        base, is_fixed = base >> 32 if magic == 0x10b else base, bool(flags & 1)
    reasons = {"its subsystem is not EFI": not 10 <= subsystem <= 13,
               "it needs more than 512 MiB": size > MAX_SIZE,
               "its alignment is above 2 MiB": alignment > MAX_ALIGNMENT,
               "it is EFI byte code that cannot be interpreted": machine == 0xebc and subsystem > 11,
               "it is fixed at an address that is not free": is_fixed and not ovmf.has_room_at(base, size, alignment)}
    return next((reason for reason, holds in reasons.items() if holds), None)

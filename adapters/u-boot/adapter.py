"""Puts pegate into U-Boot 2023.01."""
import os
import shutil
import struct
from pathlib import Path

from common.adapter import BuildFailed, run_quietly
from common.tree import Tree, UnexpectedTree, definitions_of
from lib.project import CORES

HERE = Path(__file__).parent
SOURCE_PACKAGE = "u-boot"
PACKAGES = ["bc", "bison", "device-tree-compiler", "flex", "gcc", "lib32gcc-12-dev", "libc6-dev", "libssl-dev", "make", "python3-libfdt",
            "python3-pkg-resources"]
SILENT_REFUSALS: list[str] = []
EFI_SUBSYSTEMS, RELOCS_STRIPPED, EFI_BYTE_CODE = range(10, 14), 1, 0xebc
MAX_SIZE, MAX_ALIGNMENT = 512 << 20, 2 << 20
# Kconfig drops an option whose conditions are not met, and says nothing.
REQUIRED_OPTIONS = ["CMD_BOOTEFI_SELFTEST", "EFI_SECURE_BOOT", "EFI_TCG2_PROTOCOL"]

FOLDER = "lib/efi_loader"
LOADER = f"{FOLDER}/efi_image_loader.c"
MAKEFILE_LINES = """
CFLAGS_pegate.o := -DPEGATE_PORT_HEADER='"port.h"'
obj-y += pegate/pegate.o pegate/image.o
"""


def replace_authentication(tree: Tree) -> None:
    """The second definition is for builds without Secure Boot. It reads no file, and stays."""
    spans = definitions_of("efi_image_authenticate", tree.read(LOADER))
    if len(spans) != 2:
        raise UnexpectedTree(f"{LOADER} defines efi_image_authenticate {len(spans)} times, and should twice")
    tree.splice(LOADER, *spans[0], '#include "pegate/authenticate.c"')


def put_in(tree: Tree) -> None:
    tree.add_core(f"{FOLDER}/pegate", "pegate_rule_id")
    for path in sorted(HERE.glob("*.[ch]")):
        tree.add(f"{FOLDER}/pegate/{path.name}", path)
    tree.remove_functions(LOADER, "efi_check_pe", "efi_image_parse", "cmp_pe_section", "efi_loader_relocate", "section_size")
    tree.replace_function(LOADER, "efi_load_pe", '#include "pegate/load.c"')
    replace_authentication(tree)
    tree.replace_function(f"{FOLDER}/efi_tcg2.c", "tcg2_measure_pe_image", '#include "pegate/measure.c"')
    tree.append(f"{FOLDER}/Makefile", MAKEFILE_LINES)


def configure(work: Path) -> None:
    options = (work / "configs/qemu-x86_64_defconfig").read_text() + (HERE / "qemu/options").read_text()
    (work / "configs/pegate_defconfig").write_text(options)
    shutil.copy2(HERE / "qemu/tpm.dtsi", work / "arch/x86/dts")
    run_quietly(work, "make", "pegate_defconfig")
    for name in REQUIRED_OPTIONS:
        if f"CONFIG_{name}=y" not in (work / ".config").read_text().splitlines():
            raise BuildFailed(f"U-Boot's configuration has lost CONFIG_{name}")


def build(work: Path) -> dict[str, Path]:
    configure(work)
    # binman runs the first python3 that it finds, and needs Debian's libfdt module.
    run_quietly(work, "make", f"-j{CORES}", "DTC=dtc", PATH=f"/usr/bin:{os.environ['PATH']}")
    return {"u-boot.rom": work / "u-boot.rom"}


def own_refusal(file: bytes) -> str | None:
    if file[:2] != b"MZ":
        return "not a PE file with a DOS header"
    machine, flags, alignment, size, subsystem = struct.unpack_from("<4xH16xH32xI20xI8xH", file, int.from_bytes(file[60:64], "little"))
    refusals = {"for another machine": machine == EFI_BYTE_CODE, "not an EFI subsystem": subsystem not in EFI_SUBSYSTEMS,
                "larger than 512 MiB": max(size, len(file)) > MAX_SIZE,
                "aligned to more than 2 MiB": alignment > MAX_ALIGNMENT, "relocations stripped": flags & RELOCS_STRIPPED}
    return next((words for words, applies in refusals.items() if applies), None)

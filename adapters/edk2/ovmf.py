"""Builds OVMF for x86-64 with Secure Boot and measured boot, and without the drivers that no trial needs."""
import os
import re
from pathlib import Path

from common.adapter import run_quietly

TOOLS = "VfrCompile GenFfs GenFv GenFw GenSec GenCrc32 LzmaCompress"
DEFINES = ["SECURE_BOOT_ENABLE=TRUE", "TPM2_ENABLE=TRUE", "NETWORK_ENABLE=FALSE"]
# A line that names one of these modules, with its block of settings if it has one.
LEFT_OUT = re.compile(r"(?m)^(?!.*\|.*\.inf).*/(?:VirtioNet|VirtioFsDxe|VirtioGpu|VirtioScsi|QemuRamfbDxe|[UEX]hciDxe|Usb\w+Dxe"
                      r"|NvmExpressDxe|UdfDxe|RamDiskDxe|DriverHealthManagerDxe|Tcg2ConfigDxe|EnrollDefaultKeys|\w+Dynamic\w*Command)"
                      r"\.inf(?:\s*\{[^}]*\})?")
NO_DEBUG_INFORMATION = "\n[BuildOptions]\n  GCC:*_*_*_CC_FLAGS = -g0\n"
FREE_MEMORY = [(0x1000, 0x87000), (0x100000, 0x800000), (0x1500000, 0x3b000000)]


def write_if_changed(path: Path, text: str) -> None:
    if not path.exists() or path.read_text() != text:
        path.write_text(text)


def write_lean_platform(package: Path) -> None:
    description, layout = (LEFT_OUT.sub("", (package / f"OvmfPkgX64.{kind}").read_text()) for kind in ("dsc", "fdf"))
    write_if_changed(package / "LeanX64.dsc", description.replace("OvmfPkgX64.fdf", "LeanX64.fdf") + NO_DEBUG_INFORMATION)
    write_if_changed(package / "LeanX64.fdf", layout)


def build(work: Path) -> dict[str, Path]:
    jobs = len(os.sched_getaffinity(0))
    # The tools run so briefly that optimising them would cost more than it saves.
    run_quietly(work, "make", f"-j{jobs}", "-C", "BaseTools/Source/C", "BUILD_OPTFLAGS=-O0", f"APPLICATIONS={TOOLS}")
    write_lean_platform(work / "OvmfPkg")
    options = " ".join(f"-D {define}" for define in DEFINES)
    run_quietly(work, "bash", "-c", f". ./edksetup.sh && build -n {jobs} -a X64 -t GCC5 -b RELEASE -p OvmfPkg/LeanX64.dsc {options}",
                WORKSPACE=str(work), EDK_TOOLS_PATH=str(work / "BaseTools"), CONF_PATH=str(work / "Conf"),
                PYTHON_COMMAND="/usr/bin/python3")
    return {name: work / "Build/OvmfX64/RELEASE_GCC5/FV" / name for name in ("OVMF.fd", "OVMF_CODE.fd", "OVMF_VARS.fd")}


def has_room_at(address: int, size: int, alignment: int) -> bool:
    """Whether this firmware has those pages free, in the machine of 1 GiB that the tests use."""
    return address % max(alignment, 4096) == 0 and any(start <= address and address + size <= end for start, end in FREE_MEMORY)

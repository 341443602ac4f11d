"""Puts pegate into shim 16.1, and builds shim as Debian's packaging does."""
import shlex
import subprocess
from pathlib import Path

from common.adapter import run_quietly
from common.tree import Tree
from shim.refusals import broken_rules

SOURCE_PACKAGE = "shim"
SILENT_REFUSALS: list[str] = []
PACKAGES = ["gcc", "make", "binutils", "dos2unix", "pesign", "efivar"]
HERE = Path(__file__).resolve().parent

# The functions that go, by file.
REMOVED = {
    "pe.c": ["generate_hash", "verify_sbat_section"],
    "pe-relocate.c": ["ImageAddress", "relocate_coff", "get_section_vma", "get_section_vma_by_name"],
    "verify.c": ["check_db_cert", "check_db_hash_in_ram", "check_db_hash", "verify_buffer_sbat"],
    "shim.c": ["check_section_helper", "load_cert_file"],
    "sbat.c": ["parse_sbat_section", "cleanup_sbat_section_entries", "verify_single_entry", "cleanup_sbat_var", "verify_sbat_helper",
               "verify_sbat", "parse_sbat_var_data", "parse_sbat_var"],
    "Cryptlib/Pk/CryptAuthenticode.c": ["AuthenticodeVerify"]}
# Each of these goes too, and an #include takes its place. What is included uses that file's static functions, or is used by them.
INSERTS = [("pe.c", "handle_image", "load.h"), ("pe-relocate.c", "read_header", "header.h"),
           ("verify.c", "check_db_cert_in_ram", "lists.h"), ("verify.c", "verify_buffer_authenticode", "verdict.h"),
           ("shim.c", "load_revocations_file", "data_files.h")]
TESTS_OF_REMOVED_CODE = [f"{kind}-{name}.c" for kind in ("test", "fuzz") for name in ("csv", "sbat", "pe-relocate")]


def put_in(tree: Tree) -> None:
    tree.add_core("pegate", "pegate_rule_id")
    for path in sorted(path for pattern in ("*.[ch]", "*.mk", "inserts/*.h") for path in HERE.glob(pattern)):
        tree.add(f"pegate/{path.relative_to(HERE)}", path)
    for file, names in REMOVED.items():
        tree.remove_functions(file, *names)
    for file, name, insert in INSERTS:
        tree.replace_function(file, name, f'#include "pegate/inserts/{insert}"')
    tree.delete("csv.c")
    for file in TESTS_OF_REMOVED_CODE:
        tree.delete(file, is_counted=False)
    objects = " ".join(["pegate.o", *sorted(f"{path.stem}.o" for path in HERE.glob("*.c"))])
    tree.substitute("Makefile", r"^(OBJS\s*=.*) csv\.o\b", rf"\1 {objects}")
    tree.append("Makefile", "\ninclude $(TOPDIR)/pegate/gate.mk\n")


def own_refusal(file: bytes) -> str | None:
    return next(broken_rules(file), None)


def debian_options(work: Path) -> list[str]:
    """Makes the vendor's dbx and SBAT rows by Debian's own rules, and returns the options that those give to make."""
    run_quietly(work, "make", "-f", "debian/rules", "dbx.esl", "data/sbat.debian.csv")
    return shlex.split(subprocess.check_output(["make", "-s", "-f", "debian/rules", "--eval", "options: ; @echo $(COMMON_OPTIONS)",
                                                "options"], cwd=work, text=True))


def build(work: Path, *more: str) -> dict[str, Path]:
    """`more` are further targets. No product holds debug information, so none is made."""
    # shim's Makefile never makes this archive again by itself.
    (work / "Cryptlib/libcryptlib.a").unlink(missing_ok=True)
    run_quietly(work, "make", "-j2", *debian_options(work), "OPTIMIZATIONS=-Os -g0", "shimx64.efi", *more)
    return {"shimx64.efi": work / "shimx64.efi"}

"""ARM64EC and ARM64X, against LLVM."""
import re
import struct
import subprocess

from command import DIRECTORIES, OPTIONAL, patched, record, samples, tools
from schema_test import validate


def readobj(*arguments):
    tools("llvm-readobj-19")
    return subprocess.check_output(["llvm-readobj-19", *arguments], text=True)


def test_import_libraries_define_what_llvm_says(tmp_path):
    tools("llvm-lib-19")
    (tmp_path / "t.def").write_text("LIBRARY t.dll\nEXPORTS\nfunc\n?cpp@@YAHXZ\nvariable DATA\n")
    for machine in ("arm64ec", "arm64", "x64"):
        subprocess.run(["llvm-lib-19", f"/machine:{machine}", "/def:t.def", "/out:t.lib"], cwd=tmp_path, check=True)
        members = record("dump", tmp_path / "t.lib")["members"]
        defined = [name for member in members for name in member.get("short_import", {}).get("defines", [])]
        assert defined == re.findall(r"(?m)^Symbol: (.*)", readobj(tmp_path / "t.lib")) != []


def test_dynamic_relocations_are_those_that_llvm_lists(tmp_path):
    entries = struct.pack("<HHIHHHHHH", 0xC010, 0x9020, 0x12345678, 0x2030, 3, 0xE040, 3, 0x4050, 0)
    (tmp_path / "x").write_bytes(patched((0x44, b"\x64\xaa"), (OPTIONAL + 68, b"\3"), (DIRECTORIES + 80, 0x2000, 320), (0x400, 320),
                                         (0x400 + 224, 0x200, 2), (0x600, 1, 40, 6, 0, 28, 0x1000, 28), (0x61C, entries)))
    # What llvm-readobj 22 lists for this file. Version 19 does not read the table.
    assert [(change["rva"], change["kind"], change["size"], change.get("value", change.get("delta")))
            for change in record("dump", tmp_path / "x")["dynamic_relocations"]] == [
        (0x1010, "zero_fill", 8, None), (0x1020, "value", 4, "0x12345678"), (0x1030, "delta", 4, 12), (0x1040, "delta", 4, -24),
        (0x1050, "zero_fill", 2, None)]
    validate("dump", tmp_path / "x")


def test_the_second_exception_table_is_where_llvm_says():
    (path,) = samples().glob("*/islzma-Arm64EC.dll")
    rva, size = (int(number, 0) for number in re.findall(r"ExtraRFETable(?:Size)?: (\w+)", readobj("--coff-load-config", path)))
    image = record("dump", path)
    (section,) = (section for section in image["sections"] if 0 <= rva - section["virtual_address"] < section["virtual_size"])
    start = section["pointer_to_raw_data"] + rva - section["virtual_address"]
    stored = list(struct.iter_unpack("<II", path.read_bytes()[start:start + size]))
    assert [(function["begin_address"], function["unwind_data"]) for function in image["hybrid_exceptions"]] == stored != []

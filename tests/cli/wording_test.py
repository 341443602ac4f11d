"""What the command says of files that are not what they seem."""
import bz2
import gzip
import lzma
import struct
import subprocess

import pytest
from command import DIRECTORIES, OPTIONAL, SAMPLE, SECTIONS, patched, record, run, samples, text, tools
from schema_test import validate

WINDOWS = patched((OPTIONAL + 68, b"\3"))
RES = struct.pack("<IIHHHH16x", 0, 32, 0xFFFF, 0, 0xFFFF, 0)


@pytest.mark.parametrize("data, words", [
    (gzip.compress(SAMPLE), "gunzip"), (bz2.compress(SAMPLE), "bunzip2"), (lzma.compress(SAMPLE), "unxz"),
    (lzma.compress(SAMPLE, lzma.FORMAT_ALONE), "unlzma"), (b"!<thin>\n", "thin archive"), (RES, ".res"),
    (b"\x27\x05\x19\x56" + bytes(60) + SAMPLE, "uImage; a PE image starts at offset 0x40"),
    (b"\x55\xaa\6\0\xf1\x0e\0\0" + bytes(48) + SAMPLE, "option ROM with an EFI driver; a PE image starts at offset 0x38"),
    (bytes(16) + b"\x78" * 24 + b"_FVH" + bytes(28) + SAMPLE, "firmware volume"), (b"\4\x0a\0\x10" + SAMPLE, "'tail -c +5'"),
    (b"\x14" * 56 + b"ARM\x64", "without the EFI stub"), (b"\7" + b"MZ" * 5000, "not a PE/COFF file")], ids=lambda value: str(value)[:12])
def test_a_wrapper_is_named(data, words):
    assert words in run("info", "-", data=data, status=1).stderr.decode()


def test_a_library_may_hold_bitcode_and_resources(tmp_path):
    members = [("a.bc/", b"BC\xc0\xde"), ("b.bc/", b"\xde\xc0\x17\x0b"), ("c.res/", RES)]
    (tmp_path / "x").write_bytes(b"!<arch>\n" + b"".join(f"{name:48}{len(data):<10}`\n".encode() + data for name, data in members))
    assert [member["kind"] for member in record("dump", tmp_path / "x")["members"]] == ["bitcode", "bitcode", "res"]
    assert record("info", tmp_path / "x")["bitcode"] == 2 and record("check", tmp_path / "x")["accepted"]
    validate("dump", tmp_path / "x")
    validate("info", tmp_path / "x")


@pytest.mark.parametrize("debug_type, is_date", [(2, True), (16, False)])
def test_a_reproducible_build_has_no_date(debug_type, is_date):
    data = patched((0x48, 0xD1940FD9), (DIRECTORIES + 48, 0x2000, 28), (0x400, 0, 0xD1940FD9, 0, debug_type, 0, 0, 0))
    assert ["2081" in text(command, "-", data=data) for command in ("info", "dump")] == [is_date] * 2


@pytest.mark.parametrize("flags, is_asked", [(0, True), (1, False)])
def test_il_is_not_asked_for_the_hardening_of_native_code(flags, is_asked):
    data = patched((DIRECTORIES + 112, 0x2000, 72), (0x400, 72, 0x50002, 0x2100, 32, flags), (0x500, b"BSJB" + bytes(28)), base=WINDOWS)
    hardening = record("info", "-", data=data)["hardening"]
    assert [key in hardening for key in ("cfg", "stack_cookie", "cet", "nx")] == [is_asked] * 3 + [True]


def test_a_compressed_kernel_is_located():
    data = patched((4, b"zimg"), (8, 0x400, 0x123), (24, b"zstd\0"))
    assert record("info", "-", data=data)["payload"].endswith("zstd-compressed: 0x123 bytes at offset 0x400")


def test_a_split_debug_file_is_recognised(tmp_path):
    tools("x86_64-w64-mingw32-gcc")
    subprocess.run("echo 'int main(){}' | x86_64-w64-mingw32-gcc -g -xc - -o m.exe && "
                   "x86_64-w64-mingw32-objcopy --only-keep-debug m.exe m.debug",
                   shell=True, cwd=tmp_path, check=True)
    assert ["split debug" in record("info", tmp_path / name)["kind"] for name in ("m.exe", "m.debug")] == [False, True]
    assert record("check", tmp_path / "m.debug", status=1)["split_debug_file"] and record("dump", tmp_path / "m.debug")["symbols"]


def test_a_long_file_name_in_a_gnu_bigobj_is_read(tmp_path):
    tools("x86_64-w64-mingw32-as")
    name = "a_name_that_is_longer_than_one_record.c"
    subprocess.run(["x86_64-w64-mingw32-as", "-mbig-obj", "-o", tmp_path / "x"], input=f'.file "{name}"\n', text=True, check=True)
    assert record("dump", tmp_path / "x")["symbols"][0]["aux"]["file_name"] == name


def test_nested_signatures_are_listed():
    tools("openssl")
    (path,) = samples().glob("*/64-pegoat-authenticode-nested.exe")
    (entry,) = record("dump", path)["certificates"]
    (nested,) = entry["nested"]
    parsed = subprocess.check_output(["openssl", "pkcs7", "-inform=der", "-print"],
                                     input=path.read_bytes()[nested["offset"]:][:nested["length"]])
    assert b"1.3.6.1.4.1.311.2.1.4" in parsed and record("info", path)["nested_signatures"] == 1


def test_a_section_name_is_no_link_in_sarif():
    data = patched((SECTIONS, b"[a](1){0"), (SECTIONS + 16, 0x201))
    assert r"(\\[a\\](1){{0)" in text("check", "--sarif", "--profile=spec", "-", data=data, status=1)

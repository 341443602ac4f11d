"""The directories in dump and info, pegate resource, and files whose tables share their data."""
import struct

import pytest
from command import DIRECTORIES, SAMPLE, SECTIONS, patched, record, run, samples, text

HIGH = 1 << 31
START = 0x2000


def with_data(data, *directories):
    """The sample with `data` as its .data section, and these (index, size) directories at its start."""
    entries = [(DIRECTORIES + 8 * index, START, size) for index, size in directories]
    return patched((0x46, b"\2\0"), (SECTIONS + 48, len(data), START, len(data)), *entries, base=SAMPLE[:0x400]) + data


def words(*values):
    return struct.pack(f"<{len(values)}I", *values)


def node(*entries):
    return words(0, 0, 0, len(entries) << 16) + b"".join(words(*entry) for entry in entries)


def shared_thunks(count=3000):
    table = START + 20 * (count + 1)
    return with_data(words(table, 0, 0, table, table) * count + bytes(20) + words(1, HIGH) * 8000 + bytes(8), (1, 20))


def shared_export_names(count=5000):
    names = START + 44
    header = words(0, 0, 0, 0, 1, 1, count, START + 40, names, names + 4 * count, 0x1000)
    return with_data(header + words(names + 6 * count) * count + bytes(2 * count) + b"\1" * 60000 + b"\0", (0, 40))


def shared_debug_paths(count=2000):
    return with_data(words(0, 0, 0, 2, 60000, START + 28 * count, 0) * count + b"RSDS" + b"\1" * 60000, (6, 28 * count))


def shared_resource_levels(count=2000):
    size = 16 + 8 * count
    return with_data(b"".join(node(*[(1, target)] * count) for target in (HIGH + size, HIGH + 2 * size, 3 * size)) + bytes(16), (2, 16))


def huge_counts():
    image = with_data(words(0x140, 0, 0, 0, 1, 0xFFFFFFFF, 0, START + 40) + bytes(2000), *((index, 0xFFFFFFFF) for index in range(16)))
    return patched((SECTIONS + 48, 0xF0000000), base=image)


def many_sections():
    """In descending order, and all with one long name."""
    table = b"".join(b"/4\0\0\0\0\0\0" + words(0x1000, 0x1000 * (70000 - i), 1, 1, 0, 0, 0xFFFFFFFF, 0xFFFFFFFF) for i in range(65535))
    image = patched((0x46, b"\xff\xff"), (0x4C, SECTIONS + len(table)), (DIRECTORIES, 0x100000, 40, 0x100000, 40), base=SAMPLE[:SECTIONS])
    return image + table + words(100004) + b"\1" * 100000


@pytest.mark.parametrize("build", [shared_thunks, shared_export_names, shared_debug_paths, shared_resource_levels, huge_counts,
                                   many_sections])
def test_shared_data_cannot_multiply_the_output(build):
    image = build()
    assert "work-limit" in [error["status"] for error in record("dump", "-", data=image, status=1)["errors"]]
    for command in (["dump"], ["dump", "--json"], ["info"], ["info", "--json"], ["check"], ["check", "--json", "--profile=spec"]):
        assert len(run(*command, "-", data=image, status=(0, 1)).stdout) < 200 * len(image)


def test_a_broken_directory_fails_alone_and_only_when_asked_for():
    image = patched((DIRECTORIES + 8, 0x9000, 20), (DIRECTORIES + 72, 0x2000, 40))
    answer = record("dump", "-", data=image, status=1)
    assert [(e["where"], e["status"], e["offset"]) for e in answer["errors"]] == [("imports", "unmapped", DIRECTORIES + 8)]
    assert answer["imports"] == [] and answer["tls"]["callbacks"] == []
    assert "errors" not in record("dump", "--only=tls", "-", data=image)


def one_resource(kind):
    name = "é😀".encode("utf-16le")
    tree = node((kind, HIGH + 24)) + node((HIGH + 88, HIGH + 48)) + node((1033, 72)) + words(START + 96, 5, 0, 0)
    return with_data(tree + b"\3\0" + name + b"<xml>", (2, 96))


def test_resource_writes_the_bytes_as_stored(tmp_path):
    for options in (["--type=24"], ["--type=manifest", "--name=é😀", "--language=0x409"]):
        assert run("resource", *options, "-o-", "-", data=one_resource(24)).stdout == b"<xml>"
    result = run("resource", "--type=icon", "-o", "out", "-", data=one_resource(24), cwd=tmp_path, status=1)
    assert b"no such resource" in result.stderr and list(tmp_path.iterdir()) == []
    assert record("dump", "-", data=one_resource(24))["resources"][0]["name"] == "é😀"


def test_info_has_dependencies_version_pdb_signature_and_hardening():
    demo = record("info", samples() / "pelite/Demo64.dll")
    assert demo["imports"] == ["KERNEL32.dll", "MSVCR120.dll"] and demo["pdb"].endswith("Demo.pdb") and not demo["has_signature"]
    assert record("info", samples() / "asmresolver/Win32Resources.HelloWorld.exe")["version"] == "1.0.0.0"
    guarded = record("info", samples() / "llvm/coff-load-config-x86.dll")["hardening"]
    assert guarded["cfg"] and guarded["safe_seh"] and guarded["stack_cookie"] and not guarded["cet"]
    assert record("info", samples() / "goblin/debug_directories-msvc.exe.bin")["hardening"]["cet"]
    shown = text("info", samples() / "inno/islzma-Arm64EC.dll")
    assert "ARM64EC" in shown and "present, not verified" in shown

"""pegate map and pegate checksum, against lld and pefile."""
import os
import resource
import shutil
import struct
import subprocess
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from command import DIRECTORIES, OPTIONAL, SAMPLE, SIZE_OF_IMAGE, debian_files, patched, record, records, run, samples, text, tools

SOURCE = """
int table[3] = { 1, 2, 3 };
int *pointers[] = { &table[0], &table[2] };
static int twice(int x) { return 2 * x + table[1]; }
int (*hook)(int) = twice;
__declspec(dllexport) int use(int i) { return hook(*pointers[i]) + table[i]; }
"""


def mapped(path, *options):
    return run("map", "-o", "-", *options, path).stdout


def plain_mapping(pe):
    """The sections of a pefile.PE, each in its place."""
    image = bytearray(pe.OPTIONAL_HEADER.SizeOfImage)
    for section in pe.sections:
        start, size = section.PointerToRawData, min(section.SizeOfRawData, section.Misc_VirtualSize or section.SizeOfRawData)
        image[section.VirtualAddress:section.VirtualAddress + size] = pe.__data__[start:start + size]
    return image


@pytest.mark.parametrize("target", ["i686", "x86_64", "aarch64", "thumbv7"])
def test_loading_elsewhere_equals_linking_there(tmp_path, target):
    tools("clang", "lld-link")
    pefile = pytest.importorskip("pefile")
    subprocess.run(["clang", f"--target={target}-unknown-windows", "-O1", "-c", "-xc", "-", "-o", "a.obj"],
                   input=SOURCE.encode(), cwd=tmp_path, check=True)
    bases = ["0x10000000", "0x7ffe12340000" if "64" in target else "0x6fab0000"]
    for base in bases:
        subprocess.run(["lld-link", "/dll", "/noentry", "/timestamp:1", f"/base:{base}", "a.obj", "/out:a.dll"], cwd=tmp_path, check=True)
        shutil.move(tmp_path / "a.dll", tmp_path / base)
    first, second = (plain_mapping(pefile.PE(tmp_path / base))[0x1000:] for base in bases)
    assert first != second
    assert mapped(tmp_path / bases[0], "--base", bases[1])[0x1000:] == second
    assert mapped(tmp_path / bases[1], "--base", bases[0])[0x1000:] == first


def test_debians_files_load_as_an_independent_mapping_has_them():
    pefile = pytest.importorskip("pefile")
    accepted = [answer["path"] for answer in records("check", *debian_files(), status=1) if answer["accepted"]]
    assert len(accepted) == len(debian_files()) - 1

    def differs(path):
        pe = pefile.PE(path, fast_load=True)
        expected = plain_mapping(pe)
        expected[:pe.OPTIONAL_HEADER.SizeOfHeaders] = pe.__data__[:pe.OPTIONAL_HEADER.SizeOfHeaders]
        return mapped(path) != expected

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        assert [path for path, wrong in zip(accepted, pool.map(differs, accepted)) if wrong] == []


def test_checksums_equal_pefiles():
    """pefile takes a minute over all the files, so the large ones are left to PEGATE_THOROUGH=1."""
    pefile = pytest.importorskip("pefile")
    paths = [path for path in debian_files() if os.path.getsize(path) < 200_000 or "PEGATE_THOROUGH" in os.environ]
    assert any(os.path.getsize(path) % 2 for path in paths)
    for answer in records("checksum", *paths):
        pe = pefile.PE(answer["path"], fast_load=True)
        assert (answer["stored"], answer["computed"]) == (pe.OPTIONAL_HEADER.CheckSum, pe.generate_checksum()), answer["path"]


def test_an_odd_last_byte_counts():
    even, odd = (record("checksum", "-", data=data)["computed"] for data in (SAMPLE, SAMPLE + b"\x07"))
    assert odd == even + 7 + 1
    assert "not set" in text("checksum", "-", data=SAMPLE)


def test_a_te_image_loads_as_edk2_loaded_it():
    folder = samples() / "goblin"
    assert mapped(folder / "test_image.te") == (folder / "test_image_loaded.bin").read_bytes()


def test_map_replaces_the_file_behind_a_link_and_keeps_its_mode(tmp_path):
    (tmp_path / "real").write_bytes(b"old")
    (tmp_path / "real").chmod(0o640)
    (tmp_path / "link").symlink_to("real")
    answer = record("map", "--base=0x5000", "-o", "link", "-", data=SAMPLE, cwd=tmp_path)
    assert (answer["size"], answer["entry_address"]) == (0x4000, "0x6000")
    assert (tmp_path / "link").is_symlink() and (tmp_path / "real").stat().st_mode & 0o777 == 0o640
    assert struct.unpack_from("<Q", (tmp_path / "real").read_bytes(), OPTIONAL + 24) == (0x5000,)


def small_files():
    resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))


@pytest.mark.parametrize("data, options, status, words, setup", [
    (patched((OPTIONAL + 16, 0x4000)), [], 1, "[entry-outside-image]", None),
    (patched((SIZE_OF_IMAGE, 0x40001000)), [], 1, "--max-size", None),
    (SAMPLE, ["--max-size", "15K"], 1, "above the limit of 0x3c00", None),
    (SAMPLE, ["--base", "1"], 1, "SectionAlignment", None),
    (SAMPLE, ["--base", "-1"], 2, "not an address", None),
    (SAMPLE, ["--max-size", "1X"], 2, "not a size", None),
    (SAMPLE, ["-o", "gone/out"], 2, "cannot write gone/out", None),
    (SAMPLE, ["-o", "/dev/full"], 2, "No space left", None),
    (SAMPLE, [], 2, "too large", small_files)], ids=lambda value: value if isinstance(value, str) else "")
def test_a_failed_map_leaves_the_old_output_and_nothing_else(tmp_path, data, options, status, words, setup):
    (tmp_path / "out").write_bytes(b"old")
    result = run("map", "-o", "out", *options, "-", data=data, cwd=tmp_path, status=status, preexec_fn=setup)
    assert words in result.stderr.decode()
    assert [(path.name, path.read_bytes()) for path in Path(tmp_path).iterdir()] == [("out", b"old")]


def test_max_size_admits_an_image_of_exactly_that_size():
    assert len(run("map", "--max-size=16K", "-o-", "-", data=SAMPLE).stdout) == 0x4000


def test_dump_keeps_the_relocations_before_a_fault():
    image = patched((DIRECTORIES + 40, 0x3000, 20), (0x800, 0x2000, 12, 0xA008, 0x2000, 4))
    answer = record("dump", "-", data=image, status=1)
    assert answer["base_relocations"] == [{"rva": 0x2008, "type": 10}]
    assert [(e["where"], e["status"], e["offset"]) for e in answer["errors"]] == [("base_relocations", "relocation-block", 0x810)]

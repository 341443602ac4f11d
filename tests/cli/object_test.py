"""Objects and archives, against llvm-readobj and llvm-ar."""
import os
import re
import subprocess
from pathlib import Path

import pytest
from command import record, records, run, samples, text, tools

SOURCE = """
extern int a_rather_long_external_name(const char *);
__attribute__((weak)) int weak_default(void) { return 1; }
__attribute__((selectany)) int shared_value = 5;
static int zeros[100];
int (*table[])(void) = { weak_default };
int use(int i) { return a_rather_long_external_name("text") + zeros[i]++ + shared_value + table[i](); }
"""
COMPILERS = [["clang", f"--target={target}-unknown-windows"] for target in ("i686", "x86_64", "aarch64", "thumbv7")] + [
    [f"{target}-w64-mingw32-gcc", *options] for target in ("i686", "x86_64") for options in ([], ["-Wa,-mbig-obj"])]
SECTION_FIELDS = {"VirtualSize": "virtual_size", "VirtualAddress": "virtual_address", "RawDataSize": "size_of_raw_data",
                  "PointerToRawData": "pointer_to_raw_data", "PointerToRelocations": "pointer_to_relocations"}


def readobj(path, *options):
    return subprocess.check_output(["llvm-readobj", *options, path], text=True)


def numbers(listing, label):
    """Each value of a field, which llvm-readobj prints as 'Label: 1' or 'Label: name (1)'."""
    return [int(number, 0) for number in re.findall(rf"(?m)^ +{label}:? .*?(-?\b(?:0x[0-9A-F]+|\d+))\)?$", listing)]


@pytest.mark.parametrize("compiler", COMPILERS, ids=" ".join)
def test_sections_symbols_and_relocations_equal_llvm_readobjs(tmp_path, compiler):
    tools(compiler[0], "llvm-readobj")
    path = tmp_path / "a.obj"
    subprocess.run([*compiler, "-O1", "-g", "-ffunction-sections", "-c", "-xc", "-", "-o", path], input=SOURCE.encode(), check=True)
    dump = record("dump", path)
    assert dump["format"] == ("bigobj" if "-Wa,-mbig-obj" in compiler else "coff") and record("check", path)["profile"] == "spec"

    sections = readobj(path, "--sections")
    assert [section["name"] for section in dump["sections"]] == re.findall(r"Name: (.*) \(", sections)
    for label, key in {**SECTION_FIELDS, "Characteristics": "characteristics"}.items():
        assert [section[key] for section in dump["sections"]] == numbers(sections, label), key

    listing = readobj(path, "--relocations", "--expand-relocs")
    relocations = [relocation for section in dump["sections"] for relocation in section["relocations"]]
    for label, key in {"Offset": "virtual_address", "SymbolIndex": "symbol_table_index", "Type": "type"}.items():
        assert [relocation[key] for relocation in relocations] == numbers(listing, label) != [], key
    type_names = re.findall(r"(?m)^ +0x\w+ +\d+ +0x\w+ (\w+)$", text("dump", "--only=sections", path))
    assert type_names == re.findall(r"Type: IMAGE_REL_[A-Z0-9]+_(\w+)", listing)

    symbols = readobj(path, "--symbols")
    assert [symbol["name"] for symbol in dump["symbols"]] == re.findall(r"(?m)^    Name: (.*)", symbols)
    for label, key in {"Value": "value", "Section": "section_number", "StorageClass": "storage_class"}.items():
        assert [symbol[key] for symbol in dump["symbols"]] == numbers(symbols, label), key
    aux = [symbol["aux"] for symbol in dump["symbols"] if "aux" in symbol]
    for kind, label, key in [("section", "Length", "length"), ("section", "Checksum", "check_sum"), ("section", "Selection", "selection"),
                             ("section", "Number", "associated_section"), ("weak_external", "Linked", "symbol_index")]:
        assert [record[key] for record in aux if record["kind"] == kind] == numbers(symbols, label), key


def test_every_sample_object_and_archive_reads():
    rows = [line.split("|") for line in (samples() / "README.md").read_text().splitlines() if line.startswith("| `")]
    formats = {next(samples().glob("*/" + row[1].strip(" `"))): row[3].strip() for row in rows}
    assert [answer["format"] for answer in records("dump", "--only=format", *formats)] == list(formats.values())
    objects = [path for path, kind in formats.items() if kind in ("coff", "bigobj", "import", "archive")]
    for command in ("dump", "info", "check"):
        run(command, *objects, stdout=subprocess.DEVNULL)
    assert all("not readable" in text(command, samples() / "lld/cl-gl.obj") for command in ("info", "dump"))
    assert b"linked" in run("map", "-o-", objects[0], status=1).stderr


def test_mingws_libraries_read_with_llvm_ars_members():
    tools("llvm-ar")
    paths = sorted(path for path in Path("/usr/x86_64-w64-mingw32/lib").glob("*") if path.suffix in (".a", ".o"))
    if not paths:
        pytest.skip("mingw-w64-x86-64-dev is not installed")
    run("dump", "--json", *paths, stdout=subprocess.DEVNULL)
    for answer in records("dump", "--only=members", *paths[::1 if "PEGATE_THOROUGH" in os.environ else 8]):
        if "members" in answer:
            listed = subprocess.check_output(["llvm-ar", "t", answer["path"]], text=True).splitlines()
            assert [member["name"] for member in answer["members"]] == listed


def test_a_members_faults_name_it_and_point_into_the_archive():
    def member(name, data):
        return b"%-48s%-10d`\n%s" % (name, len(data), data)
    cut = b"\x64\x86" + bytes(6) + b"\x14\0\0\0\1" + bytes(7)
    answer = record("check", "-", data=b"!<arch>\n" + member(b"a.o/", cut) + member(b"b.txt/", b"hi"), status=1)
    assert [(f["rule"], f["offset"], f["message"][:11]) for f in answer["findings"]] == [("object-symbols-truncated", 76, "member a.o:")]
    assert answer["errors"][0]["message"] == "member b.txt: not a PE/COFF file" and not answer["accepted"]

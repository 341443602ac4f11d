"""What check, loaders and section tell someone who builds kernel images and other boot files."""
import gzip
import struct

import pytest
from command import patched, record, run, text
from lib.efi_programs import PAGE, PE_HEADER, SECTOR, efi_file, marker, rounded, sbat_rows, with_fields

DIRECTORIES, SECTIONS = PE_HEADER + 24 + 112, PE_HEADER + 24 + 240
UEFI = ["uefi", "uefi-nx"]
LOADERS = ["edk2", "shim", "u-boot"]
ARM64, I386 = 0xaa64, 0x14c
# As in Linux, its code fills its raw data, and it says that it can fetch an initrd.
KERNEL = with_fields(efi_file({".text": b"\xc3" * SECTOR}), image_version=1)


def image(*sections, stub=None):
    """Each section is a name and its bytes. Names may repeat. `stub` is a version of systemd's."""
    magic = [(".sdmagic", f"#### LoaderInfo: systemd-stub {stub} ####\0".encode())] if stub else []
    sections = [*magic, *sections]
    file = marker(1, {str(number): data for number, (_, data) in enumerate(sections)})
    return patched(*((SECTIONS + 40 * number, name.encode().ljust(8, b"\0")) for number, (name, _) in enumerate(sections, 1)), base=file)


def with_size_in_memory(file, size):
    """As ukify 257 writes the last section, which here is the second."""
    return patched((SECTIONS + 40 + 8, size), (PE_HEADER + 80, 2 * PAGE + rounded(size, PAGE)), base=file)


def with_signature(file):
    """Nothing here verifies it: 9 bytes of DER, which leave the file's size off a sector's."""
    table = struct.pack("<IHH", 17, 0x200, 2) + b"\x30\x07" + b"\1" * 7 + bytes(7)
    return patched((DIRECTORIES + 4 * 8, len(file), len(table)), base=file) + table


def with_directory(index, table, size=None):
    return patched((DIRECTORIES + 8 * index, 2 * PAGE, size or len(table)), base=marker(1, {".rdata": table}))


def importing(directory, thunk):
    """One descriptor, its list at 0x80, and the names at 0x90."""
    names, dll = 2 * PAGE + 0x80, 2 * PAGE + 0x99
    descriptor = struct.pack("<5I", *((names, 0, 0, dll, names) if directory == 1 else (1, dll, 0, names, names)))
    return with_directory(directory, descriptor.ljust(0x80, b"\0") + struct.pack("<2Q", thunk, 0) + b"\0\0memcpy\0msvcrt.dll\0", 64)


def with_sbat(rows):
    return image((".sbat", rows))


def warnings_of(file, profile="uefi"):
    return record("check", "--profile", profile, "-", data=file)["findings"]


PROFILE, BY_NAME = (".profile", b"ID=a\n"), 2 * PAGE + 0x90
ONE_FIXUP = struct.pack("<3I", PAGE, 12, 0xa008).ljust(SECTOR, b"\0")
RELOCATED = patched((DIRECTORIES + 5 * 8, 2 * PAGE, 12),
                    base=with_fields(efi_file({".text": bytes(SECTOR), ".reloc": ONE_FIXUP}), image_version=1))
ROWS = sbat_rows(grub=3)

# A file, its one warning, words of that warning, and the loaders' profiles that give it too.
FAULTS = {
    "cut in a section": (image((".linux", KERNEL[:-1])), "kernel-truncated", "cut short", LOADERS),
    "cut in the headers": (image((".linux", KERNEL[:100])), "kernel-truncated", "cut short", LOADERS),
    "cut in the signature": (image((".linux", with_signature(KERNEL)[:-1])), "kernel-truncated", "cut short", LOADERS),
    "cut and padded": (with_size_in_memory(image((".linux", KERNEL[:-SECTOR])), 2 * PAGE), "kernel-truncated", "cut short", LOADERS),
    "empty kernel": (patched((SECTIONS + 40 + 16, 0), base=image((".linux", b"x"))[:-SECTOR]), "kernel-truncated", "is 0x0", LOADERS),
    "compressed": (image((".linux", gzip.compress(KERNEL))), "kernel-not-pe", "gzip", LOADERS),
    "no EFI stub": (image((".linux", bytes(56) + b"ARM\x64" + bytes(4))), "kernel-not-pe", "EFI", LOADERS),
    "for Arm": (image((".linux", with_fields(KERNEL, machine=ARM64))), "kernel-machine", "for ARM64 and the stub for AMD64", LOADERS),
    "for 32-bit x86": (image((".linux", with_fields(KERNEL, machine=I386))), "kernel-machine", "for I386", LOADERS),
    "no entry point": (image((".linux", with_fields(KERNEL, entry_point=0))), "kernel-rejected", "entry-missing", LOADERS),
    "for Windows": (image((".linux", with_fields(KERNEL, subsystem=3))), "kernel-rejected", "subsystem-not-efi", LOADERS),
    "cut in the last profile": (image((".linux", KERNEL), PROFILE, PROFILE, (".linux", KERNEL), PROFILE, (".linux", KERNEL[:-1])),
                                "kernel-truncated", "section 6", LOADERS),
    "profile without a kernel": (image(PROFILE, (".linux", KERNEL), PROFILE), "kernel-missing", "section 3", LOADERS),
    "initrd without a kernel": (image((".initrd", b"x"), stub="252.39"), "kernel-missing", "no kernel", LOADERS),
    "version 0": (image((".linux", with_fields(KERNEL, image_version=0)), stub="252.39"), "kernel-image-version", "252 and later", LOADERS),
    "relocations": (image((".linux", RELOCATED), stub="258~rc1"), "kernel-relocations", "258 and later", LOADERS),
    "padded code": (image((".linux", with_fields(marker(1), image_version=1)), stub="262-1"), "kernel-raw-size", "258 and later", LOADERS),

    "rows after a NUL": (with_sbat(ROWS + b"\0linux,1,a,b,c,d\n"), "sbat-after-nul", '"linux,1,a,b,c,d"', ["shim"]),
    "rows after padding": (with_sbat(ROWS.ljust(SECTOR, b"\0") + b"\nlinux,1,a,b,c,d\n"), "sbat-after-nul", '"linux,1', ["shim"]),
    "no rows before the NUL": (with_sbat(b"\0" + ROWS), "sbat-after-nul", '"sbat,1', ["shim"]),
    "no generation": (with_sbat(ROWS + b"linux,Vendor,linux,6.1,1,url\n"), "sbat-generation", '"linux,Vendor', ["shim"]),
    "a version for a generation": (with_sbat(ROWS + b"linux,6.1,a,b,c,d\n"), "sbat-generation", "is 0x6", ["shim"]),
    "a date for a generation": (with_sbat(ROWS + b"linux,20240101,a,b,c,d\n"), "sbat-generation", "65535", ["shim"]),
    "comma in a field": (with_sbat(ROWS + b"linux,1,Vendor, Inc.,b,c,d\n"), "sbat-columns", "is 0x7", ["shim"]),
    "no line break": (with_sbat(ROWS[:-1] + b"linux,1,a,b,c,d\n"), "sbat-columns", "is 0xb", ["shim"]),
    "indented": (with_sbat(ROWS + b"  linux,1,a,b,c,d\n"), "sbat-component", '"  linux', ["shim"]),
    "byte order mark between rows": (with_sbat(ROWS + b"\xef\xbb\xbflinux,1,a,b,c,d\n"), "sbat-component", "ASCII", ["shim"]),
    "new generation appended": (with_sbat(ROWS + b"grub,4,a,b,c,d\n"), "sbat-repeated", '"grub,4', ["shim"]),

    "import": (importing(1, BY_NAME), "efi-imports", "memcpy from msvcrt.dll", LOADERS),
    "import by ordinal": (importing(1, 1 << 63 | 7), "efi-imports", "ordinal 7 from msvcrt.dll", LOADERS),
    "delay import": (importing(13, BY_NAME), "efi-imports", "memcpy from msvcrt.dll", LOADERS),
    "import in a driver": (with_fields(importing(1, BY_NAME), subsystem=11), "efi-imports", "memcpy", LOADERS),
    "thread-local storage": (with_directory(9, bytes(40)), "efi-tls", "thread-local", LOADERS),
    ".NET": (with_directory(14, bytes(72)), "efi-managed", ".NET", LOADERS),

    "data flagged as code": (patched((SECTIONS + 76, 0xc0000060), base=image((".data", b"x"))), "edk2-code-writable", "(0x20)", ["edk2"]),
    "code flagged as data": (patched((SECTIONS + 36, 0x60000040), base=marker(1)), "edk2-code-flag", "2024.05", ["edk2"]),
    "debug flags cut off": (with_directory(6, struct.pack("<12x4I", 20, 4, 0, 0x10000)), "edk2-debug-flags", "2023.05", ["edk2"]),
    "ImageBase off a page": (patched((PE_HEADER + 48, 0x200), base=marker(1)), "nx-image-base", "0x1000", []),
}

SOUND = {
    "kernel": image((".linux", KERNEL), stub="262-1"),
    "signed kernel": image((".linux", with_signature(KERNEL)), stub="262-1"),
    "padded signed kernel": with_size_in_memory(image((".linux", with_signature(KERNEL))), 2 * PAGE),
    "profiles that share a kernel": image((".linux", KERNEL), PROFILE, (".cmdline", b"a"), PROFILE, (".cmdline", b"b")),
    "a kernel in each profile": image(PROFILE, (".linux", KERNEL), PROFILE, (".linux", KERNEL)),
    "relocations for an older stub": image((".linux", RELOCATED), stub="257.13"),
    "any EFI program for another stub": image((".linux", with_fields(RELOCATED, image_version=0))),
    "bare stub": image(stub="262-1"),
    "add-on": image((".cmdline", b"quiet"), (".initrd", b"x")),
    "rows and padding": with_sbat(ROWS + bytes(SECTOR)),
    "rows from Windows": with_sbat(b"\xef\xbb\xbf" + ROWS.replace(b"\n", b"\r\n")),
    "the same rows twice": with_sbat(ROWS + ROWS),
    "empty import table": with_directory(1, bytes(20)),
}


@pytest.mark.parametrize("name", FAULTS)
def test_a_fault_gets_one_warning_with_its_fix(name):
    file, rule, words, loaders = FAULTS[name]
    warning_profiles = [*UEFI, *loaders] if loaders else ["uefi-nx"]
    for profile in UEFI + LOADERS:
        found = [(finding["rule"], words in finding["message"]) for finding in warnings_of(file, profile)]
        assert found == [(rule, True)] * (profile in warning_profiles), profile
    fix = record("explain", rule)["fix"]
    assert f"note: {fix}" in text("check", "--strict", *([] if loaders else ["--profile=uefi-nx"]), "-", data=file, status=1)
    if loaders:
        said = " ".join(text("loaders", "-", data=file).split())
        assert f"Warning [{rule}" in said and fix in said and " ".join(words.split()) in said


@pytest.mark.parametrize("name", SOUND)
def test_a_sound_file_gets_none(name):
    assert [warnings_of(SOUND[name], profile) for profile in UEFI + LOADERS] == [[]] * 5


def test_a_32_bit_stub_may_carry_a_64_bit_kernel():
    rules = [finding["rule"] for finding in warnings_of(with_fields(image((".linux", KERNEL)), machine=I386))]
    assert not any(rule.startswith("kernel-") for rule in rules)


def test_a_row_is_quoted_as_text_and_not_as_commands_for_the_terminal():
    file = with_sbat(ROWS + b"\x1b[2J\xff,1,a,b,c,d\n")
    for arguments in (["check"], ["check", "--json"], ["check", "--sarif"], ["loaders"]):
        said = text(*arguments, "-", data=file)
        assert "[2J" in said and "\x1b" not in said


@pytest.mark.parametrize("kernel, size_in_memory", [
    (KERNEL, None), (with_signature(KERNEL), None), (KERNEL + bytes(5), None), (KERNEL + b"crc!", None), (b"no kernel\0\0", None),
    (KERNEL, 2 * PAGE), (with_signature(KERNEL), 2 * PAGE), (with_signature(KERNEL), len(KERNEL) + SECTOR),
    (efi_file({".text": b"\xc3"}), 2 * PAGE)], ids=range(9))
def test_section_gives_the_kernel_back_as_it_was(kernel, size_in_memory):
    file = image((".linux", kernel))
    file = with_size_in_memory(file, size_in_memory) if size_in_memory else file
    assert run("section", "--name=.linux", "-o-", "-", data=file).stdout == kernel


@pytest.mark.parametrize("kernel", [KERNEL, with_signature(KERNEL)], ids=["unsigned", "signed"])
def test_section_drops_zeros_that_fill_the_kernel_to_its_size_in_memory(kernel):
    assert run("section", "--name=.linux", "-o-", "-", data=image((".linux", kernel.ljust(2 * PAGE, b"\0")))).stdout == kernel


def test_section_hides_nothing_that_follows_a_signature_and_cuts_no_other_section():
    followed, padded = with_signature(KERNEL) + bytes(8) + b"x", with_signature(KERNEL) + bytes(8)
    assert run("section", "--name=.linux", "-o-", "-", data=image((".linux", followed))).stdout == followed
    assert run("section", "--name=.initrd", "-o-", "-", data=image((".initrd", padded))).stdout == padded


def test_the_signature_of_a_padded_kernel_still_verifies(tmp_path):
    pytest.importorskip("cryptography")
    from lib.authenticode import Key, Signing, signed

    key = Key("signer")
    (tmp_path / "db").write_bytes(key.der)
    file = with_size_in_memory(image((".linux", signed(KERNEL, Signing(key)))), 2 * PAGE)
    run("verify", "--db", tmp_path / "db", "-", data=run("section", "--name=.linux", "-o-", "-", data=file).stdout)


def test_shim_alone_loads_a_section_alignment_of_0():
    file = with_fields(marker(1), section_alignment=0)
    assert warnings_of(file, "shim") == []
    said = text("loaders", "-", data=file, status=1)
    assert "shim     loads it\n" in said and "EDK2 and U-Boot cannot load it safely [section-alignment-power" in said
    assert "No loader can load it safely" in text("loaders", "-", data=with_fields(file, section_alignment=3), status=1)


def test_shim_may_leave_out_the_sections_of_linux_that_nothing_reads():
    discardable = [(SECTIONS + 40 * index + 36, 0x42000040) for index in (1, 2)]
    other = patched(*discardable, base=image((".setup", b"x"), (".compat", b"x")))
    assert warnings_of(patched((0x202, b"HdrS"), base=other), "shim") == []
    assert "shim-discardable" in text("check", "--profile=shim", "-", data=other, status=1)

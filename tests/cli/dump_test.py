"""pegate dump and pegate info."""
import os

from command import OPTIONAL, SAMPLE, SECTIONS, patched, record, text


def test_json_has_integers_and_strings_for_wide_fields():
    answer = record("dump", "-", data=SAMPLE)
    assert (answer["format"], answer["dos_header"]["e_lfanew"], answer["file_header"]["machine"]) == ("pe32+", 0x40, 0x8664)
    assert answer["optional_header"]["image_base"] == "0x400000" and "base_of_data" not in answer["optional_header"]
    assert [section["name"] for section in answer["sections"]] == [".text", ".data", ".reloc"]
    assert len(answer["data_directories"]) == 16 and "errors" not in answer


def test_only_gives_the_keys_asked_for():
    assert list(record("dump", "--only", "sections,format", "-", data=SAMPLE)) == ["path", "format", "sections"]


def test_help_lists_keys_that_only_takes():
    keys = text("dump", "--help").split("Keys:")[1].split("Options:")[0].split()
    assert record("dump", "--only", ",".join(keys), "-", data=SAMPLE) == record("dump", "-", data=SAMPLE)


def test_text_names_flags_and_gives_utc():
    shown = text("dump", "-", data=patched((0x48, 86400)), env={**os.environ, "TZ": "JST-9"})
    for words in ("1970-01-02 00:00:00 UTC", "EXECUTABLE_IMAGE LARGE_ADDRESS_AWARE", "0x8664 AMD64", "MEM_EXECUTE"):
        assert words in shown


def test_info_shows_permissions_layout_and_hardening():
    shown = text("info", "-", data=SAMPLE)
    assert "EFI application (pe32+, AMD64)" in shown and "r-x" in shown and ".....#.............." in shown
    weak = patched((OPTIONAL + 68, 3), (SECTIONS + 36, 0xE0000020))
    assert not any(record("info", "-", data=weak)["hardening"].values())


def test_info_fits_a_screen_however_many_sections_there_are():
    lines = text("info", "-", data=patched((0x46, b"\xe8\x03"), base=SAMPLE[:0x200]) + bytes(40000)).splitlines()
    assert len(lines) <= 40 and max(map(len, lines)) <= 80

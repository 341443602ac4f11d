"""pegate boot. scripts/differential-boot boots the cases of machine_cases.py, and confirms what they expect."""
import hashlib
import os
import struct
from dataclasses import replace
from pathlib import Path

import pytest
from command import ROOT, debian_files, record, run, text
from schema_test import validate
from verify_test import in_scratch  # noqa: F401

from lib.authenticode import Key, certificates, signature_list
from lib.efi_programs import efi_file, marker, with_fields
from lib.machine_cases import (GRUB, OWNER, REMOVABLE, STRANGER, Case, behind, by, cases_with, entry, file_node, hash_of, level, mirrored,
                               model_shim, numbers, of_shim, program)
from lib.secure_boot_rounds import GLOBAL_GUID
from lib.variable_store import RUNTIME, Variable, empty_store, secure_boot_keys, with_variables

VENDOR = Key("vendor")
SHIM = model_shim(VENDOR)
CASES = {case.name: case for case in cases_with(SHIM)}
MIRROR = 6
KERNEL = marker(2)[:0x202] + b"HdrS" + marker(2)[0x206:]


def write(files, folder="."):
    for name, data in files.items():
        Path(folder, name).parent.mkdir(parents=True, exist_ok=True)
        Path(folder, name).write_bytes(data)


def as_store(case):
    write({**{f"esp/{name}": data for name, data in case.files.items()}, "store": with_variables(empty_store(), case.variables)})
    return ["boot", "--machine=x64", "--efivars=store", "esp"]


def as_folder(case, *more):
    write(case.files, "esp")
    write({f"{each.name}-{each.vendor}": struct.pack("<I", each.attributes) + each.value for each in [*case.variables, *more]}, "vars")
    return ["boot", "--machine=x64", "--efivars=vars", "esp"]


def last_stage(command, boots, *more):
    answer = record(*command, *more, status=int(not boots))
    assert answer["boots"] == boots
    return answer["stages"][-1]


def stops(command, cause):
    result = run(*command, status=2)
    assert result.stdout == b"" and cause in result.stderr.decode()


@pytest.mark.parametrize("case", CASES.values(), ids=CASES)
def test_a_whole_machine(case):
    stage = last_stage(as_store(case), case.is_answered_yes)
    assert stage["code"] == case.code and (stage["passes"] or stage["remedy"])
    if case.is_answered_yes:
        assert marker(case.runs)[0x400:0x405] in Path(stage["file"]).read_bytes()


def test_the_json_has_its_schema_and_the_fingerprints():
    command = as_store(behind(SHIM, "", 1, "", second=program(1, VENDOR)))
    validate(*command)
    first, _, second = record(*command)["stages"]
    assert first["admitted_by"]["fingerprint"] == first["signers"][0]["fingerprint"] == hashlib.sha256(OWNER.der).hexdigest()
    assert (second["judge"], second["admitted_by"]["fingerprint"]) == ("shim", hashlib.sha256(VENDOR.der).hexdigest())


def test_the_manual_has_every_code():
    manual = (ROOT / "docs/secure-boot.md").read_text()
    codes = [line.split('"')[1] for line in (ROOT / "src/cli/trust/reasons.def").read_text().splitlines() if line.startswith("REASON")]
    assert len(codes) > 20 and [code for code in codes if f"`{code}`" not in manual] == []


def test_the_text_has_a_line_for_each_stage_and_shows_names_as_text():
    hostile = replace(entry(0x1a, "", attributes=0), value=struct.pack("<IH", 0, 4) + "\x1b[2J\0".encode("utf-16-le") + b"\x7f\xff\4\0")
    lines = text(*as_store(Case("", {REMOVABLE: program(1, None)}, [*secure_boot_keys(OWNER), hostile, numbers("BootOrder", 0x1a)], None,
                                "")),
                 status=1).splitlines()
    assert [line.split("[")[-1] for line in lines if line.endswith("]")] == ["entry-inactive]", "not-signed]"]
    assert "\x1b" not in "".join(lines) and lines[-1] == "esp: does not boot on x64, with Secure Boot on"


@pytest.mark.parametrize("option, update, stage", [
    ("dbx", hash_of(SHIM.shim), "first-stage"), ("dbx", hash_of(program(1, None)), "second-stage"), ("level", level("shim,5"), "shim"),
    ("level", level("trial,51", 2020), "second-stage")], ids=["shim", "second", "level-of-shim", "old-level"])
def test_an_update_names_the_stage_that_it_breaks(option, update, stage):
    command = as_store(CASES["shim"])
    write({"update": update})
    broken = last_stage(command, False, f"--{option}=update")
    assert (broken["stage"], broken["broken_by_update"]) == (stage, True)
    assert not last_stage(as_store(CASES["mokx"]), False)["broken_by_update"]


def test_a_db_update_admits():
    write({"update": certificates(STRANGER)})
    assert last_stage(as_store(CASES["stranger"]), True, "--db=update")["admitted_by"]["source"] == "update"


def test_a_level_may_be_a_shim_or_its_section():
    write({"new": SHIM.shim, "old": program(1, grub=4), "plain": program(1)})
    run("section", "--name=.sbatlevel", "-o", "section", "new")
    for source in ("new", "section"):
        assert record("sbat", f"--level={source}", "old", status=1)["revoked"] and not record("sbat", f"--level={source}",
                                                                                              "plain")["revoked"]
    stops(["sbat", "--level=plain", "old"], "no .sbatlevel")


@pytest.mark.parametrize("mirror, boots", [
    (mirrored(STRANGER), False), (mirrored(OWNER, STRANGER), True),
    (b"".join(signature_list("x509", key.der, owner=b"v" * 16) for key in (OWNER, STRANGER)), False)], ids=["own", "enrolled", "own-db"])
def test_the_running_shims_keys_are_not_another_shims(mirror, boots):
    command = as_folder(CASES["second-stage-untrusted"], of_shim("MokListRT", mirror, MIRROR))
    assert ("mok-mirror" in [each["code"] for each in record(*command, status=int(not boots))["unknown"]]) != boots
    run("verify", "--efivars=vars", f"--shim=esp/{REMOVABLE}", f"esp/{GRUB}", status=int(not boots))


def test_mok_variables_adds_to_efivars():
    command = [*as_folder(CASES["second-stage-untrusted"]), "--efivars=mok"]
    write({"MokListRT": mirrored(VENDOR, STRANGER), "MokListXRT": b"", "MokSBStateRT": b"", "SbatLevelRT": level("trial,50")}, "mok")
    last_stage(command, True)
    write({"MokListXRT": hash_of(program(1, None))}, "mok")
    assert last_stage(command, False)["denied_by"]["source"] == "mok/MokListXRT"
    stops(["boot", "--efivars=mok", "esp"], "none of the variables SecureBoot")


def test_mok_variables_has_the_firmwares_variables_of_the_last_boot():
    """shim 16.1 copies these there, in mok.c."""
    case = CASES["order"]
    command = as_folder(case)
    write({"MokListRT": mirrored(VENDOR), "SecureBoot": b"\1", "db": certificates(OWNER), "dbx": hash_of(program(1, None)),
           "BootOrder": b"\1\0", "Boot0001": entry(1, r"\EFI\b\b.efi").value}, "mok")
    for sources in (["--efivars=mok", "--efivars=vars"], ["--efivars=vars", "--efivars=mok"]):
        assert last_stage([*command[:2], *sources, "esp"], True)["file"] == "esp/EFI/a/a.efi"
    alone = record(*command[:2], "--efivars=mok", "esp")
    assert alone["stages"][-1]["file"] == "esp/EFI/b/b.efi" and "last-boot" in [each["code"] for each in alone["unknown"]]
    assert record("verify", "--efivars=mok", f"esp/{REMOVABLE}", status=1)["denied_by"]["source"] == "mok/dbx"
    write({"BootOrder": b"\7\0\1\0"}, "mok")
    stops([*command[:2], "--efivars=mok", "esp"], "Boot0007: mok-variables has no copy")


def test_a_mirror_that_a_running_system_wrote_admits_nothing():
    last_stage(as_folder(CASES["second-stage-untrusted"], of_shim("MokListRT", mirrored(VENDOR, STRANGER), RUNTIME)), False)


def test_a_yes_by_the_first_entry_of_the_mirror_is_marked_as_a_guess():
    command = as_folder(CASES["second-stage-untrusted"], of_shim("MokListRT", certificates(STRANGER), MIRROR))
    assert "mok-mirror" in [each["code"] for each in record(*command)["unknown"]]


@pytest.mark.parametrize("variables, boots", [
    ([Variable("SecureBoot", GLOBAL_GUID, MIRROR, b"\0")], True), ([Variable("SecureBoot", GLOBAL_GUID, MIRROR, b"\1")], False), ([],
                                                                                                                                  False),
    ([of_shim("MokSBStateRT", b"\1", MIRROR)], True), ([of_shim("MokSBStateRT", b"\1", RUNTIME)], False)])
def test_what_a_running_system_sees_of_the_switches(variables, boots):
    last_stage(as_folder(CASES["second-stage-untrusted"], *variables), boots)


@pytest.mark.parametrize("name", ["revocations", "revocations-latest", "certificate-file", "verification-off", "policy-latest", "mok",
                                  "mok-writable", "mokx-writable", "shim-revoked-unverifying", "second-stage-for-arm"])
def test_verify_gets_the_same_corrections(name):
    as_store(CASES[name])
    answer = record("verify", "--efivars=store", f"--shim=esp/{REMOVABLE}", f"esp/{GRUB}", status=int(not CASES[name].is_answered_yes))
    assert answer["code"] == CASES[name].code


def test_verify_asks_whether_shim_passes_its_own_check():
    as_store(CASES["shim-revoked"])
    assert record("verify", "--efivars=store", f"--shim=esp/{REMOVABLE}", f"esp/{REMOVABLE}", status=1)["code"] == "shim-revoked"


def test_a_kernel_needs_no_sbat_but_obeys_it():
    command = as_store(behind(SHIM, "", 1, "", second=program(1, grub=50)))
    write({"good": by(VENDOR, KERNEL), "foreign": by(STRANGER, KERNEL), "revoked": program(2, grub=1)})
    assert [each["code"] for each in record(*command)["unknown"]] == ["grub-kernel"]
    assert last_stage(command, True, "--kernel=good")["stage"] == "kernel"
    assert last_stage(command, False, "--kernel=good", "--kernel=foreign")["code"] == "not-trusted"
    assert last_stage(command, False, "--kernel=revoked")["code"] == "sbat-revoked"
    run("verify", f"--shim=esp/{REMOVABLE}", "good")
    stops([*command, "--kernel=absent"], "absent")


def test_debians_grub_needs_shim():
    grub = next(Path(name) for name in debian_files() if name.endswith("grubx64.efi.signed")).read_bytes()
    write({"hash": signature_list("sha256", bytes.fromhex(record("digest", "-", data=grub)["digest"]))})
    assert last_stage(as_store(Case("", {REMOVABLE: grub}, secure_boot_keys(OWNER), None, "")), False,
                      "--db=hash")["code"] == "grub-needs-shim"


@pytest.mark.parametrize("kernel, boots", [(KERNEL, True), (by(OWNER, KERNEL) + bytes(0x3000), True), (KERNEL[:-0x100], False),
                                           (b"not a program", False), (with_fields(KERNEL, machine=0xaa64), False)],
                         ids=["whole", "padded", "cut", "text", "arm"])
def test_systemd_boot_needs_a_whole_kernel_in_each_image(kernel, boots):
    menu = {REMOVABLE: by(OWNER, marker(1, {".sdmagic": b"systemd-boot"}))}
    assert last_stage(as_store(Case("", menu, secure_boot_keys(OWNER), None, "")), False)["code"] == "no-kernel"
    command = as_store(Case("", {"EFI/linux/a.efi": by(OWNER, marker(1, {".osrel": b"ID=a", ".linux": kernel}))},
                            secure_boot_keys(OWNER), None, ""))
    assert last_stage(command, boots)["code"] == ("admitted" if boots else "inner-kernel")


def behind_menu(files):
    return as_store(Case("", {REMOVABLE: by(OWNER, marker(1, {".sdmagic": b"systemd-boot"})), **files}, secure_boot_keys(OWNER), None, ""))


def of_stub(kernel=KERNEL, release=b"ID=a"):
    sections = {".sdmagic": b"#### LoaderInfo: systemd-stub 252 ####", ".osrel": release, ".linux": kernel}
    return marker(1, {name: data for name, data in sections.items() if data})


@pytest.mark.parametrize("image, words", [(of_stub(release=b""), ".osrel"), (with_fields(of_stub(), machine=0xaa64), "another machine"),
                                          (bytes(0x400), "not a PE")], ids=["osrel", "arm", "zeros"])
def test_a_file_that_systemd_boot_leaves_out_neither_boots_nor_stops_another(image, words):
    stage = last_stage(behind_menu({"EFI/Linux/b.efi": image}), False)
    assert stage["code"] == "no-kernel" and words in stage["reason"]
    assert words in run(*behind_menu({"EFI/Linux/a.efi": by(OWNER, of_stub())})).stderr.decode()


@pytest.mark.parametrize("kernel, boots", [(b"", False), (marker(2), False), (with_fields(marker(2), image_version=1), True),
                                           (with_fields(KERNEL, entry_point=0), False)], ids=["none", "version-0", "version-1", "no-entry"])
def test_the_stub_needs_a_kernel_that_it_can_start(kernel, boots):
    command = behind_menu({REMOVABLE: by(OWNER, of_stub(kernel)), "EFI/Linux/a.efi": by(OWNER, of_stub())})
    assert last_stage(command, boots)["code"] == ("admitted" if boots else "inner-kernel")


@pytest.mark.parametrize("entries, code", [
    (["linux /good"], "admitted"), (['\tlinux\t"/GOOD" \r\n# linux /bad'], "admitted"), (["linux /good\nlinux /bad"], "not-signed"),
    (["linux /good", "uki /bad"], "not-signed"), (["linux /good", "efi /bad"], "admitted"), (["efi /bad"], "not-signed"),
    (["linux /good", "linux /gone"], "admitted"), (["linux /gone"], "no-kernel"), (["linux /../store"], "no-kernel"),
    (["linux /good\narchitecture AA64"], "no-kernel"), (["linux /good\narchitecture X64"], "admitted"), (["linuxx /good"], "no-kernel")])
def test_systemd_boots_entries_name_kernels(entries, code):
    files = {f"loader/entries/{number}.conf": each.encode() for number, each in enumerate(entries)}
    assert last_stage(behind_menu({**files, "good": by(OWNER, KERNEL), "bad": KERNEL}), code == "admitted")["code"] == code


def test_a_shim_that_starts_itself_does_not_boot():
    assert last_stage(as_store(behind(SHIM, "", None, "", second=by(OWNER, SHIM.shim))), False)["code"] == "shim-loop"


@pytest.mark.parametrize("encoding, words", [("utf-8", "UTF-8"), ("utf-8-sig", "UTF-8"), ("utf-16-be", "big-endian")])
def test_the_encoding_of_a_boot_csv_is_named(encoding, words):
    command = as_store(CASES["fallback"])
    write({"esp/EFI/a/BOOTX64.CSV": "shimx64.efi,System,,\n".encode(encoding)})
    assert words in last_stage(command, False)["reason"]


def test_work_that_entries_repeat_has_a_limit():
    command = as_store(CASES["fallback"])
    for number in range(1100):
        Path(f"esp/EFI/{number}").mkdir()
    stops(command, "limit of 1000000 names")


def test_a_fifo_is_not_waited_for():
    command = as_store(CASES["removable"])
    os.mkfifo("fifo")
    stops([*command[:-1], "fifo"], "not a folder")
    os.mkfifo("esp/EFI/BOOT/grubx64.efi")
    write({f"esp/{REMOVABLE}": by(OWNER, SHIM.shim)})
    stops(command, "not a regular file")


def test_another_machine_has_its_own_names():
    arm = by(OWNER, with_fields(marker(1), machine=0xaa64))
    command = as_store(Case("", {"EFI/BOOT/bootaa64.efi": arm}, secure_boot_keys(OWNER), 1, ""))
    last_stage(command, True, "--machine=aa64")


def test_an_entry_for_another_partition_is_passed_over_once_this_one_is_known():
    def on(partition, path):
        return struct.pack("<BBHI16x16sBB", 4, 1, 42, 1, partition * 16, 2, 2) + file_node(path)

    variables = [*secure_boot_keys(OWNER), entry(1, on(b"x", r"\good.efi")), entry(2, on(b"y", r"\bad.efi")), numbers("BootOrder", 1, 2)]
    case = Case("", {"good.efi": program(1), "bad.efi": program(2, None)}, variables, None, "")
    assert "partition" in [each["code"] for each in record(*as_folder(case))["unknown"]]
    assert record(*as_folder(case, numbers("BootCurrent", 2)), status=1)["stages"][0]["code"] == "entry-elsewhere"


def test_no_path_leaves_the_partition():
    write({"outside.efi": program(1)})
    variables = [*secure_boot_keys(OWNER), entry(1, r"\..\outside.efi"), entry(2, "../outside.efi"), numbers("BootOrder", 1, 2)]
    assert {each["code"] for each in record(*as_store(Case("", {"a": b""}, variables, None, "")), status=1)["stages"]} == {"file-missing"}


@pytest.mark.parametrize("states, boots", [([0x3c], True), ([0x3d], True), ([0x7f], True), ([0x3e], False), ([0x3f, 0x3c], False)])
def test_only_a_live_copy_in_a_store_counts(states, boots):
    dbx = secure_boot_keys(OWNER, dbx=hash_of(program(1, None)))[-1]
    last_stage(as_store(replace(CASES["removable"], variables=[*secure_boot_keys(OWNER), *(replace(dbx, state=each) for each in states)])),
               boots)


def test_a_damaged_store_or_entry_stops_the_command():
    command = as_store(CASES["forbidden"])
    store = Path("store").read_bytes()
    last = store.rindex(b"\xaa\x55\x3f\0")
    for damaged, cause in [(store[:-1], "cut short"), (store[:last] + b"\0" + store[last + 1:], "damaged"),
                           (b"text", "nor a variable store"),
                           (store[:last + 40] + b"\xff\xff\xff\x7f" + store[last + 44:], "damaged")]:
        write({"store": damaged})
        stops(command, cause)
    whole = entry(1, r"\a.efi")
    for size in range(1, len(whole.value)):
        stops(as_store(Case("", {}, [replace(whole, value=whole.value[:size]), numbers("BootOrder", 1)], None, "")), "Boot0001")


def test_two_names_that_fat_cannot_tell_apart_stop_the_command():
    command = as_store(replace(CASES["removable"], files={REMOVABLE: program(1), "EFI/BOOT/bootx64.efi": program(2)}))
    if len(list(Path("esp/EFI/BOOT").iterdir())) == 1:
        pytest.skip("this file system ignores letter case")
    stops(command, "twice")


@pytest.mark.parametrize("at, magic, words", [(54, b"FAT16", "mcopy"), (82, b"FAT32", "mcopy"), (512, b"EFI PART", "GPT"),
                                              (510, b"\x55\xaa", "MBR"), (0x8001, b"CD001", "7z x")])
def test_an_image_of_a_disk_is_named_with_its_command(at, magic, words):
    write({"image": (b"\xeb".ljust(at, b"\0") + magic).ljust(0x9000, b"\0") + efi_file({".text": b"\xc3"})})
    stops(["boot", "--efivars=.", "image"], words)
    said = run("check", "image", status=1)
    assert words.encode() in said.stdout + said.stderr and b"tail" not in said.stdout + said.stderr

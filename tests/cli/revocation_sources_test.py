"""All that is given as a revocation is used whole, or the command stops and names the cause."""
import base64
import os
import re
import struct
from pathlib import Path

import pytest
from command import record, run
from key_files_test import armoured
from revocation_test import IMAGES, KEYS, PLAIN, REVOCATIONS, in_scratch, judge, machine, variable  # noqa: F401
from verify_test import fake_shim

from lib.authenticode import DATA, FIRST_TAGGED, OCTETS, SEQUENCE, SET, SIGNED_DATA, der, image_digest, integer, oid, signature_list
from lib.secure_boot_cases import DATABASE_GUID, SHIM_GUID

OTHER, LEAF, LISTS = KEYS["other"], KEYS["leaf"], REVOCATIONS.lists
RSA_KEY = bytes.fromhex("0382010f003082010a02")  # a BIT STRING that holds the key's SEQUENCE


def bundle(content=b"", crls=b""):
    return der(SEQUENCE, oid(SIGNED_DATA), der(FIRST_TAGGED, der(
        SEQUENCE, integer(1), der(SET), der(SEQUENCE, oid(DATA), content), der(FIRST_TAGGED, OTHER.der), crls, der(SET))))


def crl():
    with_rsa = der(SEQUENCE, oid("1.2.840.113549.1.1.11"), der(0x05))
    return der(SEQUENCE, der(SEQUENCE, with_rsa, OTHER.name.public_bytes(), der(0x17, b"300101000000Z")), with_rsa, der(0x03, bytes(9)))


BAD_KEY = LEAF.der.replace(RSA_KEY, RSA_KEY[:-1] + b"\x04")
HASHES = LISTS["file-sha256"]
PARTLY_READ_LISTS = {
    "second-certificate": (signature_list("x509", OTHER.der + LEAF.der), "after"),
    "text-after": (LISTS["leaf-then-text"], "after"), "bad-key": (signature_list("x509", BAD_KEY), "key"),
    "unknown-type": (LISTS["other"] + b"\xff" + HASHES[1:], "type"),
    "header": (HASHES[:16] + struct.pack("<3I", 28 + 96, 48, 48) + HASHES[28:] + bytes(48), "[Hh]eader")}
PARTLY_READ_FILES = {
    **PARTLY_READ_LISTS, "bad-key-der": (BAD_KEY, "key"), "bad-key-pem": (armoured(b"CERTIFICATE", BAD_KEY), "key"),
    "base64-list-after": (OTHER.pem + base64.encodebytes(HASHES), "base64|outside"),
    "base64-list-before": (base64.encodebytes(HASHES) + OTHER.pem, "base64|outside"),
    "base64-narrow": (OTHER.pem + re.sub(b"(.{48})", b"\\1\n", base64.b64encode(LEAF.der)), "base64|outside"),
    "hex-hash": (OTHER.pem + image_digest(PLAIN).hex().encode() + b"\n", "hash|outside"),
    "public-key": (OTHER.pem + armoured(b"PUBLIC KEY", b"a key"), "PUBLIC KEY|public key"),
    "ascii-after-utf-16": (OTHER.pem.decode().encode("utf-16") + LEAF.pem + b"\n" * (len(LEAF.pem) % 2), "UTF-16"),
    "bundle-after-trusted": (armoured(b"TRUSTED CERTIFICATE", LEAF.der + bundle()), "more than its settings follows"),
    "crls": (bundle(crls=der(FIRST_TAGGED + 1, crl())), "CRL"),
    "content": (bundle(content=der(FIRST_TAGGED, der(OCTETS, HASHES))), "content")}


def assert_stops(command, cause, source=""):
    result = run(*command, "-", data=IMAGES["chained"], status=2)
    assert result.stdout == b"" and source in result.stderr.decode() and re.search(cause, result.stderr.decode())


@pytest.mark.parametrize("fault", PARTLY_READ_FILES)
def test_a_file_of_revocations_is_not_used_in_part(fault):
    command = [*machine("firmware", db="root"), "--dbx=given"]
    for sound in (OTHER.pem, bundle(), LISTS["other"]):
        Path("given").write_bytes(sound)
        judge(command, "chained", True)
    Path("given").write_bytes(PARTLY_READ_FILES[fault][0])
    assert_stops(command, PARTLY_READ_FILES[fault][1], "given")


@pytest.mark.parametrize("name", ["dbx", "MokListXRT", "MokListX", "MokListXRT1", "built-in"])
@pytest.mark.parametrize("fault", PARTLY_READ_LISTS)
def test_a_list_of_revocations_is_not_used_in_part(name, fault):
    lists, cause = PARTLY_READ_LISTS[fault]
    command = machine("shim", db="root", **{"MokListXRT": "strangers"} if name == "MokListXRT1" else {})
    judge(command, "chained", True)
    if name == "built-in":
        fake_shim(OTHER.der, lists)
    else:
        variable(name, lists)
    assert_stops(command, cause, "shim" if name == "built-in" else name)


@pytest.mark.parametrize("present", [["MokListXRT"], [], ["MokListXRT1"]])
def test_a_gap_in_the_parts_of_mok_list_x_stops_the_command(present):
    assert_stops(machine("shim", db="root", MokListXRT2="leaf", **dict.fromkeys(present, "strangers")), "missing|gap|lacks|without",
                 "MokListXRT")


def test_a_last_part_of_mok_list_x_with_nearly_its_name_stops_the_command():
    variable("MokListXRT1", LISTS["leaf"], f"{SHIM_GUID}.bin")
    assert_stops(machine("shim", db="root", MokListXRT="strangers"), "would not be read", "MokListXRT1")


@pytest.mark.parametrize("name, guid", [("dbx", DATABASE_GUID), ("MokListXRT", SHIM_GUID)])
def test_a_guid_in_capitals_is_used_but_not_beside_its_twin(name, guid):
    command = machine("shim", db="root")
    variable(name, LISTS["leaf"], guid.upper())
    assert judge(command, "chained", False)["denied_by"]["kind"] == "certificate"
    variable(name, LISTS["strangers"])
    if len(list(Path("vars").glob(f"{name}-*"))) == 1:
        pytest.skip("this file system ignores letter case")
    assert_stops(command, "twice|two|spelling", name)


@pytest.mark.parametrize("name, contents", [("DBX", LISTS["leaf"]), ("moklistxrt", LISTS["leaf"]), ("SBATLevelRT", b"sbat,1\ngrub,100\n")],
                         ids=["dbx", "mokx", "level"])
def test_a_revocations_name_in_the_wrong_case_stops_the_command(name, contents):
    variable(name, contents)
    assert_stops(machine("shim", db="root"), "would not be read; if it is the variable, name it", name)


@pytest.mark.parametrize("name, contents, words", [
    ("SbatLevel", b"sbat,1,2030\ngrub,100\n", "at least 100"), ("MokListX", LISTS["leaf"], "denied by MokListX"),
    ("MokDBState", b"\1", "no entry admits")], ids=["level", "mokx", "db-state"])
@pytest.mark.parametrize("mirrored", [False, True])
def test_shims_variables_count_under_their_own_names(name, contents, words, mirrored):
    command = machine("shim", db="root")
    if mirrored:
        variable(*{"SbatLevel": ("SbatLevelRT", b"sbat,1,2020\ngrub,1\n"), "MokListX": ("MokListXRT", LISTS["strangers"]),
                   "MokDBState": ("MokIgnoreDB", b"\0")}[name])
    judge(command, "chained", True)
    variable(name, contents)
    assert words in judge(command, "chained", False)["reason"]


@pytest.mark.parametrize("name", ["MokPolicyRT", "MokPolicy", "MokIgnoreDB", "MokDBState"])
@pytest.mark.parametrize("value", [b"", b"\1\0\0\0"], ids=["empty", "long"])
def test_a_flag_that_is_not_one_byte_stops_the_command(name, value):
    variable(name, value)
    assert_stops(machine("shim", db="root"), "value|empty", name)


@pytest.mark.parametrize("name", ["db", "dbx", "MokListRT", "MokListXRT", "SbatLevelRT", "MokPolicyRT", "MokIgnoreDB"])
@pytest.mark.parametrize("make", [os.mkfifo, os.mkdir], ids=["fifo", "folder"])
def test_a_variable_that_is_no_file_stops_the_command(name, make):
    command = machine("shim", db="root")
    make(f"vars/Unneeded-{SHIM_GUID}")
    judge(command, "chained", True)
    path = variable(name, b"")
    path.unlink()
    make(path)
    assert_stops(command, "not a (regular |plain )?file", name)


def test_every_level_applies():
    Path("high").write_text("sbat,1,2030\ngrub,100\n")
    Path("low").write_text("sbat,1,2020\ngrub,2\n")
    assert not record("sbat", *["--level=low"] * 16, "-", data=PLAIN)["revoked"]
    for levels in (["high", "low"], ["low", "high"], ["low"] * 7 + ["high"] + ["low"] * 8):
        assert b"at least 100" in run("sbat", *(f"--level={level}" for level in levels), "-", data=PLAIN, status=1).stdout
    assert_stops(["sbat", "--level=gone", "--level=low"], "No such file", "gone")
    assert_stops(["sbat", *["--level=low"] * 17], "16")


@pytest.mark.parametrize("command", [["verify", "--db=root"], ["sbat", "--level=level"]], ids=["verify", "sbat"])
def test_a_search_that_finds_nothing_to_judge_is_no_pass(command):
    Path("root").write_bytes(KEYS["root"].pem)
    Path("level").write_text("sbat,1,2020\ngrub,2\n")
    Path("esp").mkdir()
    assert re.search(rb"no (\w+ )*file|nothing", run(*command, "-r", "esp", status=2).stderr)
    Path("esp/notes").write_text("not an image")
    run(*command, "-r", "esp", status=2)
    Path("esp/boot.efi").write_bytes(IMAGES["chained"])
    run(*command, "-r", "esp")

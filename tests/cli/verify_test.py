"""verify with db, dbx, variables and shim. scripts/differential-secure-boot puts the same cases to OVMF and shim."""
import struct
from pathlib import Path

import pytest
from command import debian_files, record, records, run, text
from schema_test import validate

pytest.importorskip("cryptography")
from lib.authenticode import signature_list, signed_update  # noqa: E402
from lib.secure_boot_cases import DATABASE_GUID, SHIM_GUID, Cases, program  # noqa: E402

CASES = Cases()


@pytest.fixture(autouse=True)
def in_scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def variable(name, contents):
    Path("vars").mkdir(exist_ok=True)
    Path(f"vars/{name}-{DATABASE_GUID if name.startswith('db') else SHIM_GUID}").write_bytes(b"\x27\0\0\0" + contents)


def verify(image, *options, admitted, **variables):
    for name, lists in variables.items():
        variable(name, CASES.joined(lists))
    answer = record("verify", *["--efivars=vars"] * bool(variables), *options, "-", data=CASES.images[image], status=int(not admitted))
    assert answer["verified"] == admitted
    return answer


def fake_shim(authorized, denied=b"", level=b"sbat,1,2024\ngrub,2\n"):
    """The tests' program, with .text and .data as shim's two sections. Their long names need a string table."""
    image = bytearray(program(b"sbat,1,a,b,c,d\nshim,4,a,b,c,d\n"))
    table = struct.pack("<4I", len(authorized), len(denied), 16, 16 + len(authorized)) + authorized + denied
    for index, (name, data) in enumerate([(b"/4", table), (b"/17", struct.pack("<3I", 0, 8, 8) + level + b"\0")]):
        struct.pack_into("<8sI", image, 0x148 + 40 * index, name, len(data))
        struct.pack_into("<II", image, 0x158 + 40 * index, len(data), len(image))
        image += data
    struct.pack_into("<I", image, 0x4c, len(image))
    Path("shim").write_bytes(image + b"\x1c\0\0\0.vendor_cert\0.sbatlevel\0")
    return "--shim=shim"


@pytest.mark.parametrize("image, db, dbx, kind", [
    ("root", "root", "none", "certificate"), ("chained", "root", "strangers", "certificate"), ("chained", "middle", "other", "certificate"),
    ("direct", "twin+root", "none", "certificate"), ("direct", "root+twin", "none", "certificate"),
    ("expired", "root", "none", "certificate"), ("sha384", "root", "none", "certificate"), ("guid", "root", "none", "certificate"),
    ("rubbish-first", "root", "strangers", "certificate"), ("empty-other-first", "root", "none", "certificate"),
    ("cut-second", "root", "none", "certificate"), ("ecdsa-then-root", "root", "none", "certificate"),
    ("unsigned", "file-sha256", "none", "image-hash"), ("unsigned-odd-size", "odd-file", "none", "image-hash"),
    ("other", "file-sha256", "none", "image-hash"), ("sha1", "file-sha1", "none", "image-hash")])
def test_firmware_admits(image, db, dbx, kind):
    answer = verify(image, admitted=True, db=db, dbx=dbx)
    assert (answer["admitted_by"]["kind"], answer["admitted_by"]["list"]) == (kind, "db") and "errors" not in answer


@pytest.mark.parametrize("image, db, dbx, kind", [
    ("chained", "root", "leaf", "certificate"), ("chained", "root", "middle", "certificate"), ("chained", "leaf", "root", "certificate"),
    ("root-then-other", "root", "other", "certificate"), ("other-then-root", "root", "other", "certificate"),
    ("root", "file-sha256", "root", "certificate"), ("chained", "root", "hash-of-leaf", "certificate-hash"),
    ("chained", "root", "sha512-of-leaf", "certificate-hash"), ("chained", "root", "hash-of-middle", "certificate-hash"),
    ("chained", "root", "hash-of-root", "certificate-hash"), ("other-then-chained", "other", "hash-of-leaf", "certificate-hash"),
    ("root", "root", "many", "image-hash"), ("unsigned", "file-sha256", "file-sha256", "image-hash")])
def test_dbx_wins_over_db(image, db, dbx, kind):
    answer = verify(image, admitted=False, db=db, dbx=dbx)
    assert answer["denied_by"]["kind"] == kind and answer["denied_by"]["entry"] == (301 if dbx == "many" else 1)
    assert "admitted_by" not in answer and answer["reason"].startswith("denied by dbx")


@pytest.mark.parametrize("image, db, words", [
    ("chained", "other", "missing issuer is CN=root"), ("leaf", "root", "missing issuer is CN=middle"), ("direct", "twin", "CN=root"),
    ("unsigned", "root", "not signed"), ("unsigned", "file-sha1", "not signed"), ("unsigned-odd-size", "padded-file", "not signed"),
    ("sha384", "file-sha256", "CN=root"), ("md5-signer", "root", "MD5"), ("listed-second", "root", "first of digestAlgorithms"),
    ("signer-differs", "root", "first of digestAlgorithms"), ("empty-first", "root", "empty"), ("empty-last", "root", "empty"),
    ("empty-other-last", "root", "empty"), ("empty-guid", "root", "empty"), ("unpadded", "root", "padding"),
    ("zeros-last", "root", "below 8"), ("ber-outer", "root", "BER"), ("ber-wrapper", "root", "BER"), ("ber-signed-data", "root", "BER"),
    ("ber-content", "root", "BER"), ("ecdsa", "root", "ECDSA"), ("ecdsa", "other", "ECDSA"), ("under-ecdsa", "elliptic-root", "ECDSA"),
    ("under-no-ca", "no-ca", "not marked as a CA"), ("changed", "root", "does not match"), ("forged", "root", "not valid"),
    ("unloadable", "root", "EDK2 refuses it")])
def test_firmware_denies_and_the_reason_says_why(image, db, words):
    assert words in verify(image, admitted=False, db=db)["reason"]
    assert words in text("verify", "--efivars=vars", "-", data=CASES.images[image], status=1)


def test_a_signature_that_cannot_be_compared_with_dbx_denies_the_file():
    assert "no single signer" in verify("cut-second", admitted=False, db="root", dbx="strangers")["reason"]


def test_an_update_can_be_tried_on_a_partition_before_it_is_applied():
    variable("db", CASES.joined("root+other"))
    variable("dbx", b"")
    Path("esp").mkdir()
    for name in ("root", "other"):
        Path("esp", name).write_bytes(CASES.images[name])
    lists = signature_list("sha256", *(number.to_bytes(32, "big") for number in range(20000))) + CASES.lists["other"]
    Path("update").write_bytes(signed_update(CASES.keys["root"], "dbx", DATABASE_GUID, lists))
    run("verify", "--efivars=vars", "-r", "esp")
    other, root = records("verify", "--efivars=vars", "--dbx=update", "-r", "esp", status=1)
    assert root["verified"] and (other["denied_by"]["source"], other["denied_by"]["entry"]) == ("update", 20001)
    validate("verify", "--efivars=vars", "--dbx=update", "esp/root", "esp/other")


def test_options_that_would_check_less_than_they_say_are_refused():
    Path("empty").mkdir()
    Path("db").write_bytes(CASES.lists["root"])
    variable("dbx", b"")
    for options, words in [([], b"required"), (["--dbx=db"], b"required"), (["--efivars=gone"], b"not a directory"),
                           (["--efivars=empty", "--db=db"], b"no variable"), (["--efivars=vars"], b"no variable"),
                           (["--efivars=vars", "--efivars=empty", "--db=db"], b"empty: it has no variable"),
                           (["--shim=db"], b"not a shim")]:
        assert words in run("verify", *options, "-", data=CASES.images["root"], status=2).stderr


@pytest.mark.parametrize("image, variables, decided", [
    ("chained", {}, "shim's db"), ("other", {"db": "other"}, "db"), ("other", {"MokListRT": "other"}, "MokList"),
    ("unsigned", {"MokListRT": "file-sha256"}, "MokList"), ("unsigned-odd-size", {"db": "padded-file"}, "db"),
    ("other-then-root", {"dbx": "other"}, "shim's db"), ("unpadded", {}, "shim's db")])
def test_shim_admits(image, variables, decided):
    assert verify(image, fake_shim(CASES.keys["root"].der), admitted=True, **variables)["admitted_by"]["list"] == decided


def test_shim_trusts_what_an_entry_that_is_no_ca_issued():
    verify("under-no-ca", fake_shim(CASES.keys["no-ca"].der), admitted=True)


@pytest.mark.parametrize("image, variables, words", [
    ("other", {}, "missing issuer is CN=other"), ("chained", {"dbx": "middle"}, "denied by dbx"), ("sha384", {}, "SHA-256"),
    ("guid", {}, "PKCS#7 entry"), ("root", {"MokListXRT": "many"}, "by MokListX"), ("chained", {"MokListXRT": "leaf"}, "by MokListX"),
    ("chained", {"MokListXRT": "strangers", "MokListXRT1": "leaf"}, "by MokListX"), ("direct", {}, "by shim's dbx"),
    ("modules", {"MokListRT": "modules"}, "kernel modules"), ("old-sbat", {}, "revoked by SBAT"), ("no-sbat", {}, "no SBAT"),
    ("short-sbat", {}, "unreadable SBAT"), ("empty-last", {}, "empty")])
def test_shim_denies(image, variables, words):
    assert words in verify(image, fake_shim(CASES.lists["root"], CASES.lists["direct"]), admitted=False, **variables)["reason"]


@pytest.mark.parametrize("name, contents, words", [
    ("SbatLevelRT", b"sbat,1,2030\ngrub,100\n", "at least 100"), ("SbatLevelRT", b"sbat,1,2030\nshim,5\n", "shim itself"),
    ("MokIgnoreDB", b"\1", "ignore db")])
def test_shim_obeys_the_machines_variables(name, contents, words):
    shim = fake_shim(CASES.keys["root"].der)
    verify("other", shim, admitted=True, db="other")
    variable(name, contents)
    assert words in verify("other", shim, admitted=False, db="other")["reason"]


def test_debians_shim_admits_debians_grub_and_no_stranger():
    paths = {Path(path).name: path for path in debian_files()}
    shim = f"--shim={paths['shimx64.efi.signed']}"
    assert "Debian" in record("verify", shim, paths["grubx64.efi.signed"])["admitted_by"]["subject"]
    verify("root", shim, admitted=False)

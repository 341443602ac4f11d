"""A refusal names its true cause, and one that the loader would pass over stops nothing."""
import base64
import gzip
from pathlib import Path

import pytest
from command import run
from revocation_test import IMAGES, KEYS, PLAIN, in_scratch, judge, machine, variable  # noqa: F401
from verify_test import fake_shim

from cryptography.hazmat.primitives import serialization

from lib.authenticode import Key, Signing, certificates, signature_list, signed
from lib.variable_store import empty_store

ROOT_KEY = KEYS["root"]


def reason(command, image):
    return judge(command, image, False)["reason"]


@pytest.mark.parametrize("loader", ["firmware", "shim"])
@pytest.mark.parametrize("signing, words", [
    (Signing(ROOT_KEY, carried=()), "does not carry the certificate"),
    (Signing(ROOT_KEY, carried=(KEYS["other"].der,)), "does not carry the certificate"),
    (Signing(ROOT_KEY, signer_hash="sha224"), "its signer uses SHA224"),
    (Signing(ROOT_KEY, file_hash="md5", signer_hash="sha256"), "the file's digest in MD5")], ids=["none", "other", "signer", "file"])
def test_an_authenticode_signature_is_not_called_something_else(loader, signing, words):
    answer = judge(machine(loader, db="root", dbx="other"), signed(PLAIN, signing), False)
    assert words in answer["reason"] and "Authenticode" not in answer["reason"] and answer["code"] == "bad-signature"


def test_a_long_list_of_hashes_is_not_called_ber():
    assert "so long" in reason(machine("firmware", db="root"), signed(PLAIN, Signing(ROOT_KEY, listed=("sha256",) * 16)))


def test_a_file_that_lacks_its_end_is_called_cut_short():
    assert "cut short" in reason(machine("firmware", db="root"), IMAGES["chained"][:-100])


@pytest.mark.parametrize("image, db, words", [
    ("past-path-length", "short", "path length"), ("under-critical", "critical", "critical extension"),
    ("namesake-first", "root", "the signature carries")])
def test_an_issuer_that_is_listed_is_not_called_missing(image, db, words):
    answer = judge(machine("firmware", db=db), image, False)
    assert words in answer["reason"] and "missing" not in answer["reason"] and answer["code"] == "not-trusted"


@pytest.mark.parametrize("entries, words", [([ROOT_KEY.der + bytes(8)], "bytes after"),
                                            ([KEYS["other"].der.ljust(2000, b"\0"), ROOT_KEY.der.ljust(2000, b"\0")], "only the first")],
                         ids=["padded", "second"])
def test_an_entry_that_shim_passes_over_is_named(entries, words):
    variable("MokListRT", signature_list("x509", *entries))
    assert words in reason(machine("shim"), "chained")


@pytest.mark.parametrize("attributes, warns", [(6, False), (7, True)], ids=["volatile", "in-flash"])
def test_a_yes_by_a_mirror_that_shim_would_delete_says_so(attributes, warns):
    mirror = variable("MokListRT", b"")
    mirror.write_bytes(attributes.to_bytes(4, "little") + certificates(ROOT_KEY))
    assert (b"would delete it" in run(*machine("shim"), "-", data=IMAGES["chained"]).stderr) == warns


def test_a_namesake_of_the_missing_issuer_is_named():
    assert "has that name, and another key" in reason(machine("firmware", db="twin"), "chained")


def test_microsofts_missing_issuers_are_the_cas_that_machines_enrol():
    def under(root_name, name):
        root = Key(root_name, key_of=ROOT_KEY)
        middle = Key(name, root, key_of=KEYS["middle"])
        return Signing(Key("publisher", middle, key_of=KEYS["leaf"]), (middle,))

    names = ["Microsoft Corporation UEFI CA 2011", "Microsoft UEFI CA 2023"]
    answer = judge(machine("firmware", db="other"), signed(PLAIN, *(under("Marketplace Root", name) for name in names)), False)
    assert [each["missing_issuer"] for each in answer["signatures"]] == [f"CN={name}" for name in names]
    assert all(name in answer["reason"] for name in names) and "Root" not in answer["reason"]


@pytest.mark.parametrize("contents, words", [
    (ROOT_KEY.pem, "PEM"), (b"subject=root\n" + ROOT_KEY.pem, "PEM"), (ROOT_KEY.pem.decode().encode("utf-16"), "UTF-16"),
    (base64.encodebytes(ROOT_KEY.der), "text"), (ROOT_KEY.der[:-9], "does not decode")], ids=["pem", "comment", "utf-16", "base64", "cut"])
def test_a_built_in_certificate_that_shim_cannot_read_is_the_cause_and_stops_nothing(contents, words):
    shim = fake_shim(contents)
    assert words in reason(["verify", shim], "chained")
    Path("db").write_bytes(ROOT_KEY.pem)
    assert words in run("verify", shim, "--db=db", "-", data=IMAGES["chained"]).stderr.decode()


@pytest.mark.parametrize("name", ["db", "MokListRT"])
@pytest.mark.parametrize("lists", [signature_list("x509", b"not a certificate"), signature_list("x509", KEYS["other"].pem),
                                   b"\xff" + certificates(KEYS["other"])[1:]], ids=["rubbish", "pem", "type"])
def test_an_entry_that_the_loader_passes_over_stops_only_a_list_that_denies(name, lists):
    variable(name, lists + certificates(ROOT_KEY))
    assert b"warning" in run(*machine("shim"), "-", data=IMAGES["chained"]).stderr
    variable("dbx", lists)
    run(*machine("shim"), "-", data=IMAGES["chained"], status=2)


@pytest.mark.parametrize("option, contents, words", [
    ("db", empty_store(), "give it to --efivars"), ("dbx", PLAIN, "a PE image"), ("dbx", gzip.compress(ROOT_KEY.pem), "gunzip"),
    ("db", ROOT_KEY.private.private_bytes(serialization.Encoding.DER, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()),
     "a key or a PKCS#12"),
    ("db", ROOT_KEY.pem.replace(b"END CERTIFICATE", b"END PKCS7"), "ends as 'PKCS7'"),
    ("level", PLAIN[:200], "does not open"), ("level", bytes(4) + b"\10\0\0\0\10\0\0\0sbat,1", "no whole level")],
    ids=["store", "image", "gzip", "key", "labels", "cut-shim", "cut-section"])
def test_a_wrong_file_is_called_what_it_is(option, contents, words):
    Path("given").write_bytes(contents)
    assert words in run("verify", fake_shim(ROOT_KEY.der), f"--{option}=given", "-", data=PLAIN, status=2).stderr.decode()


@pytest.mark.parametrize("row, words", [("gr\u00fcb x,1", "not plain ASCII"), (",1", "no name"), ("grub,1.0", "not a whole number"),
                                        ("grub,65536", "not a whole number"), ("grub,", "not a whole number"), ("'grub',1", "quotes")])
def test_the_fault_in_a_row_of_an_sbat_list_is_named(row, words):
    Path("level").write_bytes(f"sbat,1,2025021800\n{row}\n".encode())
    said = run("sbat", "--level=level", "-", data=PLAIN, status=2).stderr.decode()
    assert said.startswith("level:2: error") and words in said

"""Every form of key file gives the same answer, and a damaged one gives none."""
import base64

import pytest
from command import record, run

pytest.importorskip("cryptography")
from lib.authenticode import (DATA, FIRST_TAGGED, SEQUENCE, SET, SIGNED_DATA, Key, Signing, certificates, der, integer, oid,  # noqa: E402
                              signed, signed_update)
from lib.secure_boot_cases import DATABASE_GUID, program  # noqa: E402

KEYS = [Key("first"), Key("second"), Key("signer")]
IMAGE = signed(program(b""), Signing(KEYS[-1]))
PEM, DER, LISTS = b"".join(key.pem for key in KEYS), b"".join(key.der for key in KEYS), certificates(*KEYS)
BUNDLE = der(SEQUENCE, oid(SIGNED_DATA), der(FIRST_TAGGED, der(SEQUENCE, integer(1), der(SET), der(SEQUENCE, oid(DATA)),
                                                               der(FIRST_TAGGED, DER), der(SET))))
UPDATE = signed_update(KEYS[0], "db", DATABASE_GUID, LISTS)


def armoured(label, data):
    return b"-----BEGIN %s-----\n%s-----END %s-----\n" % (label, base64.encodebytes(data), label)


FORMS = {
    "pem": PEM, "crlf": PEM.replace(b"\n", b"\r\n"), "cr": PEM.replace(b"\n", b"\r"), "one-line": PEM.replace(b"\n", b""),
    "indented": PEM.replace(b"\n", b" \n\t"), "utf-8-marks": b"".join(b"\xef\xbb\xbf" + key.pem for key in KEYS), "nul": PEM + b"\0",
    **{encoding: PEM.decode().encode(encoding) for encoding in ("utf-16", "utf-16-le", "utf-16-be")},
    "utf-16-be-mark": ("\ufeff" + PEM.decode()).encode("utf-16-be"),
    "commented": "# Société\n----------\n".encode() + PEM + b"the end\n", "with-key": armoured(b"PRIVATE KEY", b"secret") + PEM,
    "base64": b"\n".join(base64.encodebytes(key.der) for key in KEYS), "base64-unpadded": base64.b64encode(DER).rstrip(b"="),
    "base64-utf-16": base64.b64encode(DER).decode().encode("utf-16"), "base64-lists": base64.encodebytes(LISTS),
    "der": DER, "der-newline": DER + b"\r\n", "p7b": BUNDLE, "p7b-pem": armoured(b"PKCS7", BUNDLE), "esl": LISTS, "auth": UPDATE,
    "efivarfs": b"\x27\0\0\0" + LISTS, "efivarfs-auth": b"\x67\0\0\0" + UPDATE}
SECOND = len(KEYS[0].pem)
DAMAGED = {
    "empty": b"", "blank": b"\r\n", "prose": b"hello, world\n", "word": b"AAAAAA==", "only-key": armoured(b"PRIVATE KEY", b"secret"),
    "bad-letter": PEM[:SECOND + 99] + b"!" + PEM[SECOND + 100:], "lost-line": PEM[:SECOND + 93] + PEM[SECOND + 158:],
    "lost-begin": PEM[:SECOND] + PEM[SECOND + 28:], "lost-end": PEM[:SECOND - 26] + PEM[SECOND:],
    "lost-both": KEYS[0].pem + base64.encodebytes(KEYS[1].der) + KEYS[2].pem,
    "smart-dashes": KEYS[0].pem.replace(b"-----", "—–".encode()) + KEYS[2].pem,
    "label": PEM.replace(b"CERTIFICATE", b"CERTIFICATF", 2), "labels-differ": PEM.replace(b"BEGIN CERTIFICATE", b"BEGIN PUBLIC KEY", 1),
    "empty-block": armoured(b"CERTIFICATE", b"") + PEM, "der-rubbish": DER + b"rubbish", "list-rubbish": LISTS + b"\n",
    "list-size": LISTS[:24] + b"\1" + LISTS[25:26] + b"\1" + LISTS[27:], "listed-certificate": LISTS[:48] + b"\0" + LISTS[49:],
    "update-length": UPDATE[:16] + bytes(4) + UPDATE[20:], "update-alone": UPDATE[:-len(LISTS)]}


@pytest.mark.parametrize("form", FORMS)
def test_each_form_is_read_to_its_last_certificate(form, tmp_path):
    (tmp_path / "keys").write_bytes(FORMS[form])
    assert record("verify", "--db=keys", "-", data=IMAGE, cwd=tmp_path)["admitted_by"]["entry"] == 3
    assert record("verify", "--db=keys", "--dbx=keys", "-", data=IMAGE, cwd=tmp_path, status=1)["denied_by"]["entry"] == 3


def assert_refused(contents, folder):
    (folder / "good").write_bytes(PEM)
    (folder / "bad").write_bytes(contents)
    result = run("verify", "--db=good", "--dbx=bad", "-", data=IMAGE, cwd=folder, status=2)
    assert result.stderr.startswith(b"pegate: bad: ") and result.stdout == b""


@pytest.mark.parametrize("damage", DAMAGED)
def test_a_damaged_file_is_not_used_in_part(damage, tmp_path):
    assert_refused(DAMAGED[damage], tmp_path)


@pytest.mark.parametrize("form, last", [("pem", len(KEYS[2].pem)), ("utf-16", 2 * len(KEYS[2].pem)), ("der", len(KEYS[2].der)),
                                        ("p7b", len(BUNDLE)), ("esl", len(KEYS[2].der) + 44), ("auth", len(KEYS[2].der) + 44),
                                        ("efivarfs", len(KEYS[2].der) + 44), ("base64-unpadded", 900)])
def test_a_file_that_ends_inside_its_last_entry_is_refused(form, last, tmp_path):
    for kept in [*range(1, 50, 3), last // 2, last - 6]:
        assert_refused(FORMS[form][:kept - last], tmp_path)


def test_entries_of_an_unknown_type_are_counted_aloud(tmp_path):
    (tmp_path / "keys").write_bytes(b"\xff" + LISTS[1:])
    assert b"1 of its entries" in run("verify", "--db=keys", "-", data=IMAGE, cwd=tmp_path).stderr

"""A revoked file is never verified, and work is bounded. scripts/differential-secure-boot puts these cases to OVMF and shim."""
import re
import struct
from dataclasses import replace
from pathlib import Path

import pytest
from command import debian_files, patched, record, run
from verify_test import CASES, fake_shim, in_scratch  # noqa: F401

from lib.authenticode import FIRST_TAGGED, SEQUENCE, Key, Signing, certificate_entry_at, der, entry, filler_attribute, signed, with_table
from lib.revocation_cases import Revocations, unknown_digests
from lib.secure_boot_cases import DATABASE_GUID, SHIM_GUID

REVOCATIONS = Revocations(CASES)
KEYS, IMAGES, PLAIN, CHAINED = REVOCATIONS.keys, REVOCATIONS.images, REVOCATIONS.plain, REVOCATIONS.chained
both_loaders = pytest.mark.parametrize("loader", ["firmware", "shim"])


def variable(name, contents, guid=None):
    """shim's own variables have the attributes 3, and their mirrors 6."""
    attributes = 0x27 if name.lower().startswith("db") else 6 if "RT" in name.upper() or name == "MokIgnoreDB" else 3
    Path("vars").mkdir(exist_ok=True)
    path = Path(f"vars/{name}-{guid or (DATABASE_GUID if attributes == 0x27 else SHIM_GUID)}")
    path.write_bytes(struct.pack("<I", attributes) + contents)
    return path


def machine(loader, **variables):
    """The options for a machine that has these lists, by name. Its shim's own certificate signs nothing."""
    for name, lists in variables.items():
        variable(name, REVOCATIONS.joined(lists))
    return ["verify", "--efivars=vars", *[fake_shim(KEYS["bare"].der)] * (loader == "shim")]


def judge(command, image, admitted):
    answer = record(*command, "-", data=IMAGES.get(image, image), status=int(not admitted))
    assert answer["verified"] == admitted
    return answer


@both_loaders
@pytest.mark.parametrize("image, db, dbx", [
    *((image, "root", dbx) for image in ("namesake-last", "namesake-root") for dbx in ("leaf", "middle", "root")),
    ("namesake-first", "middle", "leaf"), ("direct-namesake", "root", "direct"),
    *((f"chain-{count}", "root", dbx) for count in (33, 36, 40, 64) for dbx in (f"link-{count}", "link-1")),
    ("chain-40", "link-36", "link-40"), ("chain-40", "link-36", "root"),
    ("past-path-length", "under-short", "short"), ("under-critical", "under-critical", "critical"),
    ("leaf", "middle", "root"), ("namesake-first", "middle", "root"), ("namesake-alone", "middle", "root"),
    ("leaf", "leaf+middle", "root"), ("leaf-again", "other", "leaf"), ("middle-again", "other", "middle"),
    ("chained", "root", "leaf-then-zeros")])
def test_a_forbidden_lineage_denies_what_would_be_admitted(loader, image, db, dbx):
    judge(machine(loader, db=db, dbx="other" if db != "other" else "strangers"), image, True)
    for name in ["dbx", "MokListXRT"][:1 + (loader == "shim")]:
        answer = judge(machine(loader, **{"db": db, "dbx": "none", name: dbx}), image, False)
        assert answer["denied_by"]["kind"] == "certificate" and answer["reason"].startswith(f"denied by {name.removesuffix('RT')}")


@both_loaders
@pytest.mark.parametrize("dbx", ["leaf", "middle", "root"])
def test_a_namesake_before_the_real_issuer_hides_no_revocation(loader, dbx):
    assert "denied by dbx" in judge(machine(loader, db="root", dbx=dbx), "namesake-first", False)["reason"]


@pytest.mark.parametrize("image, db, dbx", [("namesake-first", "middle", "hash-of-middle"), ("leaf", "middle+root", "hash-of-root"),
                                            ("namesake-first", "root", "hash-of-leaf"), ("middle-again", "other+middle", "hash-of-middle")])
def test_the_hash_of_a_certificate_in_the_lineage_denies(image, db, dbx):
    assert judge(machine("firmware", db=db, dbx=dbx), image, False)["denied_by"]["kind"] == "certificate-hash"


@both_loaders
@pytest.mark.parametrize("image, db, dbx", [("chained", "root", "twin"), ("chained", "root", "false-middle+false-leaf"),
                                            ("namesake-last", "root", "false-middle"), ("leaf", "leaf", "root")])
def test_a_namesake_or_a_link_that_is_nowhere_at_hand_forbids_nothing(loader, image, db, dbx):
    judge(machine(loader, db=db, dbx=dbx), image, True)


@both_loaders
def test_a_link_that_cannot_be_checked_denies_if_it_leads_to_a_forbidden_certificate(loader):
    """This middle says that root signed it, with an algorithm that nobody has."""
    with_rsa = bytes.fromhex("2a864886f70d01010b")
    odd = KEYS["middle"].der.replace(with_rsa, with_rsa[:-1] + b"\x7f")
    image = signed(PLAIN, replace(CHAINED, carried=(KEYS["leaf"].der, odd)))
    judge(machine(loader, db="leaf", dbx="other"), image, True)
    assert "could not tell" in judge(machine(loader, db="leaf", dbx="root"), image, False)["reason"]


@pytest.mark.parametrize("dbx", ["leaf", "hash-of-leaf"])
def test_firmware_cannot_tell_who_made_a_signature_that_names_another_signer(dbx):
    image = signed(PLAIN, Signing(KEYS["leaf"], named=KEYS["direct"], carried=(KEYS["direct"].der,)), Signing(KEYS["other"]))
    judge(machine("firmware", db="other", dbx="none"), image, True)
    assert "could not tell" in judge(machine("firmware", db="other", dbx=dbx), image, False)["reason"]


def elements(data):
    """The contents of each element of DER, with its tag."""
    while data:
        start = 2 + (data[1] & 127) * (data[1] > 127)
        end = start + (int.from_bytes(data[2:start], "big") if start > 2 else data[1])
        yield data[0], data[start:end]
        data = data[end:]


def test_a_namesake_does_not_free_debians_grub():
    from cryptography import x509

    paths = {Path(path).name: Path(path) for path in debian_files()}
    grub = paths["grubx64.efi.signed"].read_bytes()
    table, _ = struct.unpack_from("<II", grub, certificate_entry_at(grub))
    kind, (_, wrapped) = elements(next(elements(grub[table + 8:]))[1])
    parts = list(elements(next(elements(wrapped))[1]))
    signer = der(*next(elements(dict(parts)[FIRST_TAGGED])))
    issuer = x509.load_der_x509_certificate(signer).issuer
    namesake = Key(issuer.get_attributes_for_oid(x509.NameOID.COMMON_NAME)[0].value)
    assert namesake.name == issuer
    fields = [der(tag, contents + namesake.der * (tag == FIRST_TAGGED)) for tag, contents in parts]
    image = with_table(grub[:table], entry(der(SEQUENCE, der(*kind), der(FIRST_TAGGED, der(SEQUENCE, *fields)))))
    Path("signer").write_bytes(signer)
    command = ["verify", f"--shim={paths['shimx64.efi.signed']}"]
    judge(command, image, True)
    assert "denied by dbx" in judge([*command, "--dbx=signer"], image, False)["reason"]


def of_size(size):
    """A signature of just that many bytes."""
    first = replace(CHAINED, unsigned=filler_attribute(60000))
    return replace(CHAINED, unsigned=filler_attribute(60000 + size - len(first.of(PLAIN))))


def assert_limit(answer, figure):
    assert "work-limit" in [error["status"] for error in answer["errors"]]
    assert "limit" in answer["reason"] and re.search(figure, answer["reason"])


@both_loaders
@pytest.mark.parametrize("figure, within, beyond", [
    (r"\b64\b", [CHAINED] * 64, [CHAINED] * 65), ("64 KiB", [of_size(65000)], [of_size(65540)]),
    ("1 MiB", [of_size(65000)] * 16, [of_size(65000)] * 17), (r"\b64\b", [REVOCATIONS.chain_of(64)], [REVOCATIONS.chain_of(65)]),
    (r"\b16\b", [replace(CHAINED, listed=("sha256",) * 8)], [replace(CHAINED, listed=("sha256",) * 17)]),
    (r"\b16\b", [CHAINED], [replace(CHAINED, listed=("sha256", *unknown_digests(4200)))]),
    ("64 KiB", [CHAINED], [CHAINED, replace(CHAINED, chain=(KEYS["middle"],) * 1000)])],
    ids=["signatures", "size", "total-size", "certificates", "digests", "4200-digests", "1000-certificates"])
def test_a_limit_denies_by_name(loader, figure, within, beyond):
    command = machine(loader, db="root", dbx="other")
    judge(command, signed(PLAIN, *within), True)
    assert_limit(judge(command, signed(PLAIN, *beyond), False), figure)


def test_shim_takes_as_many_digest_algorithms_as_the_limit():
    """Firmware does not: a set of more than 127 bytes moves the first from the offset where it looks."""
    judge(machine("shim", db="root"), signed(PLAIN, replace(CHAINED, listed=("sha256",) * 16)), True)


@both_loaders
def test_public_key_operations_have_a_budget(loader):
    """Every certificate has one name, so each could have signed any other, and only the last signature is trusted."""
    maze = [Key("maze", bits=1024)]
    while len(maze) < 64:
        maze.append(Key("maze", maze[-1], key_of=REVOCATIONS.links[len(maze)]))
    lost = [Signing(maze[-1], tuple(maze[turn:-1] + maze[:turn])) for turn in range(30)]
    command = machine(loader, db="root", dbx="other")
    judge(command, signed(PLAIN, Signing(maze[1], (maze[0],)), CHAINED), True)
    answer = judge(command, signed(PLAIN, *lost, CHAINED), False)
    assert_limit(answer, r"\d")
    assert "operations" in answer["reason"]


def with_rows(count):
    rows = b"sbat,1,a,b,c,d\n" + b"".join(b"c%d,1,a,b,c,d\n" % number for number in range(count - 1))
    rows += bytes(-len(rows) % 0x200)
    size_of_image = struct.unpack_from("<I", PLAIN, 0x1a4)[0] + len(rows) + -len(rows) % 0x1000
    return signed(patched((0x1a0, len(rows)), (0x1a8, len(rows)), (0x90, size_of_image), base=PLAIN[:0x800] + rows), CHAINED)


@pytest.mark.parametrize("count", [513, 10000])
def test_sbat_rows_have_a_limit_when_they_are_compared(count):
    Path("level").write_bytes(b"sbat,1,2024\n" + b"".join(b"%x,1\n" % number for number in range(0x100, 0x100 + 8000)).replace(b"c", b"x"))
    assert not record("sbat", "--level=level", "-", data=with_rows(512))["revoked"]
    answer = record("sbat", "--level=level", "-", data=with_rows(count), status=1)
    assert answer["revoked"] and answer["errors"][0]["status"] == "work-limit" and "512" in str(answer["errors"])
    assert b"128 KiB" in run("sbat", *["--level=level"] * 3, "-", data=with_rows(512), status=2).stderr
    assert len(record("sbat", "-", data=with_rows(count))["entries"]) == count
    judge(machine("shim", db="root"), with_rows(512), True)
    assert_limit(judge(machine("shim", db="root"), with_rows(count), False), "512")


@pytest.mark.parametrize("name", ["MokPolicyRT", "MokPolicy"])
@pytest.mark.parametrize("image, words", [("no-nx", "NX"), ("writable-code", "writable")])
def test_mok_policy_demands_nx(name, image, words):
    command = machine("shim", db="root")
    for policy in (b"\0", b"\2"):
        variable(name, policy)
        judge(command, image, True)
    for policy in (b"\1", b"\3"):
        variable(name, policy)
        judge(command, "chained", True)
        assert words in judge(command, image, False)["reason"]
    judge(machine("firmware"), image, True)


@pytest.mark.parametrize("name", ["MokListRT", "db"])
@pytest.mark.parametrize("tail", ["zeros", "text"])
def test_shim_trusts_no_entry_with_bytes_after_its_certificate(name, tail):
    judge(machine("shim", **{name: "root"}), "chained", True)
    assert "no entry admits" in judge(machine("shim", **{name: f"root-then-{tail}"}), "chained", False)["reason"]


def test_only_the_first_certificate_of_a_plain_vendor_cert_admits():
    assert "no entry admits" in judge(["verify", fake_shim(KEYS["other"].der + KEYS["root"].der)], "chained", False)["reason"]


@pytest.mark.parametrize("ignored", ["hash-of-leaf", "file-sha384", "file-sha512"])
def test_a_revocation_that_shim_ignores_gives_a_warning(ignored):
    assert run(*machine("shim", db="root", dbx="strangers"), "-", data=IMAGES["chained"]).stderr == b""
    assert b"warning" in run(*machine("shim", db="root", dbx=ignored), "-", data=IMAGES["chained"]).stderr

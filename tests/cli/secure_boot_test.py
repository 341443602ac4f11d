"""digest, verify, sbat and section, against sbsigntool and the signatures in real files."""
import subprocess
from pathlib import Path

import pytest
from command import SAMPLE, SECTIONS, debian_files, patched, record, records, run, samples, text, tools
from schema_test import validate

GRUB = patched((SECTIONS + 80, b".sbat\0\0\0"), (0x800, b"sbat,1,SBAT,sbat,1,url\ngrub,3,Vendor,grub,2.06,url\n"))


@pytest.fixture(scope="module")
def keys(tmp_path_factory):
    """root signs middle, which signs leaf. other stands alone. old is a leaf of root's that has expired."""
    tools("openssl", "sbsign", "sbverify")
    folder = tmp_path_factory.mktemp("keys")

    def shell(command):
        subprocess.run(command, shell=True, cwd=folder, check=True, capture_output=True)

    (folder / "ca.ext").write_text("basicConstraints=critical,CA:TRUE\n")
    for name, issuer, days in [("root", "", 9), ("other", "", 9), ("middle", "root", 9), ("leaf", "middle", 9), ("old", "root", -1)]:
        signer = f"-CA {issuer}.pem -CAkey {issuer}.key -set_serial {len(name)}" if issuer else f"-signkey {name}.key"
        shell(f"openssl req -new -newkey rsa:2048 -nodes -keyout {name}.key -subj /CN={name} -out {name}.csr && "
              f"openssl x509 -req -in {name}.csr {signer} -days {days} -extfile ca.ext -out {name}.pem")
    (folder / "unsigned").write_bytes(SAMPLE + b"odd")
    shell("sbsign --key root.key --cert root.pem --output plain unsigned")
    shell("sbsign --key leaf.key --cert leaf.pem --addcert middle.pem --output chained unsigned")
    shell("sbsign --key other.key --cert other.pem --output twice plain")
    shell("sbsign --key old.key --cert old.pem --output expired unsigned")
    shell("openssl x509 -in root.pem -outform der -out root.der; cat other.pem root.pem > both.pem")
    plain = (folder / "plain").read_bytes()
    (folder / "flipped").write_bytes(patched((0x210, b"\0"), base=plain))
    (folder / "forged").write_bytes(patched((len(plain) - 20, bytes([plain[-20] ^ 1])), base=plain))
    return folder


@pytest.mark.parametrize("file, trusted, failed", [
    ("plain", "root", [None]), ("plain", "other", ["chain"]), ("chained", "root", [None]), ("chained", "middle", [None]),
    ("chained", "leaf", [None]),  ("twice", "root", [None, "chain"]), ("twice", "other", ["chain", None]),
    ("twice", "leaf", ["chain", "chain"]), ("expired", "root", [None]), ("flipped", "root", ["digest"]),
    ("forged", "root", ["signature"]), ("unsigned", "root", [])])
def test_verify_agrees_with_sbverify_and_names_the_step(keys, file, trusted, failed):
    passes = subprocess.run(["sbverify", "--cert", f"{trusted}.pem", file], cwd=keys, capture_output=True).returncode == 0
    answer = record("verify", "--trust", f"{trusted}.pem", file, cwd=keys, status=0 if passes else 1)
    assert answer["verified"] == passes == (None in failed)
    assert [signature.get("failed_step") for signature in answer["signatures"]] == failed


def test_an_intermediate_in_the_signature_earns_no_trust(keys):
    """sbverify 0.9.4 passes this file under any --cert, so openssl is the witness here."""
    witness = ["openssl", "verify", "-partial_chain", "-CAfile", "other.pem", "-untrusted", "middle.pem", "leaf.pem"]
    assert subprocess.run(witness, cwd=keys, capture_output=True).returncode != 0
    assert record("verify", "--trust=other.pem", "chained", cwd=keys, status=1)["signatures"][0]["failed_step"] == "chain"


def test_trust_takes_der_bundles_and_several_files(keys):
    for trust in (["--trust=root.der"], ["--trust=both.pem"], ["--trust=other.pem", "--trust=root.pem"]):
        assert "signer: CN=leaf\n  issuer: CN=middle\nchained: verified" in text("verify", *trust, "chained", cwd=keys)
    assert b"not a certificate" in run("verify", "--trust=root.key", "plain", cwd=keys, status=2).stderr
    validate("verify", "--trust", keys / "root.pem", *(keys / name for name in ("twice", "unsigned")))


def test_no_damage_to_a_signature_crashes_and_none_to_its_digest_verifies(keys, tmp_path):
    plain = (keys / "plain").read_bytes()
    digest = plain.index(bytes.fromhex(record("digest", keys / "plain")["digest"]))
    for at in range(len(SAMPLE) + 8, digest + 32):
        (tmp_path / str(at)).write_bytes(patched((at, bytes([plain[at] ^ 0x81])), base=plain))
    answers = records("verify", "--trust", keys / "root.pem", *tmp_path.iterdir(), status=1)
    assert not any(answer["verified"] for answer in answers if int(Path(answer["path"]).name) >= digest - 50)


def test_the_padded_digest_is_the_one_that_sbsign_signs(keys):
    padded, bare = (text("digest", *options, "unsigned", cwd=keys).split("  ") for options in (["--pad"], []))
    assert padded[1] == "unsigned\n" and padded != bare
    assert bytes.fromhex(padded[0]) in (keys / "plain").read_bytes()


@pytest.mark.parametrize("files", [lambda: samples().glob("*/*"), debian_files], ids=["samples", "debian"])
def test_the_digest_of_each_signed_file_is_the_one_in_its_signature(files):
    signed = [dump for dump in records("dump", "--only=certificates", *files(), status=(0, 1)) if "certificates" in dump]
    assert len(signed) >= 5
    for dump in signed:
        data = Path(dump["path"]).read_bytes()
        digests = [bytes.fromhex(record("digest", "--hash", name, dump["path"])["digest"]) for name in ("sha1", "sha256")]
        for entry in dump["certificates"]:
            assert any(digest in data[entry["offset"]:][:entry["length"]] for digest in digests), dump["path"]


def sbat(tmp_path, level, status, image=GRUB):
    (tmp_path / "level").write_bytes(level)
    return run("sbat", "--level", "level", "-", data=image, cwd=tmp_path, status=status)


@pytest.mark.parametrize("level", [
    "sbat,1,2024\ngrub,%d\n", "sbat,1,2024\r\ngrub,%d\r\n", "\ufeffgrub,%d", "sbat,1,2024\n\n \n,,\ngrub,%d,",
    "\6\0\0\0sbat,1,2024\ngrub,%d\n\0"])
def test_typed_lists_give_the_clean_lists_answer(tmp_path, level):
    assert b"grub has generation 3, and the list wants at least 4" in sbat(tmp_path, (level % 4).encode(), 1).stdout
    result = sbat(tmp_path, (level % 3).encode(), 0)
    assert b"not revoked" in result.stdout and result.stderr == b""


@pytest.mark.parametrize("level, status, cause", [
    ("grub,4\n".encode("utf-16"), 2, "UTF-16"), ("grub,4\n".encode("utf-16-be"), 2, "UTF-16"), ("grub,4".encode("utf-32-le"), 2, "NUL"),
    (b"sbat,1\r\ngrub;4", 2, "level:2: error: fields are separated by semicolons"), (b"grub\t4", 2, "tabs"), (b"grub, 4", 2, "spaces"),
    (b'"grub","4"', 2, "quot"), (b"name,generation\ngrub,4", 2, "0 to 65535"), (b"# old\ngrub,4", 2, "comments"), (b"grub", 2, "no comma"),
    (b"GRUB,4", 0, "case-sensitive"), (b"grub,1\ngrub,4", 0, "first row"), (b"sbat,1,2024 grub,4", 0, "line break"), (b"", 2, "empty"),
    (b"\r\n", 2, "empty"), (b"\6\0\0\0", 2, "empty")])
def test_an_ambiguous_list_is_never_a_silent_pass(tmp_path, level, status, cause):
    result = sbat(tmp_path, level, status)
    assert cause in result.stderr.decode() and (status == 0 or result.stdout == b"")


def test_an_unreadable_or_missing_sbat_section_fails_closed(tmp_path):
    assert b"no .sbat" in sbat(tmp_path, b"grub,1", 1, SAMPLE).stderr
    assert record("sbat", "-", data=SAMPLE) == {"path": "-", "entries": [], "revoked": False}
    answer = record("sbat", "-", data=patched((0x81E, b"\0"), base=GRUB), status=1)
    assert answer["revoked"] and [(row["component"], row["generation"]) for row in answer["entries"]] == [("sbat", 1)]


def test_debians_shim_and_grub_have_their_rows():
    paths = [path for path in debian_files() if Path(path).name in ("shimx64.efi.signed", "grubx64.efi.signed")]
    assert sorted(answer["entries"][1]["component"] for answer in records("sbat", *paths)) == ["grub", "shim"]


def test_section_writes_exactly_the_payload():
    assert run("section", "--name=.text", "-o-", "-", data=SAMPLE).stdout == SAMPLE[0x200:0x300]
    assert b"no such section" in run("section", "--name=.linux", "-o-", "-", data=SAMPLE, status=1).stderr

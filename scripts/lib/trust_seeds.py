"""The files of corpus/trust. Only the leaf's key may sign an image: the `verify` harness counts on that."""
import base64
import struct
from dataclasses import replace

from cryptography import x509

from lib.authenticode import (DATA, FIRST_TAGGED, PKCS7_GUID, SEQUENCE, SET, SIGNED_DATA, Key, Signing, certificate_hash, certificates, der,
                              entry, integer, oid, signature_list, signed, signed_update, with_table)
from lib.machine_cases import FIRST_DISK, entry as boot_entry, file_node, numbers, of_shim, ucs2
from lib.secure_boot_cases import DATABASE_GUID, SBAT, program
from lib.variable_store import empty_store, with_variables

ATTRIBUTES = struct.pack("<I", 0x27)
LEVEL = b"sbat,1,2030010100\ngrub,2\n"


def images(leaf: Key, middle: Key, root: Key, top: Key) -> dict[str, bytes]:
    plain, usual = program(SBAT % 3), Signing(leaf, (middle,))
    chains = {"": (middle,), "-alone": (), "-whole-chain": (top, root, middle), "-namesake": (Key("middle", Key("root")), middle),
              "-elliptic-namesake": (middle, Key("root", elliptic=True))}
    return {**{f"signed{name}": signed(plain, Signing(leaf, chain)) for name, chain in chains.items()},
            "signed-twice": signed(plain, Signing(leaf, (middle,), "sha384"), usual),
            "signed-in-guid-entry": with_table(plain, entry(PKCS7_GUID + usual.of(plain), 0xef1)), "unsigned": plain}


def pem(label: bytes, contents: bytes) -> bytes:
    return b"-----BEGIN %s-----\n%s-----END %s-----\n" % (label, base64.encodebytes(contents), label)


def key_files(key: Key, other: Key) -> dict[str, bytes]:
    bundle = der(SEQUENCE, oid(SIGNED_DATA), der(FIRST_TAGGED, der(
        SEQUENCE, integer(1), der(SET), der(SEQUENCE, oid(DATA)), der(FIRST_TAGGED, key.der, other.der), der(SET))))
    hashes = signature_list("sha256", b"a" * 32, b"b" * 32) + signature_list("sha1", b"c" * 20)
    settings = der(SEQUENCE, der(SEQUENCE, oid("1.3.6.1.5.5.7.3.3")))
    # The texts start with a line end, so that a comment before them cannot take their first line.
    return {"der": key.der, "pem": b"\n" + key.pem, "base64": b"\n" + base64.encodebytes(key.der), "list": certificates(key),
            "bundle": bundle, "pem-utf-16": other.pem.decode().encode("utf-16"),
            "pem-blocks": b"# a comment\n" + pem(b"EC PARAMETERS", oid("1.2.840.10045.3.1.7")) + other.pem,
            "pem-trusted": pem(b"TRUSTED CERTIFICATE", other.der + settings), "hashes": hashes, "variable": ATTRIBUTES + hashes,
            "update": signed_update(other, "dbx", DATABASE_GUID, hashes), "level": ATTRIBUTES + LEVEL, "setting": ATTRIBUTES + b"\1"}


def shim(key: Key) -> bytes:
    """No more than verify reads of one: two sections, whose long names are in the string table."""
    admitted, denied = key.der, signature_list("sha256", b"d" * 32)
    sections = {b"/4": struct.pack("<4I", len(admitted), len(denied), 16, 16 + len(admitted)) + admitted + denied,
                b"/17": struct.pack("<3I", 0, 8, 8) + LEVEL + b"\0"}
    image, names = bytearray(program(b"")), b".vendor_cert\0.sbatlevel\0"
    for header, (name, contents) in zip((0x170, 0x198), sections.items()):
        size, start = struct.unpack_from("<II", image, header + 16)
        assert len(contents) <= size
        struct.pack_into("<8sI", image, header, name, len(contents))
        image[start:start + len(contents)] = contents
    struct.pack_into("<I", image, struct.unpack_from("<I", image, 60)[0] + 12, len(image))
    return bytes(image) + struct.pack("<I", 4 + len(names)) + names


def boot_files() -> dict[str, bytes]:
    chosen = boot_entry(1, FIRST_DISK + file_node(r"\EFI\a\s"), ucs2("s \\EFI\\a\\..\\a\\grubx64.efi\0"))
    variables = [replace(chosen, state=0x3c), chosen, numbers("BootOrder", 2, 1), of_shim("SbatLevel", LEVEL), of_shim("MokSBState", b"\1")]
    return {"store": with_variables(empty_store(0x400), variables), "boot-entry": ATTRIBUTES + chosen.value,
            "boot-csv": ucs2("\ufeffs,a label,grubx64.efi,a comment\r\n")}


def trust_seeds() -> dict[str, bytes]:
    top = Key("top")
    root = Key("root", top)
    middle = Key("middle", root)
    chain = (Key("leaf", middle, is_ca=False), middle, root, top)
    # The root now claims a signature with MD2, which OpenSSL cannot check.
    root.der = root.der.replace(oid("1.2.840.113549.1.1.11"), oid("1.2.840.113549.1.1.2"))
    root.certificate = x509.load_der_x509_certificate(root.der)
    hashes = b"".join(map(certificate_hash, chain, ("sha256", "sha384", "sha512", "sha256")))
    twins = b"".join(signature_list("x509", key.der.replace(key.name.public_bytes(), key.name.public_bytes()[:-1] + b"2")) for key in chain)
    small = Key("small", elliptic=True)
    files = {"chain": certificates(*chain), "chain-hashes": hashes, "chain-twins": twins, "shim": shim(small),
             **images(*chain), **key_files(top, small), **boot_files()}
    return {f"{name}.bin": data for name, data in files.items()}

"""Makes keys, Authenticode signatures, signature lists and signed updates from their specifications, with faults on request."""
import datetime
import hashlib
import struct
import uuid
from dataclasses import dataclass

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec, padding, rsa, utils

HASHES: dict[str, tuple[str, hashes.HashAlgorithm]] = {
    "md5": ("1.2.840.113549.2.5", hashes.MD5()), "sha1": ("1.3.14.3.2.26", hashes.SHA1()),
    "sha224": ("2.16.840.1.101.3.4.2.4", hashes.SHA224()), "sha256": ("2.16.840.1.101.3.4.2.1", hashes.SHA256()),
    "sha384": ("2.16.840.1.101.3.4.2.2", hashes.SHA384()), "sha512": ("2.16.840.1.101.3.4.2.3", hashes.SHA512())}
LIST_TYPES = {"x509": "a5c059a1-94e4-4aa7-87b5-ab155c2bf072", "sha1": "826ca512-cf10-4ac9-b187-be01496631bd",
              "sha256": "c1c41626-504c-4092-aca9-41f936934328", "sha384": "ff3e5307-9fd0-48c9-85f1-8ad56c701e01",
              "sha512": "093e0fae-a6c4-4f50-9f1b-d41e2b89c19a", "x509-sha256": "3bd2a492-96c0-4079-b420-fcf98ef103ed",
              "x509-sha384": "7076876e-80c2-4ee6-aad2-28b349a6865b", "x509-sha512": "446dbf63-2502-4cda-bcfa-2465d2b0fe9d"}
PKCS7_GUID = uuid.UUID("4aafd29d-68df-49ee-8aa9-347d375665a7").bytes_le
DATA, SIGNED_DATA, INDIRECT_DATA = "1.2.840.113549.1.7.1", "1.2.840.113549.1.7.2", "1.3.6.1.4.1.311.2.1.4"
SEQUENCE, SET, OCTETS, FIRST_TAGGED = 0x30, 0x31, 0x04, 0xa0


def der(tag: int, *parts: bytes, length_bytes: int = 0) -> bytes:
    """With `length_bytes`, the length takes that many, as BER allows."""
    size = sum(map(len, parts))
    count = length_bytes or (size > 127) * ((size.bit_length() + 7) // 8)
    return bytes([tag]) + (bytes([0x80 | count]) + size.to_bytes(count, "big") if count else bytes([size])) + b"".join(parts)


def integer(value: int) -> bytes:
    return der(0x02, value.to_bytes(value.bit_length() // 8 + 1, "big"))


def oid(dotted: str) -> bytes:
    first, second, *rest = map(int, dotted.split("."))
    return der(0x06, *(bytes(number >> shift & 127 | 128 * bool(shift) for shift in range((number.bit_length() - 1) // 7 * 7, -1, -7))
                       or b"\0" for number in [40 * first + second, *rest]))


def algorithm(dotted: str) -> bytes:
    return der(SEQUENCE, oid(dotted), der(0x05))


class Key:
    """A key and its certificate, which `issuer` signs, or else the key itself. With `key_of`, only the certificate is new."""

    def __init__(self, name: str, issuer: "Key | None" = None, *, is_ca: bool | None = True, elliptic: bool = False,
                 hash_name: str = "sha256", usage: str | None = None, years: tuple[int, int] = (2020, 2090), bits: int = 2048,
                 key_of: "Key | None" = None, path_length: int | None = None, critical_extension: str | None = None) -> None:
        self.private: rsa.RSAPrivateKey | ec.EllipticCurvePrivateKey = key_of.private if key_of else (
            ec.generate_private_key(ec.SECP256R1()) if elliptic else rsa.generate_private_key(65537, bits))
        self.name = x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, name)])
        builder = x509.CertificateBuilder((issuer or self).name, self.name, self.private.public_key(), x509.random_serial_number(),
                                          datetime.datetime(years[0], 1, 1), datetime.datetime(years[1], 1, 1))
        if is_ca is not None:
            builder = builder.add_extension(x509.BasicConstraints(is_ca, path_length), True)
        if critical_extension:
            builder = builder.add_extension(x509.UnrecognizedExtension(x509.ObjectIdentifier(critical_extension), der(0x05)), True)
        if usage:
            builder = builder.add_extension(x509.ExtendedKeyUsage([x509.OID_CODE_SIGNING, x509.ObjectIdentifier(usage)]), False)
        self.certificate = builder.sign((issuer or self).private, HASHES[hash_name][1])
        self.der = self.certificate.public_bytes(serialization.Encoding.DER)
        self.pem = self.certificate.public_bytes(serialization.Encoding.PEM)

    def signer_info(self, data: bytes, hash_name: str, attributes: bytes = b"", unsigned: bytes = b"", named: "Key | None" = None) -> bytes:
        certificate = (named or self).certificate
        dotted, function = HASHES[hash_name]
        digest = hashlib.new(hash_name, der(SET, attributes) if attributes else data).digest()
        if isinstance(self.private, rsa.RSAPrivateKey):
            kind, signature = "1.2.840.113549.1.1.1", self.private.sign(digest, padding.PKCS1v15(), utils.Prehashed(function))
        else:
            kind, signature = "1.2.840.10045.4.3.2", self.private.sign(digest, ec.ECDSA(utils.Prehashed(function)))
        return der(SEQUENCE, integer(1), der(SEQUENCE, certificate.issuer.public_bytes(), integer(certificate.serial_number)),
                   algorithm(dotted), der(FIRST_TAGGED, attributes) * bool(attributes), algorithm(kind), der(OCTETS, signature),
                   der(FIRST_TAGGED + 1, unsigned) * bool(unsigned))


def filler_attribute(size: int) -> bytes:
    return der(SEQUENCE, oid("2.999.1"), der(SET, der(OCTETS, bytes(size))))


def certificate_entry_at(image: bytes) -> int:
    """The offset of a PE32+ image's directory entry for its certificate table."""
    return int(struct.unpack_from("<I", image, 60)[0]) + 24 + 112 + 32


def image_digest(image: bytes, hash_name: str = "sha256") -> bytes:
    """Of an unsigned PE32+ image with no gaps between its sections."""
    entry = certificate_entry_at(image)
    return hashlib.new(hash_name, image[:entry - 80] + image[entry - 76:entry] + image[entry + 8:]).digest()


@dataclass
class Signing:
    key: Key
    chain: tuple[Key, ...] = ()
    file_hash: str = "sha256"
    signer_hash: str = ""  # if it is another
    listed: tuple[str, ...] = ()  # digestAlgorithms, by name or number, if that is not the signer's hash alone
    ber: str = ""  # which length is longer than it need be: outer, wrapper, signed-data, content or certificates
    carried: tuple[bytes, ...] | None = None  # the certificates, if they are not the key's and the chain's
    unsigned: bytes = b""  # the signer's unsigned attributes
    named: Key | None = None  # whose issuer and serial number the signer gives, if not its own

    def of(self, image: bytes) -> bytes:
        def part(name: str, tag: int, *parts: bytes) -> bytes:
            return der(tag, *parts, length_bytes=3 * (self.ber == name))

        signer_hash = self.signer_hash or self.file_hash
        content = (der(SEQUENCE, oid("1.3.6.1.4.1.311.2.1.15"), der(SEQUENCE, der(0x03, b"\0")))
                   + der(SEQUENCE, algorithm(HASHES[self.file_hash][0]), der(OCTETS, image_digest(image, self.file_hash))))
        attributes = (der(SEQUENCE, oid("1.2.840.113549.1.9.3"), der(SET, oid(INDIRECT_DATA)))
                      + der(SEQUENCE, oid("1.2.840.113549.1.9.4"), der(SET, der(OCTETS, hashlib.new(signer_hash, content).digest()))))
        listed = [algorithm(HASHES[name][0] if name in HASHES else name) for name in self.listed or [signer_hash]]
        carried = [key.der for key in (self.key, *self.chain)] if self.carried is None else self.carried
        signed = part("signed-data", SEQUENCE, integer(1), der(SET, *listed),
                      der(SEQUENCE, oid(INDIRECT_DATA), der(FIRST_TAGGED, part("content", SEQUENCE, content))),
                      part("certificates", FIRST_TAGGED, *carried),
                      der(SET, self.key.signer_info(content, signer_hash, attributes, self.unsigned, self.named)))
        return part("outer", SEQUENCE, oid(SIGNED_DATA), part("wrapper", FIRST_TAGGED, signed))


def entry(data: bytes, kind: int = 2, padded: bool = True) -> bytes:
    return struct.pack("<IHH", 8 + len(data), 0x200, kind) + data + bytes(-len(data) % 8 * padded)


def with_table(image: bytes, *entries: bytes) -> bytes:
    at, table = certificate_entry_at(image), b"".join(entries)
    return image[:at] + struct.pack("<II", len(image), len(table)) + image[at + 8:] + table


def signed(image: bytes, *signings: Signing) -> bytes:
    image += bytes(-len(image) % 8)
    return with_table(image, *(entry(signing.of(image)) for signing in signings))


def signature_list(kind: str, *items: bytes, owner: bytes = bytes(16)) -> bytes:
    body = b"".join(owner + item for item in items)
    return uuid.UUID(LIST_TYPES[kind]).bytes_le + struct.pack("<3I", 28 + len(body), 0, 16 + len(items[0])) + body


def certificates(*keys: Key) -> bytes:
    return b"".join(signature_list("x509", key.der) for key in keys)


def certificate_hash(key: Key, hash_name: str = "sha256") -> bytes:
    return signature_list(f"x509-{hash_name}", hashlib.new(hash_name, key.certificate.tbs_certificate_bytes).digest() + bytes(16))


def signed_update(key: Key, name: str, vendor: str, lists: bytes, serial: int = 0) -> bytes:
    """For a variable with the attributes 0x27. Firmware takes only one with a higher `serial` than the last."""
    time = struct.pack("<H5B9x", 2030, 1, 1, serial // 3600, serial // 60 % 60, serial % 60)
    data = name.encode("utf-16-le") + uuid.UUID(vendor).bytes_le + struct.pack("<I", 0x27) + time + lists
    message = der(SEQUENCE, integer(1), der(SET, algorithm(HASHES["sha256"][0])), der(SEQUENCE, oid(DATA)), der(FIRST_TAGGED, key.der),
                  der(SET, key.signer_info(data, "sha256")))
    return time + entry(PKCS7_GUID + message, 0xef1, padded=False) + lists

"""Named images and signature lists, for the tests of `pegate verify` and for its comparison with firmware."""
import hashlib
import struct
from random import Random

from lib.authenticode import (PKCS7_GUID, Key, Signing, certificate_hash, certificates, entry, image_digest, signature_list, signed,
                              with_table)
from lib.project import ROOT

DATABASE_GUID, SHIM_GUID = "d719b2cb-3d3a-4596-a3bc-dad00e67656f", "605dab50-e046-4300-abb6-3dd810dd8b23"
SBAT = b"sbat,1,SBAT Version,sbat,1,none\ngrub,%d,none,grub,1,none\n"


def program(sbat: bytes) -> bytes:
    """The tests' EFI program, with its .reloc made a .sbat."""
    image = bytearray((ROOT / "corpus/seeds/valid.bin").read_bytes())
    image[0xf0:0xf8] = bytes(8)
    image[0x198:0x1a0] = b".sbat\0\0\0" if sbat else b".rodata\0"
    image[0x1bc:0x1c0] = struct.pack("<I", 0x40000040)
    image[0x800:0x800 + len(sbat)] = sbat
    return bytes(image)


class Cases:
    """root signs middle, which signs leaf. twin has root's name and another key."""

    def __init__(self) -> None:
        root, elliptic_root, no_ca = Key("root"), Key("elliptic root", elliptic=True), Key("no CA", is_ca=False)
        middle, bare = Key("middle", root), Key("bare", is_ca=None)
        self.keys = {
            "root": root, "middle": middle, "leaf": Key("leaf", middle, is_ca=False), "other": Key("other"), "twin": Key("root"),
            "direct": Key("direct", root, is_ca=False), "expired": Key("expired", root, years=(2001, 2002)),
            "ecdsa": Key("ecdsa", root, elliptic=True), "elliptic-root": elliptic_root, "under-ecdsa": Key("under ECDSA", elliptic_root),
            "no-ca": no_ca, "under-no-ca": Key("under no CA", no_ca), "bare": bare, "under-bare": Key("under bare", bare),
            "by-sha224": Key("by SHA-224", root, hash_name="sha224"), "modules": Key("modules", usage="1.3.6.1.4.1.2312.16.1.2")}
        self.plain = program(SBAT % 99)
        self.images = {**self.sound_images(), **self.odd_signatures(), **self.odd_tables()}
        self.lists = self.signature_lists()

    def sound_images(self) -> dict[str, bytes]:
        keys, plain = self.keys, self.plain
        root, other, chained = Signing(keys["root"]), Signing(keys["other"]), Signing(keys["leaf"], (keys["middle"],))
        return {"unsigned": plain, "unsigned-odd-size": plain + b"odd",
                **{name: signed(plain, Signing(key)) for name, key in keys.items()},
                "chained": signed(plain, chained), "whole-chain": signed(plain, Signing(keys["leaf"], (keys["middle"], keys["root"]))),
                "root-then-other": signed(plain, root, other), "other-then-root": signed(plain, other, root),
                "other-then-chained": signed(plain, other, chained), "ecdsa-then-root": signed(plain, Signing(keys["ecdsa"]), root),
                **{name: signed(plain, Signing(keys["root"], file_hash=name)) for name in ("sha1", "sha384", "sha512")},
                "old-sbat": signed(program(SBAT % 1), root), "no-sbat": signed(program(b""), root),
                "short-sbat": signed(program(b"sbat,1,a,b,c\n"), root),
                "unloadable": signed(plain[:0xd8] + struct.pack("<II", 0x2000, 8) + plain[0xe0:], root)}

    def odd_signatures(self) -> dict[str, bytes]:
        root = self.keys["root"]
        signings = {"md5-signer": Signing(root, signer_hash="md5"),
                    "md5-signer-second": Signing(root, signer_hash="md5", listed=("sha256", "md5")),
                    "sha224": Signing(root, file_hash="sha224"), "sha224-listed": Signing(root, listed=("sha256", "sha224")),
                    "listed-second": Signing(root, listed=("sha1", "sha256")), "listed-first": Signing(root, listed=("sha256", "sha384")),
                    "signer-differs": Signing(root, signer_hash="sha384"),
                    **{f"ber-{part}": Signing(root, ber=part) for part in ("outer", "wrapper", "signed-data", "content", "certificates")}}
        good = signed(self.plain, Signing(root))
        return {**{name: signed(self.plain, signing) for name, signing in signings.items()},
                "changed": good[:0x210] + b"\0" + good[0x211:], "forged": good[:-20] + bytes([good[-20] ^ 1]) + good[-19:]}

    def odd_tables(self) -> dict[str, bytes]:
        message = Signing(self.keys["root"]).of(self.plain)
        message += bytes(len(message) % 8 == 0)
        good = entry(message)
        tables = {"empty-first": [entry(b""), good], "empty-last": [good, entry(b"")], "empty-other-first": [entry(b"", 1), good],
                  "empty-other-last": [good, entry(b"", 1)], "unpadded": [entry(message, padded=False)],
                  "guid": [entry(PKCS7_GUID + message, 0xef1)], "empty-guid": [entry(PKCS7_GUID, 0xef1), good],
                  "other-guid": [entry(bytes(24), 0xef1), good], "rubbish-first": [entry(bytes(64)), good],
                  "cut-second": [good, entry(message[:100])], "zeros-last": [good, bytes(8)]}
        return {name: with_table(self.plain, *entries) for name, entries in tables.items()}

    def signature_lists(self) -> dict[str, bytes]:
        keys, odd = self.keys, self.images["unsigned-odd-size"]
        many = [hashlib.sha256(b"%d" % number).digest() for number in range(300)]
        return {"none": b"", **{name: certificates(key) for name, key in keys.items()},
                **{f"hash-of-{name}": certificate_hash(keys[name]) for name in ("root", "middle", "leaf", "other")},
                **{f"{name}-of-leaf": certificate_hash(keys["leaf"], name) for name in ("sha384", "sha512")},
                **{f"file-{name}": signature_list(name, image_digest(self.plain, name)) for name in ("sha1", "sha256", "sha384", "sha512")},
                "odd-file": signature_list("sha256", image_digest(odd)),
                "padded-file": signature_list("sha256", image_digest(odd + bytes(5))),
                "strangers": signature_list("sha256", *many), "many": signature_list("sha256", *many, image_digest(self.plain))}

    def joined(self, names: str) -> bytes:
        return b"".join(self.lists[name] for name in names.split("+"))

    def mutated_tables(self, count: int, random: Random) -> dict[str, bytes]:
        """One changed byte in the certificate table or its directory entry, mostly near the start of a signature."""
        mutants: dict[str, bytes] = {}
        while len(mutants) < count:
            name = random.choice(["root", "chained", "other-then-root", "guid"])
            image, table = bytearray(self.images[name]), len(self.plain)
            at = random.choice([random.randrange(table, table + 200), random.randrange(table, len(image)), random.choice([0xe8, 0xec])])
            image[at] = random.choice([image[at] ^ 1 << random.randrange(8), image[at] + random.choice([-8, -1, 1, 8]) & 255])
            mutants[f"mutant-{name}-{at:x}-{image[at]:x}"] = bytes(image)
        return mutants

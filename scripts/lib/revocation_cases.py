"""Named images and lists that try to slip past a revocation, or that stand at a limit. They add to secure_boot_cases.py."""
import struct
from dataclasses import replace
from random import Random

from lib.authenticode import Key, Signing, certificates, filler_attribute, signature_list, signed
from lib.secure_boot_cases import Cases

DLL_CHARACTERISTICS_AT, TEXT_CHARACTERISTICS_AT = 0x9e, 0x16c
LONGEST_CHAIN = 65


def unknown_digests(count: int) -> tuple[str, ...]:
    return tuple(f"2.999.{number}" for number in range(count))


class Revocations:
    """A false key has another's name. A key "again" is the same key in a certificate from other. root signs link-1, and so on."""

    def __init__(self, cases: Cases) -> None:
        root, middle, leaf, other, twin = (cases.keys[name] for name in ("root", "middle", "leaf", "other", "twin"))
        short, critical, false_middle = Key("short", path_length=0), Key("critical", critical_extension="2.999.2"), Key("middle", twin)
        under_short = Key("under short", short)
        self.links = [root]
        for number in range(1, LONGEST_CHAIN + 1):
            self.links.append(Key(f"link {number}", self.links[-1], bits=1024))  # small keys are quick to make
        added = {"false-middle": false_middle, "false-leaf": Key("leaf", false_middle, is_ca=False),
                 "short": short, "under-short": under_short, "past-path-length": Key("past the path length", under_short, is_ca=False),
                 "critical": critical, "under-critical": Key("under critical", critical, is_ca=False),
                 "leaf-again": Key("leaf again", other, is_ca=False, key_of=leaf), "middle-again": Key("middle", other, key_of=middle),
                 "leaf-by-twin": Key("leaf", false_middle, is_ca=False, key_of=leaf),
                 **{f"link-{number}": self.links[number] for number in (1, 33, 36, 40, 64)}}
        self.plain, self.keys, self.chained = cases.plain, {**cases.keys, **added}, Signing(leaf, (middle,))
        self.images = {**{name: cases.images[name] for name in ("leaf", "chained", "whole-chain")}, **self.evasions(), **self.nx_images()}
        self.lists = {**cases.lists, **{name: certificates(key) for name, key in added.items()}, "require-nx": b"\1",
                      **{f"{name}-then-{kind}": signature_list("x509", self.keys[name].der + tail)
                         for name in ("root", "leaf") for kind, tail in (("zeros", bytes(4)), ("text", b"more"))}}

    def joined(self, names: str) -> bytes:
        return b"".join(self.lists[name] for name in names.split("+"))

    def chain_of(self, count: int) -> Signing:
        return Signing(self.links[count], tuple(self.links[1:count]))

    def evasions(self) -> dict[str, bytes]:
        keys, chained = self.keys, self.chained
        signings = {
            "namesake-first": replace(chained, chain=(keys["false-middle"], keys["middle"])),
            "namesake-last": replace(chained, chain=(keys["middle"], keys["false-middle"])),
            "namesake-alone": replace(chained, chain=(keys["false-middle"],)),
            "namesake-root": replace(chained, chain=(keys["middle"], keys["twin"])),
            "direct-namesake": Signing(keys["direct"], (keys["twin"],)),
            **{f"chain-{count}": self.chain_of(count) for count in (33, 36, 40, 64, LONGEST_CHAIN)},
            "past-path-length": Signing(keys["past-path-length"], (keys["under-short"],)),
            "under-critical": Signing(keys["under-critical"]), "leaf-again": Signing(keys["leaf-again"]),
            "middle-again": replace(chained, chain=(keys["middle-again"],)),
            "large": replace(chained, unsigned=filler_attribute(1 << 16)),
            "many-digests": replace(chained, listed=("sha256",) * 17),
            "unknown-digests": replace(chained, listed=("sha256", *unknown_digests(200)))}
        return {**{name: signed(self.plain, signing) for name, signing in signings.items()},
                "many-signatures": signed(self.plain, *[Signing(self.links[1])] * 65)}

    def nx_images(self) -> dict[str, bytes]:
        def changed(at: int, value: bytes) -> bytes:
            return signed(self.plain[:at] + value + self.plain[at + len(value):], self.chained)

        return {"no-nx": changed(DLL_CHARACTERISTICS_AT, struct.pack("<H", 0x40)),
                "writable-code": changed(TEXT_CHARACTERISTICS_AT, struct.pack("<I", 0xe0000020))}

    def reworked(self, random: Random) -> bytes:
        """leaf's signature, with a few changes to the parts that it does not sign."""
        extras = [self.keys[name] for name in ("root", "middle", "leaf", "twin", "false-middle", "false-leaf", "leaf-by-twin", "leaf-again",
                                               "middle-again", "other", "ecdsa")]
        signing, carried = self.chained, [self.keys["leaf"].der, self.keys["middle"].der]
        for change in random.choices(["add", "add", "add", "shuffle", "omit", "repeat", "damage", "attribute", "digests", "signer"],
                                     k=random.randint(1, 4)):
            at = random.randrange(len(carried) + 1)
            if change == "add":
                carried.insert(at, random.choice(extras).der)
            elif change == "shuffle":
                random.shuffle(carried)
            elif change == "omit":
                del carried[at:at + 1]
            elif change == "repeat":
                carried += carried[at:at + 1] * random.choice([1, 2, 35, 70])
            elif change == "damage":
                damaged = bytearray(carried[at - 1] if carried else random.choice(extras).der)
                damaged[int(random.random() * len(damaged))] ^= 1 << random.randrange(8)
                carried[at:at + random.randrange(2)] = [bytes(damaged)]
            elif change == "attribute":
                signing = replace(signing, unsigned=filler_attribute(random.choice([0, 100, 60000, 70000])))
            elif change == "digests":
                signing = replace(signing, listed=tuple(random.choices(["sha256", "sha256", "sha1", "sha384", "md5", "2.999.1"],
                                                                       k=random.choice([1, 2, 3, 20]))))
            else:
                signing = replace(signing, named=(named := random.choice(extras)))
                carried.insert(at, named.der)
        return signed(self.plain, replace(signing, carried=tuple(carried)))

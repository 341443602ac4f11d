"""Writes the variables in OVMF's flash, in the format of EDK2's VariableFormat.h."""
import struct
import uuid
from collections.abc import Iterable
from dataclasses import dataclass

from lib.authenticode import Key, certificates
from lib.secure_boot_cases import DATABASE_GUID
from lib.secure_boot_rounds import GLOBAL_GUID

HEADER = struct.Struct("<HBxI28xII16s")
START, ADDED = 0x55aa, 0x3f
BOOT_ONLY, RUNTIME, AUTHENTICATED = 0x03, 0x07, 0x27


@dataclass(frozen=True)
class Variable:
    name: str
    vendor: str
    attributes: int
    value: bytes
    state: int = ADDED

    def record(self) -> bytes:
        name = f"{self.name}\0".encode("utf-16-le")
        vendor = uuid.UUID(self.vendor).bytes_le
        record = HEADER.pack(START, self.state, self.attributes, len(name), len(self.value), vendor) + name + self.value
        return record + b"\xff" * (-len(record) % 4)


def empty_store(size: int = 0x8000) -> bytes:
    """For tests that boot nothing."""
    volume = struct.pack("<40x4s4xH22x", b"_FVH", 72)
    header = uuid.UUID("aaf32c78-947b-439a-a180-2e144ec37792").bytes_le + struct.pack("<IBB6x", size - len(volume), 0x5a, 0xfe)
    return (volume + header).ljust(size, b"\xff")


def first_record_at(store: bytes) -> int:
    """The variables follow the firmware volume's header and the store's own."""
    return int(struct.unpack_from("<H", store, 48)[0]) + 28


def with_variables(empty_store: bytes, variables: Iterable[Variable]) -> bytes:
    at, records = first_record_at(empty_store), b"".join(variable.record() for variable in variables)
    if empty_store[at:at + len(records)].strip(b"\xff"):
        raise SystemExit("the variable store is not empty, or too small")
    return empty_store[:at] + records + empty_store[at + len(records):]


def secure_boot_keys(owner: Key, db: bytes = b"", dbx: bytes = b"") -> list[Variable]:
    """OVMF turns Secure Boot on when it finds PK. db has the owner's certificate, and then the lists of `db`."""
    own = certificates(owner)
    values = [("PK", GLOBAL_GUID, own), ("KEK", GLOBAL_GUID, own), ("db", DATABASE_GUID, own + db), ("dbx", DATABASE_GUID, dbx)]
    return [Variable(name, vendor, AUTHENTICATED, value) for name, vendor, value in values if value]

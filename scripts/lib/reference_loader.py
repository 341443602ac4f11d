"""What firmware should leave in memory, from the PE format alone. It shares nothing with the library."""
import struct
import zlib
from collections.abc import Iterator
from dataclasses import dataclass

DISCARDABLE = 0x02000000
# For each type of fixup: its width, and the lowest bit of the distance that it takes.
FIXUPS = {1: (2, 16), 2: (2, 0), 3: (4, 0), 4: (2, 16), 10: (8, 0)}
HIGHADJ = 4
LARGEST_COMPARED = 1 << 20


@dataclass(frozen=True)
class Section:
    name: bytes
    rva: int
    size: int
    data: bytes
    flags: int


class Image:
    """A PE or TE file. Reading one that is cut off raises struct.error."""

    def __init__(self, file: bytes) -> None:
        self.file = file
        if file[:2] == b"VZ":
            count, _, stripped, _, _, self.base, *relocations = struct.unpack_from("<BBHIIQII", file, 4)
            self.origin, table = stripped - 40, 40
        else:
            header = 4 + (self.word(60) if file[:2] == b"MZ" else 0)
            count, optional_size, magic = struct.unpack_from("<2xH12xH2xH", file, header)
            fixed = 112 if magic == 0x20b else 96
            self.base = struct.unpack_from("<Q" if magic == 0x20b else "<4xI", file, header + 44)[0]
            has_table = self.word(header + 16 + fixed) > 5 and optional_size >= fixed + 48
            relocations = list(struct.unpack_from("<II", file, header + 60 + fixed)) if has_table else [0, 0]
            self.origin, table = 0, header + 20 + optional_size
        self.sections = [section for index in range(count) if (section := self.section(table + 40 * index)).size]
        self.table_rva, self.table_size = relocations

    def word(self, offset: int) -> int:
        return int(struct.unpack_from("<I", self.file, offset)[0])

    def section(self, offset: int) -> Section:
        name, virtual_size, rva, raw_size, pointer, flags = struct.unpack_from("<8s4I12xI", self.file, offset)
        size = virtual_size or raw_size
        return Section(name, rva, size, self.file[pointer - self.origin:][:min(size, raw_size)] if pointer else b"", flags)

    def fixups(self) -> Iterator[tuple[int, int, int]]:
        """The type and RVA of each, and what it adds to the distance."""
        table = b"".join(section.data[self.table_rva - section.rva:][:self.table_size] for section in self.sections
                         if 0 <= self.table_rva - section.rva < section.size)
        while len(table) >= 8 and (size := struct.unpack_from("<I", table, 4)[0]) >= 8:
            page, *entries = struct.unpack_from(f"<I4x{(size - 8) // 2}H", table)
            slots = iter(entries)
            for entry in slots:
                # The next slot is HIGHADJ's signed low half, and 0x8000 more rounds the sum.
                addend = next(slots, 0) ^ 0x8000 if entry >> 12 == HIGHADJ else 0
                if entry >> 12 in FIXUPS:
                    yield entry >> 12, page + (entry & 0xfff), addend
            table = table[size:]

    def is_spare(self, section: Section) -> bool:
        """What a loader may discard: relocations, debug information, and what x86 Linux has for BIOS and for 32-bit firmware."""
        is_for_tools = section.name.startswith((b".reloc\0\0", b".debug", b"/")) or section.rva == self.table_rva
        is_for_others = self.file[0x202:0x206] == b"HdrS" and section.name.rstrip(b"\0") in (b".setup", b".compat")
        return (is_for_tools or is_for_others) and section.flags & DISCARDABLE != 0

    def ranges(self, discards: bool) -> list[tuple[int, int]]:
        """Where to look in the loaded image: each section's first mebibyte, and each fixup that lies elsewhere."""
        whole = [(section.rva, min(section.size, LARGEST_COMPARED)) for section in self.sections
                 if not (discards and self.is_spare(section))]
        fixups = [(rva, FIXUPS[kind][0]) for kind, rva, _ in self.fixups()]
        others = [(rva, size) for rva, size in fixups if not any(start <= rva <= start + length - size for start, length in whole)]
        return [(rva - self.origin, size) for rva, size in whole + others]

    def crc(self, offset: int, size: int, address: int) -> int:
        """Of that range, once the image is loaded at `address`. A margin takes the fixups that reach out of it."""
        start, delta = offset + self.origin - 16, address - self.origin - self.base
        memory = bytearray(size + 32)
        for section in self.sections:
            piece = section.data[max(start - section.rva, 0):max(start + len(memory) - section.rva, 0)]
            memory[max(section.rva - start, 0):max(section.rva - start, 0) + len(piece)] = piece
        for kind, rva, addend in self.fixups():
            (width, shift), at = FIXUPS[kind], rva - start
            if 0 <= at <= len(memory) - width:
                value = int.from_bytes(memory[at:at + width], "little") + ((delta + addend) >> shift)
                memory[at:at + width] = (value % 256 ** width).to_bytes(width, "little")
        return zlib.crc32(memory[16:-16])


def ranges_of(file: bytes, profile: str) -> list[tuple[int, int]]:
    try:
        return [(offset, size) for offset, size in Image(file).ranges(profile == "shim") if 0 <= offset < 1 << 32]
    except struct.error:
        return []


def wrong_ranges(file: bytes, profile: str, answer: list[int]) -> list[tuple[int, int]]:
    """Those of ranges_of that the probe's answer to a successful load shows to be wrong."""
    _, address, *crcs = answer
    return [pair for pair, crc in zip(ranges_of(file, profile), crcs) if Image(file).crc(*pair, address) != crc]

"""What the manual says that the ported shim refuses, of the files that `uefi` accepts for x64. The tests hold shim to this."""
import struct
from collections.abc import Iterator
from typing import NamedTuple

MOST_MEMORY = 512 << 20
UNINITIALIZED, DISCARDABLE, READ = 0x80, 0x02000000, 0x40000000
PLAIN_FIXUPS = {0, 1, 2, 3, 10}


class Section(NamedTuple):
    name: bytes
    size: int
    address: int
    raw_size: int
    pointer: int
    flags: int


class Image:
    """A PE32+ file."""

    def __init__(self, file: bytes, signature: int) -> None:
        self.file = file
        count, optional_size, self.flags = struct.unpack_from("<H12xHH", file, signature + 6)
        self.entry, self.alignment, self.file_alignment, self.size, self.headers, self.subsystem, self.directories = struct.unpack_from(
            "<16xI12xII16xII4xH38xI", file, signature + 24)
        table = signature + 24 + optional_size
        self.table_end = table + 40 * count
        self.sections = [Section(*row) for row in struct.iter_unpack("<8s4I12xI", file[table:self.table_end])]
        self.certificates, _, self.relocations, self.relocations_size = struct.unpack_from("<4I", file, signature + 168)


def header_rules(image: Image) -> dict[str, bool]:
    stored = sorted((section.pointer, section.pointer + section.raw_size) for section in image.sections if section.raw_size)
    return {"shim-file-alignment": image.file_alignment % 2 == 1, "image-size-spare": image.table_end + 40 > image.size,
            "relocs-stripped": image.flags & 1 == 1, "subsystem-not-efi": image.subsystem not in range(10, 14),
            "directory-count-min": image.directories < 6, "shim-certificate-table": image.certificates > len(image.file),
            "raw-data-overlap": any(start < end for end, (start, _) in zip([image.headers, *(end for _, end in stored)], stored)),
            "memory-demand": image.size + max(image.alignment, image.file_alignment) > max(MOST_MEMORY, 2 * len(image.file))}


def blocks(image: Image) -> Iterator[tuple[int, set[int]]]:
    """The page and the types of each block of relocations."""
    for section in image.sections:
        if image.relocations - section.address in range(section.size):
            table = image.file[section.pointer + image.relocations - section.address:][:image.relocations_size]
            while len(table) >= 8:
                page, size = struct.unpack_from("<II", table)
                yield page, {byte >> 4 for byte in table[9:size:2]}
                table = table[max(size, 8):]


def section_rules(image: Image, section: Section) -> dict[str, bool]:
    is_initialized, end = not section.flags & UNINITIALIZED, section.address + section.size
    is_in_sight = not section.flags & DISCARDABLE or section.address < image.size
    is_reloc = section.name == b".reloc\0\0" and section.flags & READ != 0 and section.size != 0
    table_is_read = is_reloc and section.pointer < image.size
    return {"section-in-headers": is_initialized and section.address < image.headers,
            "shim-raw-offset": is_initialized and section.pointer < image.headers,
            "virtual-size-zero": is_in_sight and section.size == 0, "image-size-sections": is_in_sight and end > image.size,
            "shim-entry-point": section.address <= image.entry < end and (image.entry + 1 == end or not section.flags & READ),
            "shim-reloc-section": is_reloc and (section.address != image.relocations or section.raw_size == 0),
            "shim-reloc-offset": table_is_read and section.pointer + image.relocations_size > image.size,
            "shim-relocation-block": table_is_read and any(page >= image.size for page, _ in blocks(image))}


def broken_rules(file: bytes) -> Iterator[str]:
    """The ids of the rules."""
    signature = int.from_bytes(file[60:64], "little")
    if file[:2] != b"MZ":
        yield "te-image" if file[:2] == b"VZ" else "dos-header-missing"
    elif signature < 64:
        yield "shim-header-offset"
    elif signature + 264 > len(file):
        yield "headers-near-end"
    elif file[signature + 4:signature + 6] != b"\x64\x86":
        yield "shim-machine"
    elif file[signature + 24:signature + 26] != b"\x0b\x02":
        yield "shim-magic"
    else:
        image = Image(file, signature)
        for rules in [header_rules(image), *(section_rules(image, section) for section in image.sections)]:
            yield from (rule for rule, is_broken in rules.items() if is_broken)
        if any(types - PLAIN_FIXUPS for _, types in blocks(image)):
            yield "shim-fixup-type"

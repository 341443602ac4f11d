"""Makes PE32+ files that hold any number of one kind of entry, to show how the work grows."""
import struct
from collections.abc import Callable

PAGE = 0x1000
SECTION_TABLE = 0x148


def headers(sections: int, directory: int = 0, size: int = 0, symbols: int = 0) -> bytes:
    """Up to the section table. A directory or a symbol table lies at PAGE."""
    data = bytearray(SECTION_TABLE)
    struct.pack_into("<2s58xI4sHH4xIIHHH", data, 0, b"MZ", 64, b"PE", 0x8664, sections, PAGE if symbols else 0, symbols, 240, 0x22, 0x20b)
    struct.pack_into("<II20xI44xI", data, 120, PAGE, 0x200, PAGE, 16)
    struct.pack_into("<II", data, 200 + 8 * directory, PAGE if size else 0, size)
    return bytes(data)


def section(rva: int, size: int, stored: int) -> bytes:
    return struct.pack("<8sIIII12xI", b".data", size, rva, stored, rva if stored else 0, 0x40000040)


def with_directory(index: int, content: bytes) -> bytes:
    return (headers(1, index, len(content)) + section(PAGE, len(content), len(content))).ljust(PAGE, b"\0") + content


def array(kind: str, values: range | list[int]) -> bytes:
    return struct.pack(f"<{len(values)}{kind}", *values)


def names(count: int) -> bytes:
    """16 bytes each, in order."""
    return b"".join(b"name_%010d\0" % i for i in range(count))


def sections(count: int) -> bytes:
    return headers(count) + b"".join(section(PAGE * (0x1000 + i), PAGE, 0) for i in range(count))


def imports(count: int) -> bytes:
    thunks = PAGE + 40
    text = thunks + 8 * (count + 1)
    descriptors = struct.pack("<I8xII20x", thunks, text, thunks)
    return with_directory(1, descriptors + array("Q", range(text, text + 16 * count, 16)) + bytes(8) + names(count))


def exports(count: int) -> bytes:
    slots, pointers, indexes, text = (PAGE + 40 + size * count for size in (0, 4, 8, 10))
    header = struct.pack("<12x7I", text, 1, count, count, slots, pointers, indexes)
    tables = array("I", [0x10000000] * count) + array("I", range(text, text + 16 * count, 16)) + array("H", range(count))
    return with_directory(0, header + tables + names(count))


def resources(count: int) -> bytes:
    def node(targets: range | list[int]) -> bytes:
        return struct.pack("<14xH", len(targets)) + b"".join(struct.pack("<II", i + 1, target) for i, target in enumerate(targets))

    subtree = 0x80000000
    languages = 24 + 16 + 8 * count
    leaves = languages + 24 * count
    tree = node([subtree + 24]) + node(range(subtree + languages, subtree + leaves, 24))
    tree += b"".join(node([leaves + 16 * i]) for i in range(count))
    return with_directory(2, tree + struct.pack("<II8x", PAGE, 4) * count)


def relocations(count: int) -> bytes:
    entries = array("H", range(0xa000, 0xa000 + 8 * 100, 8))
    return with_directory(5, b"".join(struct.pack("<II", PAGE * (i + 1), 8 + len(entries)) + entries for i in range(count // 100)))


def symbols(count: int) -> bytes:
    table = b"".join(struct.pack("<4xIIhHBB", 4 + 16 * i, i, -1, 0, 2, 0) for i in range(count))
    return headers(0, symbols=count).ljust(PAGE, b"\0") + table + struct.pack("<I", 4 + 16 * count) + names(count)


# Each maker, and the work that visits its entries.
KINDS: list[tuple[Callable[[int], bytes], str]] = [
    (sections, "open"), (imports, "walk"), (exports, "walk"), (resources, "resources"), (relocations, "walk"), (symbols, "symbols")]

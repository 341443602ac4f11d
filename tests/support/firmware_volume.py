"""Takes the PE and TE modules out of a firmware image, by the UEFI Platform Initialization specification."""
import lzma
import re
import struct

LZMA_GUID = bytes.fromhex("98584eee143959429d6edc7bd79403cf")
RAW_FILE, PAD_FILE = 0x01, 0xf0
GUIDED, PE32, TE, VOLUME = 0x02, 0x10, 0x12, 0x17


def modules_in_sections(data):
    at = 0
    while at + 4 <= len(data):
        size, kind, header = int.from_bytes(data[at:at + 3], "little"), data[at + 3], 4
        if size == 0xffffff:
            size, header = struct.unpack_from("<I", data, at + 4)[0], 8
        body = data[at + header:at + size]
        if kind in (PE32, TE):
            yield body
        elif kind == GUIDED and body.startswith(LZMA_GUID):
            yield from modules_in_sections(lzma.decompress(body[struct.unpack_from("<H", body, 16)[0] - header:], lzma.FORMAT_ALONE))
        elif kind == VOLUME:
            yield from modules(body)
        at += max(size + 3 & ~3, 4)


def modules(image):
    for start in (match.start() - 40 for match in re.finditer(b"_FVH....\x48\x00", image, re.S)):
        volume = image[start:start + struct.unpack_from("<Q", image, start + 32)[0]]
        at = 72
        while at + 24 <= len(volume) and (size := int.from_bytes(volume[at + 20:at + 23], "little")) not in (0, 0xffffff):
            if volume[at + 18] not in (RAW_FILE, PAD_FILE):
                yield from modules_in_sections(volume[at + 24:at + size])
            at += size + 7 & ~7

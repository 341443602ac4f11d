"""Small x64 EFI files with named sections, laid out as the PE specification says."""
import struct

PAGE, SECTOR, PE_HEADER = 0x1000, 0x200, 0x40
CODE, DATA = 0x60000020, 0x40000040
# The offset and the format of the header fields that a test may want to change.
FIELDS = {"machine": (PE_HEADER + 4, "<H"), "characteristics": (PE_HEADER + 22, "<H"), "entry_point": (PE_HEADER + 40, "<I"),
          "symbol_table": (PE_HEADER + 12, "<I"), "image_version": (PE_HEADER + 68, "<H"),
          "section_alignment": (PE_HEADER + 56, "<I"), "subsystem": (PE_HEADER + 92, "<H"), "dll_characteristics": (PE_HEADER + 94, "<H")}
EXIT_PORT = 0xf4


def rounded(size: int, unit: int) -> int:
    return size + -size % unit


def headers(section_table: bytes, image_size: int, headers_size: int) -> bytes:
    executable_and_large, efi_application, nx_compatible, directories = 0x22, 10, 0x100, 16
    optional = struct.pack("<H14xIIQII16xIIIHH36xI", 0x20b, PAGE, PAGE, 0, PAGE, SECTOR, image_size, headers_size, 0,
                           efi_application, nx_compatible, directories) + bytes(8 * directories)
    coff = struct.pack("<4sHH12xHH", b"PE", 0x8664, len(section_table) // 40, len(optional), executable_and_large)
    return (b"MZ".ljust(60, b"\0") + struct.pack("<I", PE_HEADER) + coff + optional + section_table).ljust(headers_size, b"\0")


def efi_file(sections: dict[str, bytes]) -> bytes:
    """The entry point is at the start of the first section. Only .text is executable."""
    table, body, long_names, address, headers_size = b"", b"", b"", PAGE, 2 * SECTOR
    for name, data in sections.items():
        raw = data.ljust(rounded(len(data), SECTOR), b"\0")
        if len(stored_name := name.encode()) > 8:
            stored_name, long_names = b"/%d" % (4 + len(long_names)), long_names + stored_name + b"\0"
        table += struct.pack("<8s4I12xI", stored_name, len(data), address, len(raw), headers_size + len(body),
                             CODE if name == ".text" else DATA)
        body, address = body + raw, address + rounded(len(data), PAGE)
    file = headers(table, address, headers_size) + body
    return with_fields(file, symbol_table=len(file)) + struct.pack("<I", 4 + len(long_names)) + long_names if long_names else file


def with_fields(file: bytes, **values: int) -> bytes:
    changed = bytearray(file)
    for name, value in values.items():
        struct.pack_into(FIELDS[name][1], changed, FIELDS[name][0], value)
    return bytes(changed)


def sbat_rows(**generations: int) -> bytes:
    rows = "".join(f"{name},{number},none,{name},1,none\n" for name, number in generations.items())
    return b"sbat,1,SBAT Version,sbat,1,none\n" + rows.encode()


def marker(number: int, sections: dict[str, bytes] | None = None) -> bytes:
    """A program that ends QEMU, and so tells which of several ran: mov al, number; out EXIT_PORT, al; hlt."""
    return efi_file({".text": bytes([0xb0, number, 0xe6, EXIT_PORT, 0xf4]), **(sections or {})})


def data_file(sections: dict[str, bytes]) -> bytes:
    """A file that shim only reads, such as revocations_sbat.efi."""
    return with_fields(efi_file({**sections, ".sbat": sbat_rows()}), entry_point=0)


def number_of_marker(file: bytes) -> int | None:
    code = file[2 * SECTOR:][:4]
    return code[1] if code[::2] == b"\xb0\xe6" else None

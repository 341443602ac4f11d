#include "support/builder.h"

#include <stdlib.h>
#include <string.h>

enum { CAPACITY = 16 << 20 };

uint8_t built[CAPACITY];
size_t built_size;

void resize(size_t size)
{
    if (size > CAPACITY)
        abort();
    if (size > built_size)
        memset(&built[built_size], 0, size - built_size);
    built_size = size;
}

void build_zeros(size_t size)
{
    resize(0);
    resize(size);
}

void set_bytes(size_t offset, const void *bytes, size_t size)
{
    if (offset + size > built_size)
        abort();
    memcpy(&built[offset], bytes, size);
}

void set(field where, uint64_t value)
{
    uint8_t bytes[8];

    for (uint32_t i = 0; i < sizeof bytes; i++)
        bytes[i] = (uint8_t)(value >> 8 * i);
    set_bytes(OFFSET_OF(where), bytes, where & 15);
}

uint64_t get_from(const uint8_t *bytes, field where)
{
    uint64_t value = 0;

    for (uint32_t i = 0; i < (where & 15); i++)
        value |= (uint64_t)bytes[OFFSET_OF(where) + i] << 8 * i;
    return value;
}

void set_text(size_t offset, const char *text)
{
    set_bytes(offset, text, strlen(text) + 1);
}

void set_directory(uint32_t index, uint32_t rva, uint32_t size)
{
    set(DIRECTORY_RVA(index), rva);
    set(DIRECTORY_SIZE(index), size);
}

void set_section_name(uint32_t index, const char *name)
{
    set(U64(AT_SECTION(index)), 0);
    set_bytes(AT_SECTION(index), name, strlen(name));
}

static void set_sections(void)
{
    static const struct {
        const char *name;
        uint32_t size, rva, raw_size, pointer, flags;
    } sections[] = {
        { ".text", 0x100, TEXT_RVA, 0x200, TEXT_AT, 0x60000020 },
        { ".data", 0x800, DATA_RVA, 0x400, DATA_AT, 0xc0000040 },
        { ".reloc", 0x200, RELOC_RVA, 0x200, RELOC_AT, 0x42000040 },
    };

    for (uint32_t i = 0; i < COUNT_OF(sections); i++) {
        set_section_name(i, sections[i].name);
        set(VIRTUAL_SIZE(i), sections[i].size);
        set(VIRTUAL_ADDRESS(i), sections[i].rva);
        set(RAW_SIZE(i), sections[i].raw_size);
        set(RAW_POINTER(i), sections[i].pointer);
        set(SECTION_FLAGS(i), sections[i].flags);
    }
    memset(&built[TEXT_AT], 0xcc, 0x200);
    set_bytes(TEXT_AT, "\x31\xc0\xc3", 3); /* return 0 */
}

static void build_common(uint32_t shift)
{
    const struct {
        field where;
        uint32_t value;
    } fields[] = {
        { U32(AT_FILE_HEADER - 4), 0x4550 },
        { NUMBER_OF_SECTIONS, 3 },
        { SIZE_OF_OPTIONAL_HEADER, 240 - shift },
        { CHARACTERISTICS, 0x22 },
        { ENTRY_POINT, TEXT_RVA },
        { SECTION_ALIGNMENT, 0x1000 },
        { FILE_ALIGNMENT, 0x200 },
        { SIZE_OF_IMAGE, IMAGE_SIZE },
        { SIZE_OF_HEADERS, 0x200 },
        { SUBSYSTEM, 3 },
        { DLL_CHARACTERISTICS, 0x140 },
    };

    build_zeros(FILE_SIZE);
    set_text(0, "MZ");
    set(E_LFANEW, AT_FILE_HEADER - 4 + shift);
    for (size_t i = 0; i < COUNT_OF(fields); i++)
        set(fields[i].where + (shift << 4), fields[i].value);
    set(NUMBER_OF_RVA_AND_SIZES, 16);
    set_sections();
}

void build_windows(void)
{
    build_common(0);
    set(MACHINE, 0x8664);
    set(MAGIC, 0x20b);
    set(IMAGE_BASE, BASE);
    set(SUBSYSTEM_VERSION, 6);
    set(U64(AT_OPTIONAL + 72), 0x100000); /* SizeOfStackReserve */
    set(U64(AT_OPTIONAL + 88), 0x200000); /* SizeOfHeapReserve */
}

void build_efi(void)
{
    build_windows();
    set(SUBSYSTEM, 10);
    set_directory(5, RELOC_RVA, 0); /* as shim wants of a .reloc section */
}

void build_bootable(void)
{
    build_efi();
    set(IMAGE_BASE, 0);
    WORDS(DATA_RVA, TEXT_RVA, 0, DATA_RVA);
    SET_RELOCATIONS(DATA_RVA, 0xa000, 0x3008);
}

void build_out_of_order(void)
{
    uint8_t text[40];

    build_bootable();
    memcpy(text, &built[AT_SECTION(0)], sizeof text);
    memcpy(&built[AT_SECTION(0)], &built[AT_SECTION(1)], sizeof text);
    memcpy(&built[AT_SECTION(1)], text, sizeof text);
}

void build_empty_section(void)
{
    build_bootable();
    set(NUMBER_OF_SECTIONS, 4);
    set_section_name(3, ".none");
    set(VIRTUAL_ADDRESS(3), IMAGE_SIZE);
    set(RAW_POINTER(3), FILE_SIZE);
    set(SECTION_FLAGS(3), 0x40000040);
}

void build_pe32(void)
{
    build_common(PE32_SHIFT);
    set(PE32(MACHINE), 0x14c);
    set(PE32(MAGIC), 0x10b);
    set(PE32_IMAGE_BASE, BASE);
    set(PE32(SUBSYSTEM_VERSION), 6);
}

uint32_t many_sections_rva(uint32_t count, uint32_t index)
{
    return (AT_SECTION(count) + 0xfff) / 0x1000 * 0x1000 + index * 0x1000;
}

void build_many_sections(uint32_t count)
{
    const uint32_t headers = (AT_SECTION(count) + 0x1ff) / 0x200 * 0x200;

    build_windows();
    resize(AT_SECTIONS);
    resize(headers);
    set(NUMBER_OF_SECTIONS, count);
    set(SIZE_OF_HEADERS, headers);
    set(ENTRY_POINT, many_sections_rva(count, 0));
    set(SIZE_OF_IMAGE, many_sections_rva(count, count));
    for (uint32_t i = 0; i < count; i++) {
        set(VIRTUAL_SIZE(i), 0x1000);
        set(VIRTUAL_ADDRESS(i), many_sections_rva(count, i));
        set(SECTION_FLAGS(i), 0x60000080);
    }
}

void set_bare_headers(uint32_t at, uint16_t magic)
{
    set_bytes(0, "MZ", 2);
    set_bytes(at, "PE\0\0", 4);
    set(U16(at + 20), 0x70);
    set(U16(at + 24), magic);
    set(E_LFANEW, at);
}

void strip_to_te(void)
{
    const uint64_t fields[][2] = {
        { U16(0), 0x5a56 },
        { U16(2), get_from(built, MACHINE) },
        { U8(4), get_from(built, NUMBER_OF_SECTIONS) },
        { U8(5), get_from(built, SUBSYSTEM) },
        { U16(6), AT_SECTIONS },
        { U32(8), get_from(built, ENTRY_POINT) },
        { U32(12), TEXT_AT },
        { U64(16), get_from(built, IMAGE_BASE) },
        { U64(24), get_from(built, U64(AT_DIRECTORIES + 8 * 5)) },
        { U64(32), get_from(built, U64(AT_DIRECTORIES + 8 * 6)) },
    };

    built_size -= TE_ORIGIN;
    memmove(built, &built[TE_ORIGIN], built_size);
    for (size_t i = 0; i < COUNT_OF(fields); i++)
        set((field)fields[i][0], fields[i][1]);
}

void set_relocations(uint32_t page, const uint16_t *entries, uint32_t count)
{
    set_directory(5, RELOC_RVA, 8 + 2 * count);
    set(U32(RELOC_AT), page);
    set(U32(RELOC_AT + 4), 8 + 2 * count);
    for (uint32_t i = 0; i < count; i++)
        set(RELOCATION(i), entries[i]);
}

void set_words(uint32_t rva, const uint32_t *words, size_t count)
{
    for (size_t i = 0; i < count; i++)
        set(U32(IN_DATA(rva) + 4 * i), words[i]);
}

size_t set_utf16(size_t offset, const char *text)
{
    for (size_t i = 0; i <= strlen(text); i++)
        set(U16(offset + 2 * i), (uint8_t)text[i]);
    return 2 * strlen(text) + 2;
}

void grow_data(uint32_t size)
{
    resize(DATA_AT + size);
    set(NUMBER_OF_SECTIONS, 2);
    set(VIRTUAL_SIZE(1), size);
    set(RAW_SIZE(1), size);
    set(SIZE_OF_IMAGE, DATA_RVA + size);
}

void build_signed(void)
{
    build_efi();
    resize(FILE_SIZE + 24);
    set_directory(4, FILE_SIZE, 24);
    set(U64(FILE_SIZE), 0x0002020000000018);
    set_bytes(FILE_SIZE + 8, "\x30\x82\0\5value", 9);
}

void build_object(void)
{
    build_zeros(OBJECT_STRINGS_AT + 12);
    set(U32(0), 0x00028664);
    set(U32(8), OBJECT_SYMBOLS_AT);
    set(U32(12), 2);
    set_text(OBJECT_SECTION(0, 0), "/4");
    set(U32(OBJECT_SECTION(0, 16)), 16);
    set(U32(OBJECT_SECTION(0, 20)), OBJECT_DATA_AT);
    set_text(OBJECT_SECTION(1, 0), ".bss");
    set(U32(OBJECT_SECTION(1, 16)), 0x1000);
    set_bytes(OBJECT_SYMBOLS_AT, "8 bytes!", 8);
    set(U32(OBJECT_SYMBOLS_AT + 18 + 4), 4);
    set(U32(OBJECT_STRINGS_AT), 12);
    set_text(OBJECT_STRINGS_AT + 4, ".text$a");
}

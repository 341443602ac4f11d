/*
 * Builds one file at a time, so that a test reads "a valid image, with this field changed".
 * The offsets here come from the specification and share nothing with the library.
 *
 *              RVA     VirtualSize  offset  raw size
 *     headers  0                    0       0x200
 *     .text    0x1000  0x100        0x200   0x200     the entry point is its first byte
 *     .data    0x2000  0x800        0x400   0x400
 *     .reloc   0x3000  0x200        0x800   0x200     SizeOfImage is 0x4000
 */
#ifndef TESTS_BUILDER_H
#define TESTS_BUILDER_H

#include <stddef.h>
#include <stdint.h>

#define COUNT_OF(array) (sizeof(array) / sizeof(array)[0])

/* A field is its offset and its width in one number. */
typedef uint32_t field;
#define U8(offset) ((field)(offset) << 4 | 1)
#define U16(offset) ((field)(offset) << 4 | 2)
#define U32(offset) ((field)(offset) << 4 | 4)
#define U64(offset) ((field)(offset) << 4 | 8)
#define OFFSET_OF(field) ((field) >> 4)

enum {
    AT_FILE_HEADER = 0x44,
    AT_OPTIONAL = 0x58,
    AT_DIRECTORIES = 0xc8,
    AT_SECTIONS = 0x148,
    /* PE32 starts its shorter headers later, so that its directories and sections do not move. */
    PE32_SHIFT = 0x10,
    TEXT_RVA = 0x1000,
    TEXT_AT = 0x200,
    DATA_RVA = 0x2000,
    DATA_AT = 0x400,
    DATA_END_RVA = 0x2400, /* where its zero fill starts */
    RELOC_RVA = 0x3000,
    RELOC_AT = 0x800,
    FILE_SIZE = 0xa00,
    IMAGE_SIZE = 0x4000,
    BASE = 0x400000
};

/* The file offset of an RVA in .data. */
#define IN_DATA(rva) ((rva)-DATA_RVA + DATA_AT)

#define E_LFANEW U32(60)
#define MACHINE U16(AT_FILE_HEADER)
#define NUMBER_OF_SECTIONS U16(AT_FILE_HEADER + 2)
#define POINTER_TO_SYMBOL_TABLE U32(AT_FILE_HEADER + 8)
#define NUMBER_OF_SYMBOLS U32(AT_FILE_HEADER + 12)
#define SIZE_OF_OPTIONAL_HEADER U16(AT_FILE_HEADER + 16)
#define CHARACTERISTICS U16(AT_FILE_HEADER + 18)
#define MAGIC U16(AT_OPTIONAL)
#define ENTRY_POINT U32(AT_OPTIONAL + 16)
#define IMAGE_BASE U64(AT_OPTIONAL + 24)
#define SECTION_ALIGNMENT U32(AT_OPTIONAL + 32)
#define FILE_ALIGNMENT U32(AT_OPTIONAL + 36)
#define SUBSYSTEM_VERSION U32(AT_OPTIONAL + 48) /* the major one in the low half */
#define WIN32_VERSION_VALUE U32(AT_OPTIONAL + 52)
#define SIZE_OF_IMAGE U32(AT_OPTIONAL + 56)
#define SIZE_OF_HEADERS U32(AT_OPTIONAL + 60)
#define CHECK_SUM U32(AT_OPTIONAL + 64)
#define SUBSYSTEM U16(AT_OPTIONAL + 68)
#define DLL_CHARACTERISTICS U16(AT_OPTIONAL + 70)
#define STACK_COMMIT U64(AT_OPTIONAL + 80)
#define HEAP_COMMIT U64(AT_OPTIONAL + 96)
#define LOADER_FLAGS U32(AT_OPTIONAL + 104)
#define NUMBER_OF_RVA_AND_SIZES U32(AT_OPTIONAL + 108)
#define PE32(field) ((field) + (PE32_SHIFT << 4))
#define PE32_IMAGE_BASE PE32(U32(AT_OPTIONAL + 28))

#define DIRECTORY_RVA(index) U32(AT_DIRECTORIES + 8 * (index))
#define DIRECTORY_SIZE(index) U32(AT_DIRECTORIES + 8 * (index) + 4)

#define AT_SECTION(index) (AT_SECTIONS + 40 * (index))
#define VIRTUAL_SIZE(index) U32(AT_SECTION(index) + 8)
#define VIRTUAL_ADDRESS(index) U32(AT_SECTION(index) + 12)
#define RAW_SIZE(index) U32(AT_SECTION(index) + 16)
#define RAW_POINTER(index) U32(AT_SECTION(index) + 20)
#define SECTION_FLAGS(index) U32(AT_SECTION(index) + 36)

extern uint8_t built[];
extern size_t built_size;

/* Each starts a new file. The images break no rule of any profile that suits their subsystem. */
void build_zeros(size_t size);
void build_efi(void);     /* PE32+, x64 */
void build_windows(void); /* PE32+, x64 */
void build_pe32(void);    /* PE32, x86, Windows */

/* An EFI image that has to move, as its ImageBase is 0, with data and two fixups in .data. */
void build_bootable(void);
void build_out_of_order(void);  /* the same with .data listed first */
void build_empty_section(void); /* or with a fourth, empty section at SizeOfImage */

/* Makes the built x64 image a TE image, by putting a TE header in the place of its PE headers. */
enum { TE_ORIGIN = AT_SECTIONS - 40 };
void strip_to_te(void);

/* Makes the relocation table one block of `count` entries, at the start of .reloc. */
void set_relocations(uint32_t page, const uint16_t *entries, uint32_t count);
#define SET_RELOCATIONS(page, ...)                                                                 \
    set_relocations(page, (const uint16_t[]){ __VA_ARGS__ },                                       \
                    sizeof((const uint16_t[]){ __VA_ARGS__ }) / 2)
#define RELOCATION(index) U16(RELOC_AT + 8 + 2 * (index))

/* A Windows image of `count` sections that each hold a page of zero fill. */
void build_many_sections(uint32_t count);
uint32_t many_sections_rva(uint32_t count, uint32_t index);

void set(field where, uint64_t value);
void set_bytes(size_t offset, const void *bytes, size_t size);
void set_text(size_t offset, const char *text); /* with its NUL */
void set_directory(uint32_t index, uint32_t rva, uint32_t size);
void set_section_name(uint32_t index, const char *name);

/* "MZ", and PE headers with nothing but their Magic at `at`, which may be inside the DOS header. */
void set_bare_headers(uint32_t at, uint16_t magic);

/* 32-bit words at an RVA in .data. */
void set_words(uint32_t rva, const uint32_t *words, size_t count);
#define WORDS(rva, ...)                                                                            \
    set_words(rva, (const uint32_t[]){ __VA_ARGS__ }, sizeof((const uint32_t[]){ __VA_ARGS__ }) / 4)

/* ASCII as UTF-16 with its NUL. Returns the size in bytes. */
size_t set_utf16(size_t offset, const char *text);

/* Makes .data the last section of an x64 image, with `size` bytes in the file. */
void grow_data(uint32_t size);

/* An EFI image with a 24-byte certificate table: one entry, whose DER value has 9 bytes. */
void build_signed(void);

/* An x64 object: sections .text$a, whose name is long, and .bss; two symbols; a string table. */
enum {
    OBJECT_DATA_AT = 0x100,
    OBJECT_SYMBOLS_AT = 0x200,
    OBJECT_STRINGS_AT = OBJECT_SYMBOLS_AT + 36
};
#define OBJECT_SECTION(index, at) (20 + 40 * (index) + (at))
void build_object(void);

/* Cuts the file, or extends it with zeros. */
void resize(size_t size);

uint64_t get_from(const uint8_t *bytes, field where);

#endif

/*
 * The cases of rules_test.c for the rules of the firmware loaders. scripts/differential hands both
 * sides of each to those loaders, which is where the expected values come from.
 */

enum { TABLE_RVA = DATA_RVA + 0x100, TABLE_AT = IN_DATA(TABLE_RVA), RECORD_RVA = DATA_RVA + 0x200 };
#define TE_SECTION(index, at) U32(40 + 40 * (index) + (at))

static void build_fixed(void)
{
    build_bootable();
    set(CHARACTERISTICS, 0x23);
}

static void build_bootable_te(void)
{
    build_bootable();
    strip_to_te();
}

/* It has no relocations, and one section, which is at its RVA in the file. */
static void build_te_in_flash(void)
{
    build_efi();
    set_directory(5, 0, 0);
    set(IMAGE_BASE, 0);
    set(NUMBER_OF_SECTIONS, 1);
    set(VIRTUAL_ADDRESS(0), TEXT_AT);
    set(ENTRY_POINT, TEXT_AT);
    strip_to_te();
}

static void build_with_directories(uint32_t count)
{
    const uint32_t table = AT_DIRECTORIES + 8 * count;

    build_efi();
    set(IMAGE_BASE, 0);
    set(NUMBER_OF_SECTIONS, 2);
    set(NUMBER_OF_RVA_AND_SIZES, count);
    set(SIZE_OF_OPTIONAL_HEADER, table - AT_OPTIONAL);
    memmove(&built[table], &built[AT_SECTIONS], 80);
}

/* The first section's name stands where the relocation entry would. */
#define SLOT_RVA DIRECTORY_RVA(5)
#define SLOT_SIZE DIRECTORY_SIZE(5)

static void build_5_directories(void)
{
    build_with_directories(5);
}

/* Headers of 176 bytes at 0x40 and one byte of code, in a file of `size` bytes. */
static void build_tiny(uint32_t size)
{
    build_with_directories(0);
    set(NUMBER_OF_SECTIONS, 1);
    set(SIZE_OF_HEADERS, 0xf0);
    memset(&built[0xf0], 0, 0x100);
    set(U32(AT_DIRECTORIES + 16), 1);
    set(U32(AT_DIRECTORIES + 20), 0xf0);
    resize(size);
}

/* e_lfanew chooses between copies of the headers. From that at 0x401 on, `size` bytes are left. */
static void build_headers_twice(uint32_t size)
{
    build_tiny(0x401 + size);
    memcpy(&built[0x401], &built[0x40], 0xb0);
    memcpy(&built[0x300], &built[0x40], 0xb0);
}

static void build_263_after_headers(void)
{
    build_headers_twice(263);
}

static void build_264_after_headers(void)
{
    build_headers_twice(264);
}

static void build_247_after_headers(void)
{
    build_headers_twice(247);
}

static void build_248_after_headers(void)
{
    build_headers_twice(248);
}

/* e_lfanew chooses between headers inside the DOS header and after it. */
static void build_headers_at_32(void)
{
    build_zeros(0x200);
    set_bare_headers(32, 0x20b);
    set_bare_headers(64, 0x20b);
}

/* An entry that EDK2 passes over, and one for an RSDS record. */
static void build_debug(void)
{
    build_bootable();
    set_directory(6, TABLE_RVA, 56);
    WORDS(TABLE_RVA + 12, 13);
    WORDS(TABLE_RVA + 28 + 12, 2, 25, RECORD_RVA, IN_DATA(RECORD_RVA));
    set_text(IN_DATA(RECORD_RVA), "RSDS");
}

#define CODEVIEW(at) U32(TABLE_AT + 28 + (at))

/* The type HII, with one name and one language. The tree has 0x60 bytes. */
static void build_hii(void)
{
    build_bootable();
    set_directory(2, TABLE_RVA, 0x60);
    WORDS(TABLE_RVA + 0x0c, 1, 0x80000048, 0x80000018);
    WORDS(TABLE_RVA + 0x24, 0x10000, 1, 0x80000030);
    WORDS(TABLE_RVA + 0x3c, 0x10000, 0x409, 0x50);
    WORDS(TABLE_RVA + 0x48, 0x480003, 0x490049, RECORD_RVA, 4);
}

#define HII(at) U32(TABLE_AT + (at))

static void build_second_block(void)
{
    build_bootable();
    set(DIRECTORY_SIZE(5), 24);
    set(U32(RELOC_AT + 16), 12);
}

/* The relocations lie at offset 0x3ff4, and so end at SizeOfImage. */
static void build_far_reloc(void)
{
    build_bootable();
    resize(0x5000);
    memcpy(&built[0x3ff4], &built[RELOC_AT], 12);
    memcpy(&built[0x4800], &built[RELOC_AT], 12);
    set(RAW_POINTER(2), 0x3ff4);
}

static void build_sbat(void)
{
    build_empty_section();
    resize(FILE_SIZE + 0x200);
    set_section_name(3, ".sbat");
    set(VIRTUAL_ADDRESS(3), RELOC_RVA + 0x800);
    set(VIRTUAL_SIZE(3), 0x200);
    set(RAW_SIZE(3), 0x200);
    set_text(FILE_SIZE, "sbat,1,b,c,d,e\n");
}

static void build_bootable_signed(void)
{
    build_signed();
    set(IMAGE_BASE, 0);
}

#define NAME(index) U64(AT_SECTION(index))
#define NAME_RELOC 0x636f6c65722e
#define NAME_DEBUG_X 0x785f67756265642e

/* clang-format off */
static const rule_case loader_cases[] = {
    { "headers-near-end", "--WW EE-", build_263_after_headers, E_LFANEW, 0x300, 0x401, U32(0x401) },
    { "headers-near-end", "--WW EE-", build_264_after_headers, E_LFANEW, 0x401, 0x4c0, U32(0x4c0), { { U32(0x4c0), 0x4550 }, { U16(0x4d4), 2 }, { U16(0x4d8), 0x20b } } },
    { "image-size-spare", "--WW EE-", build_bootable, SIZE_OF_IMAGE, AT_SECTION(4), AT_SECTION(4) - 1 },
    { "memory-demand", "--WW EE-", build_bootable, SIZE_OF_IMAGE, 0x27fff000, 0x27fff001 },
    { "fixup-between-sections", "--WW EEE", build_bootable, RELOCATION(0), 0xa7f8, 0xa7f9 },
    { "fixup-between-sections", "--WW EEE", build_bootable, RELOCATION(1), 0x37fc, 0x37fd },
    { "fixup-between-sections", "--WW EEE", build_bootable, RELOCATION(1), 0x3018, 0x300f, 0, { { U32(RELOC_AT), DATA_RVA - 16 }, { RELOCATION(0), 0xa010 } } },
    { "fixup-between-sections", "--WW EEE", build_bootable, VIRTUAL_SIZE(0), 0x1000, 0xfff, RELOCATION(0), { { U32(RELOC_AT), DATA_RVA - 4 } } },
    { "virtual-size-zero", "--WW -E-", build_empty_section, VIRTUAL_ADDRESS(3), IMAGE_SIZE, IMAGE_SIZE - 1, VIRTUAL_SIZE(3), { { SECTION_FLAGS(3), 0x42000040 } } },
    { "virtual-size-zero", "--WW -E-", build_empty_section, SECTION_FLAGS(3), 0x42000040, 0x40000040, VIRTUAL_SIZE(3) },
    { "virtual-size-zero", "--WW -E-", build_bootable, VIRTUAL_SIZE(2), 0x10000, 0, 0, { { SIZE_OF_IMAGE, 0x14000 } } },

    { "edk2-machine", "--WW E--", build_bootable, MACHINE, 0x1c2, 0x1c4 },
    { "edk2-machine", "--WW E--", build_bootable, MACHINE, 0xebc, 0x5032 },
    { "edk2-machine", "--WW E--", build_bootable, MACHINE, 0x6264, 0x6232 },
    { "edk2-machine", "--WW E--", build_bootable, SUBSYSTEM, 11, 12, MACHINE, { { MACHINE, 0xebc } } },
    { "edk2-five-directories", "--WW E--", build_5_directories, CHARACTERISTICS, 0x23, 0x22, NUMBER_OF_RVA_AND_SIZES, { { IMAGE_BASE, BASE } } },
    { "edk2-five-directories", "--WW E--", build_5_directories, SLOT_SIZE, 0, 't', NUMBER_OF_RVA_AND_SIZES },
    { "edk2-five-directories", "--WW E--", build_5_directories, SLOT_SIZE, 0, 0x10000, NUMBER_OF_RVA_AND_SIZES },
    { "edk2-fixed-address", "--WW E--", build_fixed, IMAGE_BASE, 0x100000, 0xff000 },
    { "edk2-fixed-address", "--WW E--", build_fixed, SIZE_OF_IMAGE, 0x4000, 0x4001, IMAGE_BASE, { { IMAGE_BASE, 0x7fb000 } } },
    { "edk2-fixed-address", "--WW E--", build_fixed, IMAGE_BASE, 0x2000000, 0x1fff000 },
    { "edk2-fixed-address", "--WW E--", build_fixed, SIZE_OF_IMAGE, 0x4000, 0x4001, IMAGE_BASE, { { IMAGE_BASE, 0x27ffb000 } } },
    { "edk2-fixed-address", "--WW E--", build_fixed, IMAGE_BASE, BASE, BASE + 0x800 },
    { "edk2-fixed-address", "--WW E--", build_fixed, MACHINE, 0x14c, 0xaa64, IMAGE_BASE, { { IMAGE_BASE, BASE } } },
    { "edk2-fixed-address", "--WW E--", build_te_in_flash, TE_SECTION(0, 20), TEXT_AT, DATA_AT, U64(16) },
    { "edk2-fixed-address", "--WW E--", build_te_in_flash, U8(5), 11, 12, U64(16) },
    { "edk2-fixed-address", "--WW E--", build_te_in_flash, TE_SECTION(0, 20), TEXT_AT, TEXT_AT + 0x10000, U64(16), { { TE_SECTION(0, 16), 0x100 } } },
    { "edk2-fixed-address", "--WW E--", build_te_in_flash, TE_SECTION(0, 12), TEXT_AT, TEXT_AT + 0x10000, U64(16) },
    { "edk2-te-last-section", "--WW E--", build_bootable_te, TE_SECTION(2, 8), 0x200, 0, TE_SECTION(2, 12) },
    { "edk2-te-last-section", "--WW E--", build_bootable_te, TE_SECTION(2, 8), 0x10000, 0, TE_SECTION(2, 12), { { TE_SECTION(2, 12), 0x13000 }, { U32(24), 0x13000 } } },
    { "edk2-te-last-section", "--WW E--", build_bootable_te, TE_SECTION(2, 16), 0, 1, TE_SECTION(2, 12), { { TE_SECTION(2, 8), 0 }, { U32(28), 0 } } },
    { "edk2-te-last-section", "--WW E--", build_bootable_te, TE_SECTION(1, 16), 0, 1, TE_SECTION(1, 12), { { TE_SECTION(1, 8), 0 }, { TE_SECTION(1, 12), 0x8000 }, { U32(28), 0 } } },
    { "edk2-relocation-page", "--WW E--", build_second_block, U32(RELOC_AT + 12), IMAGE_SIZE - 1, IMAGE_SIZE },
    { "edk2-relocation-page", "--WW E--", build_second_block, U16(RELOC_AT + 22), 0x7ff, 0x800, U32(RELOC_AT + 12), { { U32(RELOC_AT + 12), IMAGE_SIZE - 0x800 } } },
    { "edk2-relocation-page", "--WW E--", build_second_block, U16(RELOC_AT + 20), 0x7ff, 0x800, U32(RELOC_AT + 12), { { U32(RELOC_AT + 12), IMAGE_SIZE - 0x800 } } },
    { "edk2-relocation-page", "--WW E--", build_second_block, U16(RELOC_AT + 22), 0xffe, 0xfff, U32(RELOC_AT + 12), { { U32(RELOC_AT + 12), RELOC_RVA + 1 }, { U16(RELOC_AT + 20), 0x3100 } } },
    { "edk2-relocation-page", "--WW E--", build_second_block, U32(RELOC_AT + 12), 0, 0x10000, 0, { { U32(RELOC_AT + 16), 8 }, { DIRECTORY_SIZE(5), 20 } } },
    { "edk2-fixup-type", "--WW E--", build_bootable, RELOCATION(0), 0x1000, 0x4000 },
    { "edk2-fixup-type", "--WW E--", build_bootable, RELOCATION(0), 0x7000, 0x5000, 0, { { MACHINE, 0x1c2 } } },
    { "edk2-fixup-type", "--WW E--", build_bootable, CHARACTERISTICS, 0x23, 0x22, RELOCATION(0), { { IMAGE_BASE, BASE }, { RELOCATION(0), 0x4000 } } },
    { "edk2-debug-directory", "--WW E--", build_bootable, DIRECTORY_SIZE(6), 28, 29, DIRECTORY_RVA(6), { { DIRECTORY_RVA(6), RELOC_RVA + 0x200 - 28 } } },
    { "edk2-debug-directory", "--WW E--", build_bootable, DIRECTORY_RVA(6), RELOC_RVA + 0x200 - 28, RELOC_RVA + 0x200 - 27, 0, { { DIRECTORY_SIZE(6), 1 } } },
    { "edk2-debug-directory", "--WW E--", build_debug, RAW_SIZE(1), 0x100 + 56, 0x100 + 28 + 24, DIRECTORY_RVA(6) },
    { "edk2-debug-directory", "--WW E--", build_debug, RAW_SIZE(1), 0x400, 0x100 + 28 + 20, DIRECTORY_RVA(6) },
    { "edk2-debug-directory", "--WW E--", build_debug, RAW_SIZE(1), 0x400, 0x100 + 28 + 16, DIRECTORY_RVA(6) },
    { "edk2-debug-directory", "--WW E--", build_debug, VIRTUAL_SIZE(1), 0x100 + 56, 0x100 + 55, DIRECTORY_RVA(6), { { CODEVIEW(24), 0 } } },
    { "edk2-debug-directory", "--WW E--", build_bootable_te, U32(32), 1, 0, 0, { { U32(36), 28 } } },
    { "edk2-debug-directory", "--WW E--", build_debug, RAW_SIZE(1), 0x100 + 28 + 17, 0x100 + 28 + 16, DIRECTORY_RVA(6), { { CODEVIEW(20), 0 }, { CODEVIEW(24), 0 } } },
    { "edk2-debug-directory", "--WW E--", build_bootable, DIRECTORY_RVA(6), 0x13000, 0x12fff, 0, { { DIRECTORY_SIZE(6), 28 }, { VIRTUAL_SIZE(2), 0x10000 }, { SIZE_OF_IMAGE, 0x14000 } } },
    { "edk2-debug-directory", "--WW E--", build_bootable, DIRECTORY_RVA(6), 0x13200 - 28, 0x13200 - 27, 0, { { DIRECTORY_SIZE(6), 28 }, { VIRTUAL_ADDRESS(2), 0x13000 }, { DIRECTORY_RVA(5), 0x13000 }, { SIZE_OF_IMAGE, 0x14000 } } },
    { "edk2-debug-directory", "--WW E--", build_bootable_te, U32(36), 0, 28, U32(32) },
    { "edk2-codeview", "--WW E--", build_debug, CODEVIEW(16), 24, 23, CODEVIEW(20) },
    { "edk2-codeview", "--WW E--", build_debug, CODEVIEW(16), 20, 19, CODEVIEW(20), { { U32(IN_DATA(RECORD_RVA)), 0x434f544d } } },
    { "edk2-codeview", "--WW E--", build_debug, CODEVIEW(16), 16, 15, CODEVIEW(20), { { U32(IN_DATA(RECORD_RVA)), 0x3031424e } } },
    { "edk2-codeview", "--WW E--", build_debug, CODEVIEW(20), IMAGE_SIZE - 1, IMAGE_SIZE },
    { "edk2-codeview", "--WW E--", build_debug, CODEVIEW(20), TEXT_RVA, TEXT_RVA + 0x100, 0, { { CODEVIEW(16), 0 } } },
    { "edk2-codeview", "--WW E--", build_debug, CODEVIEW(20), RECORD_RVA, RECORD_RVA + 0x10000, 0, { { CODEVIEW(16), 0x10000 }, { CODEVIEW(24), 0x10000 } } },
    { "edk2-codeview", "--WW E--", build_debug, CODEVIEW(12), 0x10002, 2, CODEVIEW(20), { { CODEVIEW(16), 23 } } },
    { "edk2-codeview-unloaded", "--WW E--", build_debug, CODEVIEW(24), 0, DATA_AT, CODEVIEW(20), { { CODEVIEW(20), 0 } } },
    { "edk2-pdb-search", "--WW E--", build_bootable, MACHINE, 0x8664, 0xaa64, DIRECTORY_RVA(6), { { DIRECTORY_RVA(6), IMAGE_SIZE }, { DIRECTORY_SIZE(6), 28 } } },
    { "edk2-pdb-search", "--WW E--", build_bootable, DIRECTORY_SIZE(6), 0x100, 0x101, DIRECTORY_RVA(6), { { MACHINE, 0xaa64 }, { DIRECTORY_RVA(6), TEXT_RVA } } },
    { "edk2-pdb-search", "--WW E--", build_debug, U8(IN_DATA(RECORD_RVA)), 'R', 'X', DIRECTORY_RVA(6), { { MACHINE, 0xaa64 }, { DIRECTORY_SIZE(6), 0x1000 } } },
    { "edk2-pdb-search", "--WW E--", build_debug, CODEVIEW(20), IMAGE_SIZE - 4, IMAGE_SIZE - 3, DIRECTORY_RVA(6), { { MACHINE, 0xaa64 } } },
    { "edk2-pdb-search", "--WW E--", build_debug, CODEVIEW(16), 0, 1, DIRECTORY_RVA(6), { { MACHINE, 0xaa64 }, { CODEVIEW(20), IMAGE_SIZE } } },
    { "edk2-pdb-search", "--WW E--", build_debug, DIRECTORY_SIZE(6), 28, 29, DIRECTORY_RVA(6), { { MACHINE, 0xaa64 }, { CODEVIEW(20), IMAGE_SIZE } } },
    { "edk2-resource-directory", "--WW E--", build_bootable, DIRECTORY_SIZE(2), 16, 15, DIRECTORY_RVA(2), { { DIRECTORY_RVA(2), TABLE_RVA } } },
    { "edk2-resource-directory", "--WW E--", build_bootable, DIRECTORY_RVA(2), IMAGE_SIZE, IMAGE_SIZE - 1, 0, { { DIRECTORY_SIZE(2), 0x100 } } },
    { "edk2-resource-directory", "--WW E--", build_hii, HII(0x10), 0x8000005f, 0x80000060, DIRECTORY_RVA(2) },
    { "edk2-resource-directory", "--WW E--", build_hii, HII(0x10), 0x48, 0x80000048, DIRECTORY_RVA(2), { { HII(0x44), 0x60 } } },
    { "edk2-resource-directory", "--WW E--", build_hii, U16(TABLE_AT + 0x4e), 'J', 'I', DIRECTORY_RVA(2), { { HII(0x44), 0x60 } } },
    { "edk2-resource-directory", "--WW E--", build_hii, HII(0x14), 0x5f, 0x60, DIRECTORY_RVA(2) },
    { "edk2-resource-directory", "--WW E--", build_hii, HII(0x2c), 0x80000030, 0x80000060, DIRECTORY_RVA(2) },
    { "edk2-resource-directory", "--WW E--", build_hii, HII(0x3c), 0x40000, 0x50000, DIRECTORY_RVA(2) },
    { "edk2-resource-directory", "--WW E--", build_hii, HII(0x3c), 1, 2, DIRECTORY_RVA(2), { { HII(0x44), 0x80000060 }, { HII(0x10), 0x80000058 }, { U64(TABLE_AT + 0x58), 0x49004900480003 }, { HII(0x48), 0x80000060 } } },

    { "shim-machine", "--WW -E-", build_bootable, MACHINE, 0x5064, 0xebc },
    { "shim-magic", "--WW -E-", build_bootable, MACHINE, 0xaa64, 0x1c2, MAGIC },
    { "shim-header-offset", "--WW -E-", build_headers_at_32, E_LFANEW, 64, 32 },
    { "shim-file-alignment", "--WW -E-", build_bootable, FILE_ALIGNMENT, 0x202, 0x201 },
    { "shim-file-alignment", "--WW -E-", build_bootable, FILE_ALIGNMENT, 0x2000, 0x1002 },
    { "shim-file-alignment", "--WW -E-", build_bootable, SIZE_OF_IMAGE, 0x27ff0000, 0x27ff0001, FILE_ALIGNMENT, { { FILE_ALIGNMENT, 0x10000 } } },
    { "shim-file-alignment", "--WW -E-", build_bootable, FILE_ALIGNMENT, 0x1000, 0x2000, 0, { { SIZE_OF_IMAGE, 0x28000000 } } },
    { "shim-raw-offset", "--WW -E-", build_bootable, RAW_POINTER(1), 0x200, 0x1ff, 0, { { RAW_SIZE(1), 0 } } },
    { "shim-raw-offset", "--WW -E-", build_bootable, SECTION_FLAGS(1), 0xc0000080, 0xc0000040, RAW_POINTER(1), { { RAW_SIZE(1), 0 }, { RAW_POINTER(1), 0 } } },
    { "shim-raw-offset", "--WW -E-", build_bootable, RAW_POINTER(1), 0x10000, 0x1ff, 0, { { RAW_SIZE(1), 0 } } },
    { "shim-raw-total", "--WW -E-", build_bootable, RAW_SIZE(1), 0x400, 0x401, NUMBER_OF_SECTIONS },
    { "shim-raw-total", "--WW -E-", build_bootable, RAW_SIZE(0), 0x200, 0x10200, NUMBER_OF_SECTIONS },
    { "shim-certificate-table", "--WW -E-", build_bootable, DIRECTORY_RVA(4), FILE_SIZE, FILE_SIZE + 1 },
    { "shim-certificate-table", "--WW -E-", build_bootable, DIRECTORY_RVA(4), FILE_SIZE - 1, FILE_SIZE, 0, { { DIRECTORY_SIZE(4), 8 } } },
    { "shim-certificate-table", "--WW -E-", build_bootable_signed, DIRECTORY_SIZE(4), 24, 23, DIRECTORY_RVA(4) },
    { "shim-certificate-table", "--WW -E-", build_bootable_signed, RAW_SIZE(0), 0x200, 0x201, DIRECTORY_RVA(4) },
    { "shim-certificate-table", "--WW -E-", build_bootable_signed, RAW_SIZE(0), 0x218, 0x217, DIRECTORY_RVA(4) },
    { "shim-unreadable", "--WW -E-", build_bootable, SECTION_FLAGS(1), 0xc0000040, 0x80000040 },
    { "shim-unreadable", "--WW -E-", build_empty_section, VIRTUAL_SIZE(3), 0, 1, SECTION_FLAGS(3), { { SECTION_FLAGS(3), 0x40 }, { VIRTUAL_ADDRESS(3), RELOC_RVA + 0x800 } } },
    { "shim-discardable", "--WW -E-", build_bootable, SECTION_FLAGS(1), 0xc0000040, 0xc2000040 },
    { "shim-discardable", "--WW -E-", build_sbat, NAME(3), NAME_DEBUG_X, 'x', SECTION_FLAGS(3), { { SECTION_FLAGS(3), 0x42000040 } } },
    { "shim-discardable", "--WW -E-", build_sbat, SECTION_FLAGS(3), 0x42000040, 0x62000040, 0, { { NAME(3), '/' } } },
    { "shim-discardable", "--WW -E-", build_efi, DIRECTORY_RVA(5), RELOC_RVA, 0, SECTION_FLAGS(2), { { NAME(2), 'x' } } },
    { "shim-discardable", "--WW -E-", build_efi, NAME(2), NAME_RELOC, 'x', SECTION_FLAGS(2), { { DIRECTORY_RVA(5), 0 } } },
    { "shim-uninitialized", "--WW -E-", build_efi, U8(RELOC_AT - 1), 0, 1, SECTION_FLAGS(1), { { SECTION_FLAGS(1), 0xc00000c0 } } },
    { "shim-uninitialized", "--WW -E-", build_bootable, SECTION_FLAGS(2), 0x42000080, 0x40000080 },
    { "shim-entry-point", "--WW -E-", build_bootable, ENTRY_POINT, TEXT_RVA + 0xfe, TEXT_RVA + 0xff },
    { "shim-entry-point", "--WW -E-", build_bootable, SECTION_FLAGS(0), 0x60000020, 0x20000020, ENTRY_POINT },
    { "shim-reloc-section", "--WW -E-", build_efi, DIRECTORY_RVA(5), RELOC_RVA, 0, VIRTUAL_ADDRESS(2) },
    { "shim-reloc-section", "--WW -E-", build_efi, RAW_SIZE(2), 1, 0, VIRTUAL_ADDRESS(2) },
    { "shim-reloc-section", "--WW -E-", build_sbat, NAME(3), 'x', NAME_RELOC, VIRTUAL_ADDRESS(3) },
    { "shim-reloc-section", "--WW -E-", build_empty_section, VIRTUAL_SIZE(3), 0, 1, VIRTUAL_ADDRESS(3), { { NAME(3), NAME_RELOC }, { SECTION_FLAGS(3), 0x42000040 } } },
    { "shim-reloc-section", "--WW -E-", build_efi, RAW_SIZE(2), 0x10000, 0, VIRTUAL_ADDRESS(2) },
    { "shim-reloc-missing", "--WW -E-", build_bootable, NAME(2), NAME_RELOC, 'x', DIRECTORY_RVA(5) },
    { "shim-reloc-missing", "--WW -E-", build_bootable, SECTION_FLAGS(2), 0x42000040, 0x02000040, DIRECTORY_RVA(5) },
    { "shim-reloc-missing", "--WW -E-", build_bootable, U32(RELOC_AT + 8), 0, 0xa000, DIRECTORY_RVA(5), { { NAME(2), 'x' } } },
    { "shim-reloc-offset", "--WW -E-", build_far_reloc, SIZE_OF_IMAGE, 0x4000, 0x3fff, RAW_POINTER(2) },
    { "shim-reloc-offset", "--WW -E-", build_far_reloc, U32(0x4808), 0, 0xa000, RAW_POINTER(2), { { RAW_POINTER(2), 0x4800 } } },
    { "shim-reloc-offset", "--WW -E-", build_far_reloc, SIZE_OF_IMAGE, 0x3ff4, 0x3ff5, RAW_POINTER(2), { { U32(0x3ffc), 0 } } },
    { "shim-relocation-block", "--WW -E-", build_second_block, U32(RELOC_AT + 12), IMAGE_SIZE - 1, IMAGE_SIZE },
    { "shim-relocation-block", "--WW -E-", build_second_block, U32(RELOC_AT + 16), 12, 0 },
    { "shim-fixup-type", "--WW -E-", build_bootable, RELOCATION(0), 0x2000, 0x4000 },
    { "shim-fixup-discarded", "--WW -E-", build_bootable, RELOCATION(0), 0xaff8, 0xaff9, 0, { { VIRTUAL_SIZE(0), 0x1000 }, { NAME(1), '/' }, { U32(RELOC_AT), TEXT_RVA }, { SECTION_FLAGS(1), 0x42000040 } } },
    { "shim-fixup-discarded", "--WW -E-", build_bootable, RELOCATION(0), 0xa200, 0xa1ff, 0, { { U32(RELOC_AT), RELOC_RVA }, { RELOCATION(1), 0 } } },
    { "shim-sbat-section", "--WW -W-", build_sbat, U16(AT_SECTION(3) + 32), 0, 1, NAME(3) },
    { "shim-sbat-ignored", "--WW -W-", build_sbat, VIRTUAL_SIZE(3), 0x200, 0x201 },
    { "shim-sbat-ignored", "--WW -W-", build_sbat, RAW_SIZE(3), 0x10000, 0x1ff, VIRTUAL_SIZE(3) },
    { "shim-sbat-row", "--WW -W-", build_sbat, U8(FILE_SIZE + 12), ',', ';', U8(FILE_SIZE) },

    { "u-boot-machine", "--WW --E", build_bootable, MACHINE, 0x1c4, 0xebc },
    { "u-boot-machine", "--WW --E", build_bootable, MACHINE, 0x5032, 0x6264 },
    { "u-boot-headers", "--WW --E", build_247_after_headers, E_LFANEW, 0x300, 0x401, U16(0x415) },
    { "u-boot-headers", "--WW --E", build_248_after_headers, E_LFANEW, 0x401, 0x4c0, U16(0x4d4), { { U32(0x4c0), 0x4550 }, { U16(0x4d4), 2 }, { U16(0x4d8), 0x20b } } },
    { "u-boot-headers", "--WW --E", build_efi, NUMBER_OF_SECTIONS, 1, 0, SIZE_OF_OPTIONAL_HEADER },
    { "u-boot-memory", "--WW --E", build_empty_section, VIRTUAL_ADDRESS(3), 0x27fff000, 0x27fff001, SIZE_OF_IMAGE },
    { "u-boot-raw-offset", "--WW --E", build_bootable, RAW_POINTER(1), 1, 0 },
    { "u-boot-raw-offset", "--WW --E", build_bootable, RAW_SIZE(1), 0, 1, RAW_POINTER(1), { { RAW_POINTER(1), 0 } } },
    { "u-boot-raw-offset", "--WW --E", build_bootable, RAW_POINTER(1), 0x10000, 0, 0, { { RAW_SIZE(1), 0x10000 } } },
    { "u-boot-directories", "--WW --E", build_5_directories, SLOT_RVA, DATA_RVA, TEXT_RVA, NUMBER_OF_RVA_AND_SIZES },
    { "u-boot-directories", "--WW --E", build_5_directories, SLOT_RVA, DATA_RVA + 0x7f8, DATA_RVA + 0x7f9, NUMBER_OF_RVA_AND_SIZES },
    { "u-boot-directories", "--WW --E", build_5_directories, SLOT_RVA, 0x20000000, 0x1fffffff, NUMBER_OF_RVA_AND_SIZES },
    { "u-boot-directories", "--WW --E", build_5_directories, SLOT_RVA, 0x7fffffff, 0x80000000, NUMBER_OF_RVA_AND_SIZES },
    { "u-boot-directories", "--WW --E", build_5_directories, SLOT_RVA, 0x218, 0x219, NUMBER_OF_RVA_AND_SIZES, { { SIZE_OF_HEADERS, 0x400 }, { U64(0x218), 0 }, { U8(0x220), 0 } } },
    { "u-boot-directories", "--WW --E", build_5_directories, MACHINE, 0x8664, 0xaa64, NUMBER_OF_RVA_AND_SIZES },
    { "u-boot-directories", "--WW --E", build_bootable, NUMBER_OF_RVA_AND_SIZES, 6, 5 },
    { "u-boot-stray-read", "--WW --W", build_5_directories, SLOT_SIZE, 0, 't', NUMBER_OF_RVA_AND_SIZES },
    { "u-boot-fixup-type", "--WW --E", build_bootable, RELOCATION(0), 0x2000, 0x4000 },
    { "u-boot-fixup-type", "--WW --E", build_bootable, IMAGE_BASE, 0x1000, 0x800, RELOCATION(0), { { MACHINE, 0x5064 }, { U32(RELOC_AT + 8), 0x70045000 } } },
};
/* clang-format on */

/* The cases of rules_test.c: a valid file, one field, its last good value and its first bad one. */

static void build_without_dos_header(void)
{
    build_efi();
    /* The headers stand twice, at 0 and where e_lfanew points. The first two bytes choose. */
    memcpy(&built[0x800], &built[0x40], 0x1c0);
    memmove(built, &built[0x40], 0x1c0);
    set(E_LFANEW, 0x800);
}

/* e_lfanew chooses between the two. */
static void build_headers_at_12_and_128(void)
{
    build_zeros(0x200);
    set_bare_headers(12, 0x20b);
    set_bare_headers(128, 0x20b);
}

/* The last means nothing, so it may lie anywhere. */
static void build_17_directories(void)
{
    build_efi();
    set(NUMBER_OF_SECTIONS, 0);
    set(SIZE_OF_OPTIONAL_HEADER, 248);
    set(NUMBER_OF_RVA_AND_SIZES, 17);
    set_directory(16, IMAGE_SIZE, 1);
}

static void build_97_sections(void)
{
    build_many_sections(97);
}

static void build_te(void)
{
    build_efi();
    strip_to_te();
}

/* A TE header, and a PE image behind it. The first two bytes choose. */
static void build_te_or_pe(void)
{
    build_efi();
    set(U16(2), 0x8664);
    set(U16(6), 41);
}

static void build_relocated(void)
{
    build_efi();
    SET_RELOCATIONS(DATA_RVA, 0xa000, 0);
}

/* pefile's checksum of the builder's x64 image, less its Subsystem. */
enum { PLAIN_SUM = 0x44ef };

/* clang-format off */
static const rule_case general_cases[] = {
    { "not-an-image", "-EEE EEE", build_efi, MAGIC, 0x20b, 0x107 },
    { "dos-header-missing", "EEWW -EE", build_without_dos_header, U16(0), 0x5a4d, 0x4550 },
    { "machine-unknown", "WWWW ---", build_efi, MACHINE, 0xc0ee, 0x1234 },
    { "machine-unknown", "WWWW ---", build_efi, MACHINE, 0xfd1d, 0xfd1e },
    { "machine-unknown", "WWWW ---", build_efi, MACHINE, 0x8664 ^ 0x1992, 1 },
    { "machine-unknown", "WWWW ---", build_efi, MACHINE, 0, 2 },
    { "section-flags-reserved", "W--- ---", build_object, U16(0), 0x1c4, 0x8664, U32(OBJECT_SECTION(0, 36)), { { U32(OBJECT_SECTION(0, 36)), 0x60020020 } } },
    { "raw-data-order", "E--- ---", build_efi, RAW_POINTER(2), DATA_AT, DATA_AT - 1 },
    { "raw-data-order", "E--- ---", build_efi, RAW_POINTER(2), TEXT_AT, TEXT_AT - 1, 0, { { RAW_SIZE(1), 0 } } },
    { "raw-data-order", "E--- ---", build_efi, RAW_POINTER(1), 0, 1 },
    { "relocation-block-alignment", "E--- ---", build_relocated, U32(RELOC_AT + 4), 12, 10, U32(RELOC_AT + 10), { { DIRECTORY_SIZE(5), 20 } } },
    { "relocation-block-alignment", "E--- ---", build_relocated, DIRECTORY_SIZE(5), 17, 18, U32(RELOC_AT + 10), { { U32(RELOC_AT + 4), 10 } } },
    { "relocation-block-alignment", "E--- ---", build_relocated, DIRECTORY_RVA(5), RELOC_RVA, RELOC_RVA + 2, U32(RELOC_AT + 2) },
    { "section-count", "EW-- ---", build_97_sections, NUMBER_OF_SECTIONS, 96, 97 },
    { "executable-flag", "EEWW WWW", build_efi, CHARACTERISTICS, 0x2, 0xfffd },
    { "file-flags-obsolete", "W--- ---", build_efi, CHARACTERISTICS, 0x7f2f, 0x10 },
    { "file-flags-obsolete", "W--- ---", build_efi, CHARACTERISTICS, 0x7f2f, 0x8000 },
    { "relocs-stripped", "--WW WEW", build_efi, CHARACTERISTICS, 0x22, 0x23 },
    { "runtime-driver-fixed", "--EE E-W", build_efi, SUBSYSTEM, 11, 12, CHARACTERISTICS, { { CHARACTERISTICS, 0x23 } } },
    { "runtime-driver-fixed", "--EE E-W", build_efi, CHARACTERISTICS, 0x22, 0x23, 0, { { SUBSYSTEM, 12 } } },

    { "optional-header-unusable", "EEEE EEE", build_efi, SIZE_OF_OPTIONAL_HEADER, 70, 69 },
    { "optional-header-short", "EWEE EEW", build_efi, SIZE_OF_OPTIONAL_HEADER, 112, 111 },
    { "optional-header-short", "EWEE EEW", build_pe32, PE32(SIZE_OF_OPTIONAL_HEADER), 96, 95 },
    { "optional-header-long", "--EE EE-", build_efi, SIZE_OF_OPTIONAL_HEADER, 240, 241 },
    { "directory-count-fit", "EWEE EEW", build_efi, SIZE_OF_OPTIONAL_HEADER, 240, 239, NUMBER_OF_RVA_AND_SIZES },
    { "directory-count-fit", "EWEE EEW", build_pe32, NUMBER_OF_RVA_AND_SIZES, 16, 0x20000010 },
    { "directory-count-max", "--EE EE-", build_efi, NUMBER_OF_RVA_AND_SIZES, 16, 17 },
    { "directory-count-min", "--WW -E-", build_efi, NUMBER_OF_RVA_AND_SIZES, 6, 5 },

    { "section-alignment-power", "EEEE EEE", build_efi, SECTION_ALIGNMENT, 2, 3 },
    { "section-alignment-power", "EEEE E-E", build_efi, SECTION_ALIGNMENT, 1, 0 },
    { "section-alignment-power", "EEEE E-E", build_efi, SIZE_OF_OPTIONAL_HEADER, 36, 35, MACHINE }, /* the header lacks the field */
    { "section-alignment-min", "EEWW ---", build_efi, SECTION_ALIGNMENT, 0x200, 0x1ff },
    { "file-alignment-power", "EEWW ---", build_efi, FILE_ALIGNMENT, 0x200, 0x201 },
    { "file-alignment-range", "W--- ---", build_efi, FILE_ALIGNMENT, 0x200, 0x1ff },
    { "file-alignment-range", "W--- ---", build_efi, FILE_ALIGNMENT, 0x10000, 0x10001 },
    { "file-alignment-range", "W--- ---", build_efi, FILE_ALIGNMENT, 0x20, 0x10, 0, { { SECTION_ALIGNMENT, 0x20 } } },
    { "file-alignment-range", "W--- ---", build_efi, FILE_ALIGNMENT, 0x10000, 0x20000, 0, { { SECTION_ALIGNMENT, 0x20000 } } },
    { "low-alignment-mismatch", "EE-- ---", build_efi, SECTION_ALIGNMENT, 0x1000, 0xfff, FILE_ALIGNMENT },
    { "low-alignment-mismatch", "EE-- ---", build_efi, FILE_ALIGNMENT, 0x800, 0x400, 0, { { SECTION_ALIGNMENT, 0x800 } } },
    { "low-alignment-mismatch", "EE-- ---", build_efi, MACHINE, 0x8664, 0x200, FILE_ALIGNMENT },
    { "low-alignment-mismatch", "EE-- ---", build_efi, MACHINE, 0x8664, 0x184, FILE_ALIGNMENT },
    { "low-alignment-mismatch", "EE-- ---", build_efi, MACHINE, 0x8664, 0x284, FILE_ALIGNMENT },
    { "low-alignment-machine", "-E-- ---", build_efi, SECTION_ALIGNMENT, 0x1000, 0xfff, 0, { { MACHINE, 0xaa64 } } },
    { "low-alignment-machine", "-E-- ---", build_efi, MACHINE, 0x14c, 0x1c4, SECTION_ALIGNMENT, { { SECTION_ALIGNMENT, 0x200 } } },
    { "low-alignment-machine", "-E-- ---", build_efi, MACHINE, 0x8664, 0x1c4, SECTION_ALIGNMENT, { { SECTION_ALIGNMENT, 0x200 } } },
    { "low-alignment-offset", "EE-- ---", build_efi, SECTION_ALIGNMENT, 0x1000, 0xfff, RAW_POINTER(0) },
    { "low-alignment-offset", "EE-- ---", build_efi, RAW_POINTER(0), 0x200, 0x400, 0,
      { { SECTION_ALIGNMENT, 0x200 }, { NUMBER_OF_SECTIONS, 1 }, { VIRTUAL_ADDRESS(0), 0x200 } } },
    { "low-alignment-offset", "EE-- ---", build_efi, VIRTUAL_ADDRESS(0), 0x200, 0x10200, RAW_POINTER(0),
      { { SECTION_ALIGNMENT, 0x200 }, { NUMBER_OF_SECTIONS, 1 } } },

    { "image-base-alignment", "EE-- ---", build_efi, IMAGE_BASE, 0x10000, 0x8000 },
    { "image-base-overflow", "EEEE EEE", build_efi, IMAGE_BASE, 0xffffffffffffc000, 0xffffffffffffc001 },
    { "image-base-overflow", "EEEE EEE", build_pe32, PE32_IMAGE_BASE, 0xffffc000, 0xffffc001 },
    { "image-size-overflow", "EEEE EEE", build_efi, SIZE_OF_IMAGE, 0xfffff000, 0xfffff001 },
    { "image-size-max", "EE-- ---", build_efi, SIZE_OF_IMAGE, 0x80000000, 0x80000001 },
    { "image-size-max", "EE-- ---", build_efi, MAGIC, 0x10b, 0x20b, SIZE_OF_IMAGE, { { SIZE_OF_IMAGE, 0x90000000 } } },
    { "image-size-alignment", "EW-W ---", build_efi, SIZE_OF_IMAGE, 0x4000, 0x3800 },
    { "image-size-headers", "EEEE EEE", build_efi, SIZE_OF_IMAGE, 0x200, 0x1ff },
    { "image-size-headers", "EEEE EEE", build_efi, SIZE_OF_IMAGE, AT_SECTION(3), AT_SECTION(3) - 1, 0, { { SIZE_OF_HEADERS, 1 } } },
    { "image-size-sections", "EEEE EEE", build_efi, SIZE_OF_IMAGE, 0x3200, 0x31ff },
    { "image-size-sections", "EEEE EEE", build_efi, VIRTUAL_SIZE(2), 0x1000, 0xffffffff, SIZE_OF_IMAGE },
    { "headers-truncated", "EEEE EEE", build_efi, SIZE_OF_HEADERS, FILE_SIZE, FILE_SIZE + 1 },
    { "headers-size-table", "EWEE EEW", build_efi, SIZE_OF_HEADERS, AT_SECTION(3), AT_SECTION(3) - 1 },
    { "headers-size-alignment", "E--- ---", build_efi, SIZE_OF_HEADERS, 0x200, 0x1ff },

    { "win32-version-value", "EW-- ---", build_efi, WIN32_VERSION_VALUE, 0, 1 },
    { "loader-flags", "E--- ---", build_efi, LOADER_FLAGS, 0, 1 },
    { "dll-flags-reserved", "W--- ---", build_efi, DLL_CHARACTERISTICS, 0xffe0, 0x8 },
    { "stack-commit", "W--- ---", build_efi, STACK_COMMIT, 0x100000, 0x100001 },
    { "heap-commit", "W--- ---", build_efi, HEAP_COMMIT, 0x200000, 0x200001 },
    { "image-base-over-lfanew", "EEEE EEE", build_headers_at_12_and_128, E_LFANEW, 128, 12 },
    { "subsystem-unknown", "WW-- ---", build_efi, SUBSYSTEM, 16, 15 },
    { "subsystem-unknown", "WW-- ---", build_efi, SUBSYSTEM, 0, 32 },
    { "subsystem-unknown", "WW-- ---", build_efi, SUBSYSTEM, 3, 4 },
    { "subsystem-unknown", "WW-- ---", build_efi, SUBSYSTEM, 5, 6 },
    { "subsystem-unknown", "WW-- ---", build_efi, SUBSYSTEM, 17, 18 },
    { "subsystem-not-efi", "--WW EWW", build_efi, SUBSYSTEM, 10, 9 },
    { "subsystem-not-efi", "--WW EWW", build_efi, SUBSYSTEM, 13, 14 },
    { "arm-nx-compat", "-E-- ---", build_windows, DLL_CHARACTERISTICS, 0x100, 0, 0, { { MACHINE, 0xaa64 } } },
    { "arm-nx-compat", "-E-- ---", build_windows, MACHINE, 0x14c, 0x1c4, DLL_CHARACTERISTICS, { { DLL_CHARACTERISTICS, 0 } } },

    { "entry-outside-image", "EEEE EEE", build_efi, ENTRY_POINT, IMAGE_SIZE - 1, IMAGE_SIZE },
    { "entry-missing", "--EE EEE", build_efi, ENTRY_POINT, 1, 0 },
    { "entry-not-executable", "WWEE EEE", build_efi, ENTRY_POINT, TEXT_RVA + 0xff, TEXT_RVA + 0x100 },
    { "entry-not-executable", "WWEE EEE", build_efi, ENTRY_POINT, 0, DATA_RVA },
    { "entry-not-executable", "WWEE EEE", build_efi, ENTRY_POINT, DATA_RVA, 0x1ff, 0, { { MACHINE, 0x200 } } },
    { "entry-not-executable", "WWEE EEE", build_efi, ENTRY_POINT, 0x200, 0x1ff, 0, { { VIRTUAL_ADDRESS(0), 0x200 } } },

    { "directory-reserved", "E--- ---", build_efi, DIRECTORY_RVA(7), 0, 1 },
    { "directory-reserved", "E--- ---", build_efi, DIRECTORY_RVA(15), 0, 1, 0, { { DIRECTORY_RVA(8), 0x200000 } } },
    { "directory-size-reserved", "E--- ---", build_efi, DIRECTORY_SIZE(7), 0, 1 },
    { "directory-size-reserved", "E--- ---", build_efi, DIRECTORY_SIZE(8), 0, 1 },
    { "directory-outside-image", "WWWW WWW", build_efi, DIRECTORY_RVA(0), IMAGE_SIZE - 8, IMAGE_SIZE - 7, 0, { { DIRECTORY_SIZE(0), 8 } } },
    { "directory-outside-image", "WWWW WWW", build_efi, DIRECTORY_SIZE(0), IMAGE_SIZE, IMAGE_SIZE + 1, DIRECTORY_RVA(0),
      { { DIRECTORY_SIZE(7), 0x8000 }, { DIRECTORY_SIZE(8), 0x8000 }, { DIRECTORY_SIZE(15), 0x8000 } } },
    { "directory-outside-image", "WWWW WWW", build_efi, DIRECTORY_SIZE(14), 0, 8, DIRECTORY_RVA(14),
      { { DIRECTORY_RVA(14), 0xfffffffc }, { DIRECTORY_SIZE(4), 0x8000 } } },
    { "directory-outside-image", "WWWW WWW", build_17_directories, DIRECTORY_SIZE(0), 0, IMAGE_SIZE + 1, DIRECTORY_RVA(0) },

    { "section-in-headers", "EEEE EEE", build_efi, VIRTUAL_ADDRESS(0), 0x200, 0x1ff },
    { "section-overlap", "EEEE EEE", build_efi, VIRTUAL_ADDRESS(1), TEXT_RVA + 0x100, TEXT_RVA + 0xff },
    { "section-overlap", "EEEE EEE", build_efi, VIRTUAL_SIZE(1), 0x1000, 0xfffff000, VIRTUAL_ADDRESS(2) },
    { "section-overlap", "EEEE EEE", build_out_of_order, VIRTUAL_SIZE(1), 0x1000, 0x1001, VIRTUAL_ADDRESS(1) },
    { "section-overlap", "EEEE EEE", build_97_sections, VIRTUAL_ADDRESS(2), 0x4000, 0x1800, 0, { { VIRTUAL_SIZE(1), 0 }, { VIRTUAL_SIZE(2), 1 } } },
    { "section-overlap", "EEEE EEE", build_97_sections, NUMBER_OF_SECTIONS, 96, 97, VIRTUAL_ADDRESS(2),
      { { VIRTUAL_ADDRESS(2), 0x1800 }, { VIRTUAL_SIZE(2), 1 } } },
    { "section-order", "EE-- ---", build_efi, VIRTUAL_ADDRESS(1), TEXT_RVA + 0x100, 0x800 },
    { "section-order", "EE-- ---", build_empty_section, VIRTUAL_ADDRESS(3), RELOC_RVA + 0x200, RELOC_RVA + 0x1ff },
    { "section-in-headers", "EEEE EEE", build_empty_section, VIRTUAL_SIZE(3), 0, 1, VIRTUAL_ADDRESS(3), { { VIRTUAL_ADDRESS(3), 0 } } },
    { "section-overlap", "EEEE EEE", build_empty_section, VIRTUAL_SIZE(3), 0, 1, VIRTUAL_ADDRESS(3), { { VIRTUAL_ADDRESS(3), DATA_RVA + 1 } } },
    { "image-size-sections", "EEEE EEE", build_empty_section, VIRTUAL_SIZE(3), 0, 1, SIZE_OF_IMAGE, { { VIRTUAL_ADDRESS(3), 0x5000 } } },
    { "section-gap", "EE-- ---", build_efi, VIRTUAL_ADDRESS(2), RELOC_RVA, RELOC_RVA + 1 },
    { "section-address-alignment", "EE-E ---", build_efi, VIRTUAL_ADDRESS(2), RELOC_RVA, RELOC_RVA - 0x800 },
    { "virtual-size-zero", "--WW -E-", build_efi, VIRTUAL_SIZE(1), 1, 0 },
    { "raw-data-truncated", "EEEE EEE", build_efi, RAW_SIZE(2), 0x200, 0x201 },
    { "raw-data-truncated", "EEEE EEE", build_efi, RAW_POINTER(2), 0, FILE_SIZE, RAW_SIZE(2), { { RAW_SIZE(2), 0xffffffff } } },
    { "raw-data-truncated", "EEEE EEE", build_efi, RAW_POINTER(2), FILE_SIZE + 1, FILE_SIZE, RAW_SIZE(2) },
    { "raw-offset-outside-file", "EEEE EEE", build_efi, RAW_POINTER(2), FILE_SIZE, FILE_SIZE + 1 },
    { "raw-offset-outside-file", "EEEE EEE", build_efi, RAW_SIZE(2), 0, 1, RAW_POINTER(2), { { RAW_POINTER(2), 0xffffffff } } },
    { "raw-data-in-headers", "-WEE E-W", build_efi, RAW_POINTER(0), 0x200, 0x1ff },
    { "raw-size-alignment", "E--- ---", build_efi, RAW_SIZE(0), 0x200, 0x100 },
    { "raw-offset-alignment", "E--- ---", build_efi, RAW_POINTER(0), 0x200, 0x300 },
    { "raw-offset-ambiguous", "WWWW ---", build_efi, RAW_POINTER(0), 0x200, 0x300 },
    { "raw-offset-ambiguous", "WW-- ---", build_efi, RAW_POINTER(0), 0x200, 0x220, 0, { { FILE_ALIGNMENT, 0x20 } } },
    { "raw-offset-ambiguous", "WWWW ---", build_efi, RAW_POINTER(0), 0x200, 0x220, 0, { { FILE_ALIGNMENT, 0 } } },
    { "raw-offset-ambiguous", "WWWW ---", build_windows, RAW_POINTER(0), 0x200, 0x220, 0, { { FILE_ALIGNMENT, 0x20 } } },
    { "raw-offset-ambiguous", "WWWW ---", build_efi, SECTION_ALIGNMENT, 0xfff, 0x1000, RAW_POINTER(0), { { RAW_POINTER(0), 0x240 } } },
    { "section-coff-relocations", "W--- ---", build_efi, U16(AT_SECTION(1) + 32), 0, 1 },
    { "section-line-numbers", "W--- ---", build_efi, U16(AT_SECTION(1) + 34), 0, 1 },
    { "section-object-flags", "W--- ---", build_efi, SECTION_FLAGS(1), 0xfe00c0e0, 0x00500000 },
    { "section-flags-reserved", "W--- ---", build_efi, SECTION_FLAGS(1), 0xfff0dae8, 0x1 },

    { "checksum", "WW-- ---", build_windows, CHECK_SUM, PLAIN_SUM + 3, PLAIN_SUM + 4 },
    { "checksum", "WW-- ---", build_windows, CHECK_SUM, 0, 1 },
    { "driver-checksum", "EW-- ---", build_windows, CHECK_SUM, PLAIN_SUM + 1, 0, 0, { { SUBSYSTEM, 1 } } },

    { "nx-compat", "---E ---", build_efi, DLL_CHARACTERISTICS, 0x100, 0xfeff },
    { "nx-section-alignment", "---E ---", build_efi, SECTION_ALIGNMENT, 0x1000, 0xfff },
    { "nx-writable-code", "---E ---", build_efi, SECTION_FLAGS(0), 0x60000020, 0xa0000020 },

    { "te-image", "-EWW -EE", build_te_or_pe, U16(0), 0x5a4d, 0x5a56 },
    { "te-base-of-code", "EEEE EEE", build_te, U32(12), AT_SECTION(3), AT_SECTION(3) - 1 },
    { "te-raw-offset", "EEEE EEE", build_te, U32(40 + 20), TEXT_AT, TEXT_AT - 1 },
    { "section-in-headers", "EEEE EEE", build_te, U32(40 + 12), TEXT_AT, TE_ORIGIN - 1 },
    { "headers-truncated", "EEEE EEE", build_te, U32(12), FILE_SIZE, FILE_SIZE + 1, U16(0) },
    { "raw-data-truncated", "EEEE EEE", build_te, U32(120 + 16), 0x200, 0x201 },
    { "image-size-sections", "EEEE EEE", build_te, U32(120 + 8), 0xffffcfff, 0xffffd000, U16(0) },
    { "image-base-overflow", "EEEE EEE", build_te, U16(2), 0x8664, 0x14c, U64(16), { { U64(16), 0xffffce01 } } },

    { "relocation-table", "EEEE EEE", build_relocated, DIRECTORY_SIZE(5), 0x200, 0x201 },
    { "relocation-table", "EEEE EEE", build_relocated, DIRECTORY_SIZE(5), 0, 0xffffffff },
    { "relocation-table", "EEEE EEE", build_relocated, VIRTUAL_SIZE(2), 12, 11, DIRECTORY_SIZE(5) },
    { "relocation-table", "EEEE EEE", build_relocated, RAW_POINTER(2), RELOC_AT, FILE_SIZE - 1, DIRECTORY_SIZE(5) },
    { "relocation-table", "EEEE EEE", build_relocated, RAW_POINTER(2), RELOC_AT, FILE_SIZE, DIRECTORY_RVA(5) },
    { "relocation-table", "EEEE EEE", build_relocated, DIRECTORY_RVA(5), DATA_END_RVA - 12, DATA_END_RVA },
    { "relocation-table", "EEEE EEE", build_relocated, DIRECTORY_RVA(5), 0x200, 0x1ff, 0,
      { { DIRECTORY_SIZE(5), 1 }, { VIRTUAL_ADDRESS(0), 0x200 } } },
    { "relocation-block", "EEEE EEE", build_relocated, U32(RELOC_AT + 4), 12, 0 },
    { "relocation-block", "EEEE EEE", build_relocated, U32(RELOC_AT + 4), 12, 11 },
    { "relocation-block", "EEEE EEE", build_relocated, U32(RELOC_AT + 4), 12, 14 },
    { "relocation-block", "EEEE EEE", build_relocated, U32(RELOC_AT + 4), 8, 6, 0, { { DIRECTORY_SIZE(5), 8 } } },
    { "relocation-block", "EEEE EEE", build_relocated, DIRECTORY_SIZE(5), 20, 19, U32(RELOC_AT + 12) },
    { "relocation-block", "EEEE EEE", build_relocated, DIRECTORY_SIZE(5), 12, 11, U32(RELOC_AT + 4) },
    { "relocation-terminator", "EWEE E--", build_relocated, DIRECTORY_SIZE(5), 12, 20, U32(RELOC_AT + 16) },
    { "relocation-type", "EEEE EEE", build_relocated, RELOCATION(0), 0xa000, 0xb000 },
    { "relocation-type", "EEEE EEE", build_relocated, RELOCATION(0), 0x5000, 0x6000 },
    { "relocation-machine", "EEEE EEE", build_relocated, MACHINE, 0x1c4, 0x8664, RELOCATION(0), { { RELOCATION(0), 0x7000 } } },
    { "relocation-machine", "EEEE EEE", build_relocated, RELOCATION(0), 0x9000, 0x8000, 0, { { MACHINE, 0x200 } } },
    { "relocation-machine", "EEEE EEE", build_relocated, MACHINE, 0x200, 0x8664, RELOCATION(0), { { RELOCATION(0), 0x9000 } } },
    { "relocation-pair", "EEEE EEE", build_relocated, RELOCATION(1), 0x3000, 0x4000 },
    { "relocation-pair", "EEEE EEE", build_relocated, RELOCATION(0), 0x5000, 0x7000, 0, { { MACHINE, 0x5064 }, { RELOCATION(1), 0x8004 } } },
    { "relocation-pair", "EEEE EEE", build_relocated, RELOCATION(1), 0x7004, 0, RELOCATION(0), { { MACHINE, 0x5064 }, { RELOCATION(0), 0x5000 } } },
    { "relocation-pair", "EEEE EEE", build_relocated, RELOCATION(1), 0x7004, 0x7000, RELOCATION(0), { { MACHINE, 0x5064 }, { RELOCATION(0), 0x5000 } } }, /* on one word */
    { "relocation-pair", "EEEE EEE", build_relocated, RELOCATION(1), 0x8004, 0x8003, RELOCATION(0), { { MACHINE, 0x5064 }, { RELOCATION(0), 0x5000 } } },
    { "relocation-pair", "EEEE EEE", build_relocated, RELOCATION(1), 0x7000, 0x7001, RELOCATION(0), { { MACHINE, 0x5064 }, { RELOCATION(0), 0x5004 } } },
    { "relocation-pair", "EEEE EEE", build_relocated, RELOCATION(1), 0x7004, 0x3004, RELOCATION(0), { { MACHINE, 0x5032 }, { RELOCATION(0), 0x5000 } } },
    { "relocation-type", "EEEE EEE", build_relocated, RELOCATION(1), 0x7004, 0xf004, 0, { { MACHINE, 0x5128 }, { RELOCATION(0), 0x5000 } } },
    { "relocation-target", "EEEE EEE", build_relocated, U32(RELOC_AT), IMAGE_SIZE - 8, IMAGE_SIZE - 7, RELOCATION(0) },
    { "relocation-target", "EEEE EEE", build_relocated, U32(RELOC_AT), DATA_RVA, 0xffffffff, RELOCATION(0), { { RELOCATION(0), 0xafff } } },
    { "relocation-protected", "EEEE EEE", build_relocated, U32(RELOC_AT), 0x200, 0x1ff, RELOCATION(0) },
    { "relocation-protected", "EEEE EEE", build_relocated, U32(RELOC_AT), RELOC_RVA - 8, RELOC_RVA - 7, RELOCATION(0) },
    { "relocation-protected", "EEEE EEE", build_relocated, U32(RELOC_AT), RELOC_RVA + 12, RELOC_RVA + 11, RELOCATION(0) },

    { "raw-data-gap", "-WWW WWW", build_efi, RAW_SIZE(0), 0x200, 0x1ff, RAW_POINTER(1) },
    { "raw-data-gap", "-WWW WWW", build_efi, SIZE_OF_HEADERS, 0x200, 0x1ff, RAW_POINTER(0), { { RAW_SIZE(1), 0x200 }, { RAW_POINTER(2), 0x600 } } },
    { "raw-data-overlap", "-WWW WWW", build_efi, RAW_POINTER(1), DATA_AT, DATA_AT - 1 },
    { "digest-undefined", "-WEE WWW", build_signed, RAW_POINTER(1), DATA_AT, DATA_AT - 1 },
    { "digest-undefined", "-WEE WWW", build_efi, DIRECTORY_SIZE(4), 0, 8, RAW_SIZE(2), { { RAW_SIZE(2), 0x201 } } },
    { "unsigned-loaded-bytes", "-WEE ---", build_signed, SUBSYSTEM, 10, 3, RAW_POINTER(1), { { RAW_POINTER(1), DATA_AT + 1 }, { RAW_SIZE(1), 0x100 } } },
    { "unsigned-loaded-bytes", "-WEE ---", build_signed, RAW_SIZE(0), 0x201, 0x200, RAW_POINTER(1),
      { { RAW_POINTER(1), DATA_AT + 1 }, { RAW_SIZE(1), 0x100 }, { SUBSYSTEM, 3 } } },
    { "unsigned-loaded-bytes", "-WEE ---", build_signed, DIRECTORY_SIZE(4), 0, 24, RAW_POINTER(0),
      { { RAW_POINTER(0), 0x1f0 }, { SIZE_OF_HEADERS, 0x1f0 }, { SUBSYSTEM, 3 } } },
    { "certificate-table-range", "EWEE EWW", build_signed, DIRECTORY_SIZE(4), 24, 25, DIRECTORY_RVA(4) },
    { "certificate-table-overlap", "EWEE WWW", build_signed, RAW_SIZE(2), 0x200, 0x201, DIRECTORY_RVA(4) },
    { "certificate-table-overlap", "EWEE WWW", build_signed, DIRECTORY_RVA(4), 0x200, 0x1ff, 0, { { NUMBER_OF_SECTIONS, 0 } } },
    { "certificate-table-not-last", "WWEE WWW", build_signed, DIRECTORY_SIZE(4), 24, 23, DIRECTORY_RVA(4) },
    { "certificate-alignment", "WWWW WWW", build_signed, DIRECTORY_SIZE(4), 16, 20, DIRECTORY_RVA(4) },
    { "certificate-alignment", "WWWW WWW", build_signed, DIRECTORY_SIZE(4), 0, 8, DIRECTORY_RVA(4), { { DIRECTORY_RVA(4), FILE_SIZE + 1 } } },
    { "certificate-alignment", "WWWW WWW", build_signed, DIRECTORY_RVA(4), FILE_SIZE, FILE_SIZE - 4, 0, { { DIRECTORY_SIZE(4), 20 + 4 } } },
    { "certificate-entry", "EWEE WWW", build_signed, U32(FILE_SIZE), 17, 25 },
    { "certificate-entry", "EWEE WWW", build_signed, DIRECTORY_SIZE(4), 25, 20, U32(FILE_SIZE) },
    { "certificate-extra-bytes", "-WWW WWW", build_signed, U8(FILE_SIZE + 11), 5, 4, U32(FILE_SIZE), { { U64(FILE_SIZE + 16), 0 } } },
    { "certificate-extra-bytes", "-WWW WWW", build_signed, U8(FILE_SIZE + 23), 0, 1, U32(FILE_SIZE), { { U32(FILE_SIZE), 17 } } },
    { "certificate-extra-bytes", "-WWW WWW", build_signed, U8(FILE_SIZE + 9), 14, 6, U32(FILE_SIZE) },
    { "certificate-extra-bytes", "-WWW WWW", build_signed, U16(FILE_SIZE + 6), 1, 2, U32(FILE_SIZE), { { U8(FILE_SIZE + 17), 1 } } },

    { "not-an-image", "-EEE EEE", build_efi, U16(0), 0x5a4d, 0x8664 },
    { "not-an-image", "-EEE EEE", build_efi, U64(0), 0x5a4d, 0x0a3e686372613c21 }, /* an archive */
    { "object-optional-header", "W--- ---", build_object, U16(16), 0, 1 },
    { "object-virtual-size", "W--- ---", build_object, U32(OBJECT_SECTION(1, 8)), 0, 1 },
    { "object-virtual-address", "W--- ---", build_object, U32(OBJECT_SECTION(0, 12)), 0, 1 },
    { "object-symbols-truncated", "E--- ---", build_object, U32(OBJECT_STRINGS_AT), 12, 13, U32(8) },
    { "object-symbols-truncated", "E--- ---", build_object, U32(8), 0, 0xffffffff },
    { "raw-data-truncated", "EEEE EEE", build_object, U32(OBJECT_SECTION(0, 16)), 0x130, 0x131 },
};
/* clang-format on */

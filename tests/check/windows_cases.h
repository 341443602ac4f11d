/* The cases of rules_test.c for Windows and for the tables that it trusts. */

#define WORD(rva) U32(IN_DATA(rva))

enum { LIST = 0x2200, NOWHERE = 0x9000 };

static void build_arm64(void)
{
    build_windows();
    set(MACHINE, 0xaa64);
}

/* Two slots, named "b" and "c". The name "a" is spare. */
static void build_exports(void)
{
    build_windows();
    set_directory(0, DATA_RVA, 40);
    WORDS(DATA_RVA + 20, 2, 2, LIST, LIST + 8, LIST + 16);
    WORDS(LIST, TEXT_RVA, TEXT_RVA, LIST + 22, LIST + 24, 0x10000, 0x00620061, 0x63);
}

/* One function from one DLL, as an import and as a delay import. */
static void build_imports(void)
{
    build_windows();
    set_directory(1, DATA_RVA, 40);
    WORDS(DATA_RVA, LIST, 0, 0, LIST + 16, LIST);
    set_directory(13, DATA_RVA + 64, 64);
    WORDS(DATA_RVA + 64, 1, LIST + 16, 0, LIST, LIST);
    WORDS(LIST, LIST + 16, 0, 0, 0, 0x61616161);
}

static void build_functions(void)
{
    build_windows();
    set_directory(3, DATA_RVA, 24);
    WORDS(DATA_RVA, 0x1010, 0x1020, LIST, 0x1020, 0x1030, LIST);
}

static void build_debug_entry(void)
{
    build_windows();
    set_directory(6, DATA_RVA, 28);
}

static void build_tls(void)
{
    build_windows();
    set_directory(9, DATA_RVA, 40);
    WORDS(DATA_RVA + 24, BASE + LIST);
    WORDS(LIST, BASE + TEXT_RVA);
}

/* Subsystem version 6.3, a cookie, two guarded functions, and a table of continuations. */
static void build_config(void)
{
    build_windows();
    set(SUBSYSTEM_VERSION, 0x30006);
    set_directory(10, DATA_RVA, 280);
    WORDS(DATA_RVA, 280);
    WORDS(DATA_RVA + 88, BASE + LIST);
    WORDS(DATA_RVA + 128, BASE + LIST, 0, 2);
    WORDS(DATA_RVA + 264, BASE + LIST + 8, 0, 2);
    WORDS(LIST, 0x1010, 0x1020, 0x1030, 0x1040);
}

static void build_x86_config(void)
{
    build_pe32();
    set_directory(10, DATA_RVA, 72);
    WORDS(DATA_RVA, 72);
    WORDS(DATA_RVA + 64, BASE + LIST, 2);
    WORDS(LIST, 0x1010, 0x1020);
}

/* Four types: "A", "AB", 1 and 2. They share one node of names, which leads to two languages. */
static void build_resources(void)
{
    const uint32_t names = 0x80000030;

    build_windows();
    set_directory(2, DATA_RVA, 0x200);
    WORDS(DATA_RVA + 12, 0x20002, 0x80000100, names, 0x80000110, names, 1, names, 2, names);
    WORDS(DATA_RVA + 0x3c, 0x10000, 1, 0x80000050);
    WORDS(DATA_RVA + 0x5c, 0x20000, 7, 0x80, 9, 0x80);
    WORDS(DATA_RVA + 0x100, 0x410001, 0, 0, 0, 0x410002, 0x42);
}

/* clang-format off */
static const rule_case windows_cases[] = {
    { "headers-gap", "-E-- ---", build_windows, VIRTUAL_ADDRESS(0), 0x1000, 0x1001 },
    { "headers-gap", "-E-- ---", build_windows, SUBSYSTEM, 9, 3, VIRTUAL_ADDRESS(0), { { VIRTUAL_ADDRESS(0), 0x2000 } } },
    { "headers-gap", "-E-- ---", build_windows, SECTION_ALIGNMENT, 0xfff, 0x1000, VIRTUAL_ADDRESS(0), { { VIRTUAL_ADDRESS(0), 0x2000 } } },
    { "magic-machine", "-E-- ---", build_windows, MACHINE, 0xaa64, 0x14c, MAGIC },
    { "magic-machine", "-E-- ---", build_windows, MACHINE, 0xebc, 0x1c4, MAGIC },
    { "magic-machine", "-E-- ---", build_pe32, PE32(MACHINE), 0x1c4, 0x8664, PE32(MAGIC) },
    { "magic-machine", "-E-- ---", build_pe32, PE32(MACHINE), 0x14c, 0xaa64, PE32(MAGIC) },
    { "arm-dynamic-base", "-E-- ---", build_arm64, DLL_CHARACTERISTICS, 0x40, 0xffbf },
    { "arm-dynamic-base", "-E-- ---", build_windows, SUBSYSTEM, 9, 2, DLL_CHARACTERISTICS, { { MACHINE, 0x1c4 }, { DLL_CHARACTERISTICS, 0 } } },
    { "arm-relocs-stripped", "-W-- ---", build_arm64, CHARACTERISTICS, 0x22, 0x23 },
    { "arm-relocations-empty", "-W-- ---", build_arm64, DIRECTORY_SIZE(5), 1, 0, 0, { { DIRECTORY_RVA(5), RELOC_RVA } } },
    { "arm-relocations-empty", "-W-- ---", build_arm64, DIRECTORY_RVA(5), 0, RELOC_RVA, DIRECTORY_SIZE(5) },
    { "subsystem-version", "-W-- ---", build_windows, SUBSYSTEM_VERSION, 0xa0003, 0x90003 },
    { "subsystem-version", "-W-- ---", build_windows, CHARACTERISTICS, 0x2022, 0x22, SUBSYSTEM_VERSION, { { SUBSYSTEM_VERSION, 1 }, { SUBSYSTEM, 2 } } },
    { "section-empty", "-W-- ---", build_windows, VIRTUAL_SIZE(2), 1, 0, 0, { { RAW_SIZE(2), 0 } } },
    { "security-cookie", "-W-- ---", build_windows, SUBSYSTEM_VERSION, 0x20006, 0x30006 },
    { "security-cookie", "-W-- ---", build_windows, ENTRY_POINT, 0, TEXT_RVA, SUBSYSTEM_VERSION, { { SUBSYSTEM_VERSION, 10 } } },
    { "security-cookie", "-W-- ---", build_windows, SUBSYSTEM, 4, 3, SUBSYSTEM_VERSION, { { SUBSYSTEM_VERSION, 10 } } },
    { "security-cookie", "-W-- ---", build_windows, WORD(DATA_RVA + 16), 1, 2, SUBSYSTEM_VERSION, { { SUBSYSTEM_VERSION, 10 }, { DIRECTORY_RVA(14), DATA_RVA } } },
    { "security-cookie", "-W-- ---", build_config, WORD(DATA_RVA + 88), 1, 0, SUBSYSTEM_VERSION },
    { "security-cookie", "-W-- ---", build_config, WORD(DATA_RVA + 144), 0x800, 0x100, SUBSYSTEM_VERSION, { { WORD(DATA_RVA + 88), 0 } } },

    { "export-name-order", "WW-- ---", build_exports, WORD(LIST + 12), LIST + 22, LIST + 20 },
    { "table-unreadable", "WW-- ---", build_exports, WORD(LIST + 12), LIST + 24, NOWHERE },
    { "table-unreadable", "WW-- ---", build_exports, U16(IN_DATA(LIST + 18)), 1, 2 },
    { "table-unreadable", "WW-- ---", build_exports, WORD(DATA_RVA + 20), 0x180, 0x181, U32(RELOC_AT) },
    { "table-unreadable", "WW-- ---", build_imports, WORD(LIST), LIST + 16, NOWHERE },
    { "table-unreadable", "WW-- ---", build_imports, WORD(DATA_RVA + 68), LIST + 16, NOWHERE },
    { "table-unreadable", "WW-- ---", build_functions, DIRECTORY_RVA(3), DATA_RVA, NOWHERE },
    { "table-unreadable", "WW-- ---", build_debug_entry, DIRECTORY_RVA(6), DATA_RVA, NOWHERE },
    { "table-unreadable", "WW-- ---", build_tls, WORD(DATA_RVA + 24), BASE + LIST, BASE + NOWHERE },
    { "table-unreadable", "WW-- ---", build_config, DIRECTORY_RVA(10), DATA_RVA, NOWHERE },
    { "table-unreadable", "WW-- ---", build_config, WORD(DATA_RVA + 128), BASE + LIST, BASE + NOWHERE },
    { "table-unreadable", "WW-- ---", build_resources, WORD(DATA_RVA + 0x44), 0x80000050, 0x50 },
    { "table-unreadable", "WW-- ---", build_windows, DIRECTORY_SIZE(3), 12, 24, U8(FILE_SIZE - 1), { { DIRECTORY_RVA(3), RELOC_RVA + 0x1f4 } } },
    { "table-size", "WW-- ---", build_functions, DIRECTORY_SIZE(3), 12, 16 },
    { "table-size", "WW-- ---", build_functions, DIRECTORY_RVA(3), 0, DATA_RVA, DIRECTORY_SIZE(3), { { DIRECTORY_SIZE(3), 13 } } },
    { "table-size", "WW-- ---", build_debug_entry, DIRECTORY_SIZE(6), 56, 29 },
    { "table-size", "WW-- ---", build_debug_entry, WORD(DATA_RVA + 20), DATA_RVA + 28, LIST, DIRECTORY_SIZE(6), { { DIRECTORY_SIZE(6), 40 }, { WORD(DATA_RVA + 16), 12 } } },
    { "exception-order", "WW-- ---", build_functions, WORD(DATA_RVA + 12), 0x1010, 0x100f },
    { "exception-range", "WW-- ---", build_functions, WORD(DATA_RVA + 16), 0x1020, 0x101f, WORD(DATA_RVA + 12) },
    { "exception-range", "WW-- ---", build_functions, WORD(DATA_RVA + 16), IMAGE_SIZE, IMAGE_SIZE + 1, WORD(DATA_RVA + 12) },
    { "load-config-size", "-W-- ---", build_config, DIRECTORY_SIZE(10), 280, 0x40 },
    { "load-config-size", "-W-- ---", build_x86_config, DIRECTORY_SIZE(10), 0x40, 71 },
    { "guard-table-order", "WW-- ---", build_config, WORD(LIST + 4), 0x1010, 0x100f },
    { "guard-table-order", "WW-- ---", build_config, WORD(LIST + 12), 0x1030, 0x102f },
    { "guard-table-order", "WW-- ---", build_x86_config, WORD(LIST + 4), 0x1010, 0x100f },
    { "guard-table-entry", "WW-- ---", build_config, WORD(LIST + 4), IMAGE_SIZE - 1, IMAGE_SIZE },
    { "guard-table-entry", "WW-- ---", build_config, WORD(DATA_RVA + 144), 0, 0x10000000, WORD(LIST + 5) },
    { "resource-order", "WW-- ---", build_resources, WORD(DATA_RVA + 0x28), 2, 1 },
    { "resource-order", "WW-- ---", build_resources, WORD(DATA_RVA + 0x68), 8, 7 },
    { "resource-order", "WW-- ---", build_resources, U16(IN_DATA(DATA_RVA + 0x112)), 0x42, 0x40, WORD(DATA_RVA + 0x18) },
    { "resource-order", "WW-- ---", build_resources, U16(IN_DATA(DATA_RVA + 0x110)), 2, 1, WORD(DATA_RVA + 0x18) },
    { "resource-order", "WW-- ---", build_resources, U16(IN_DATA(DATA_RVA + 0x112)), 0x201, 0x41, WORD(DATA_RVA + 0x18), { { U16(IN_DATA(DATA_RVA + 0x102)), 0x140 } } },
    { "resource-order", "WW-- ---", build_resources, U16(IN_DATA(DATA_RVA + 0x112)), 0x140, 0x13f, WORD(DATA_RVA + 0x18), { { U16(IN_DATA(DATA_RVA + 0x102)), 0x140 } } },
    { "resource-order", "WW-- ---", build_resources, U16(IN_DATA(DATA_RVA + 0x104)), 0x41, 0x43, WORD(DATA_RVA + 0x18), { { U16(IN_DATA(DATA_RVA + 0x100)), 2 } } },
    { "resource-name-count", "WW-- ---", build_resources, WORD(DATA_RVA + 12), 0x20002, 0x30001 },
    { "resource-name-count", "WW-- ---", build_resources, WORD(DATA_RVA + 0x5c), 0x20000, 0x10001 },
};
/* clang-format on */

/*
 * The cases of rules_test.c for kernel images, SBAT rows, services that no firmware gives, and
 * newer loaders. scripts/checks/newer-firmware boots files with these faults.
 */

#define NAME(index) U64(AT_SECTION(index))
#define CMDLINE 0x656e696c646d632e
#define PROFILE 0x656c69666f72702e
#define LINUX 0x78756e696c2e
#define INITRD 0x647274696e692e
#define DTB 0x6274642e
#define OSREL 0x6c6572736f2e
#define PCRPKEY 0x79656b707263702e
#define INNER(field) ((field) + (DATA_AT << 4))
#define INNER_FLAGS U16(DATA_AT + AT_OPTIONAL + 70)
#define IMAGE_VERSION U16(AT_OPTIONAL + 44)
#define STUB_DIGIT(index) U8(STUB_VERSION_AT + (index))

/* .data holds a kernel of one section, which ends where .data does. */
static void build_kernel_image(void)
{
    build_efi();
    memcpy(&built[DATA_AT], built, 0x400);
    set(U16(DATA_AT + AT_FILE_HEADER + 2), 1);
    set_section_name(0, ".cmdline");
    set_section_name(1, ".linux");
}

enum { STUB_VERSION_AT = RELOC_AT + sizeof "#### LoaderInfo: systemd-stub " - 1 };

/* The stub is systemd's, and the kernel one that all its versions start. */
static void build_systemd_image(void)
{
    build_kernel_image();
    set_directory(5, 0, 0);
    set_section_name(2, ".sdmagic");
    set(VIRTUAL_SIZE(2), 0x40);
    set_text(RELOC_AT, "#### LoaderInfo: systemd-stub 258.2 ####");
    set(INNER(IMAGE_VERSION), 1);
    set(INNER(DIRECTORY_SIZE(5)), 0);
    set(INNER(VIRTUAL_SIZE(0)), 0x200);
}

static void build_two_components(void)
{
    build_sbat();
    set_text(FILE_SIZE, "sbat,1,b,c,d,e\ngrub,3,b,c,d,e\ngrub,3,b,c,d,e\n");
}

static void build_efi_imports(void)
{
    build_imports();
    set(SUBSYSTEM, 10);
}

/* clang-format off */
static const rule_case boot_file_cases[] = {
    { "kernel-section-repeated", "--WW ---", build_kernel_image, NAME(2), DTB, CMDLINE },
    { "kernel-section-repeated", "--WW ---", build_kernel_image, NAME(1), PROFILE, DTB, NAME(2), { { NAME(2), CMDLINE } } },
    { "kernel-section-repeated", "--WW ---", build_kernel_image, NAME(2), OSREL, CMDLINE },
    { "kernel-section-repeated", "--WW ---", build_kernel_image, NAME(2), DTB, PCRPKEY, 0, { { NAME(0), PCRPKEY } } },
    { "nx-inner-kernel", "---W ---", build_kernel_image, INNER_FLAGS, 0x100, 0xfeff },
    { "nx-inner-kernel", "---W ---", build_kernel_image, U16(DATA_AT), 0x8b1f, 0x5a4d, INNER_FLAGS, { { INNER_FLAGS, 0 } } },
    { "kernel-truncated", "--WW WWW", build_kernel_image, VIRTUAL_SIZE(1), 0x400, 0x3ff },
    { "kernel-truncated", "--WW WWW", build_kernel_image, VIRTUAL_SIZE(1), 0x800, 0x50 },
    { "kernel-truncated", "--WW WWW", build_kernel_image, INNER(DIRECTORY_SIZE(4)), 8, 9, VIRTUAL_SIZE(1), { { INNER(DIRECTORY_RVA(4)), 0x3f8 } } },
    { "kernel-truncated", "--WW WWW", build_kernel_image, RAW_SIZE(1), 0x400, 0, VIRTUAL_SIZE(1) },
    { "kernel-truncated", "--WW WWW", build_kernel_image, INNER(RAW_POINTER(0)), 0x200, UINT32_MAX, VIRTUAL_SIZE(1) },
    { "kernel-not-pe", "--WW WWW", build_kernel_image, INNER(MAGIC), 0x20b, 0x20c, U16(DATA_AT) },
    { "kernel-not-pe", "--WW WWW", build_kernel_image, U16(DATA_AT), 0x5a4d, 0x8b1f },
    { "kernel-not-pe", "--WW WWW", build_kernel_image, U16(DATA_AT + 0x40), 0x4550, 0, U16(DATA_AT) },
    { "kernel-rejected", "--WW WWW", build_kernel_image, INNER(ENTRY_POINT), TEXT_RVA, IMAGE_SIZE },
    { "kernel-rejected", "--WW WWW", build_kernel_image, INNER(SUBSYSTEM), 10, 3 },
    { "kernel-machine", "--WW WWW", build_kernel_image, INNER(MACHINE), 0x14c, 0xaa64, 0, { { MACHINE, 0x14c } } },
    { "kernel-machine", "--WW WWW", build_kernel_image, INNER(MACHINE), 0x8664, 0x14c },
    { "kernel-machine", "--WW WWW", build_kernel_image, MACHINE, 0x14c, 0xaa64, INNER(MACHINE) },
    { "kernel-missing", "--WW WWW", build_kernel_image, NAME(0), DTB, PROFILE, NAME(2), { { NAME(2), PROFILE } } },
    { "kernel-missing", "--WW WWW", build_kernel_image, NAME(1), DTB, PROFILE, NAME(0), { { NAME(0), PROFILE }, { NAME(2), LINUX } } },
    { "kernel-missing", "--WW WWW", build_systemd_image, NAME(1), CMDLINE, INITRD },
    { "kernel-missing", "--WW WWW", build_systemd_image, STUB_DIGIT(-2), 'x', 'b', NAME(1), { { NAME(1), INITRD } } },
    { "kernel-image-version", "--WW WWW", build_systemd_image, INNER(IMAGE_VERSION), 1, 0 },
    { "kernel-image-version", "--WW WWW", build_systemd_image, INNER(U32(0x202)), 0x53726448, 0, INNER(IMAGE_VERSION), { { INNER(IMAGE_VERSION), 0 } } },
    { "kernel-image-version", "--WW WWW", build_systemd_image, STUB_DIGIT(2), '1', '2', INNER(IMAGE_VERSION), { { INNER(IMAGE_VERSION), 0 } } },
    { "kernel-image-version", "--WW WWW", build_systemd_image, STUB_DIGIT(2), '.', '9', INNER(IMAGE_VERSION), { { INNER(IMAGE_VERSION), 0 } } },
    { "kernel-relocations", "--WW WWW", build_systemd_image, INNER(DIRECTORY_SIZE(5)), 0, 8, 0, { { INNER(DIRECTORY_RVA(5)), TEXT_RVA }, { INNER(U64(TEXT_AT)), 0x800001000 } } },
    { "kernel-raw-size", "--WW WWW", build_systemd_image, INNER(VIRTUAL_SIZE(0)), 0x200, 0x1ff, INNER(RAW_SIZE(0)) },
    { "kernel-raw-size", "--WW WWW", build_systemd_image, STUB_DIGIT(2), '7', '8', INNER(RAW_SIZE(0)), { { INNER(VIRTUAL_SIZE(0)), 0x1ff } } },
    { "kernel-raw-size", "--WW WWW", build_systemd_image, U32(STUB_VERSION_AT), 0x37353276, 0x38353276, INNER(RAW_SIZE(0)), { { INNER(VIRTUAL_SIZE(0)), 0x1ff } } }, /* v257, v258 */
    { "kernel-raw-size", "--WW WWW", build_systemd_image, INNER(VIRTUAL_SIZE(0)), 0x10000, 0xff, INNER(RAW_SIZE(0)), { { INNER(RAW_SIZE(0)), 0x100 }, { INNER(SIZE_OF_IMAGE), 0x14000 } } },
    { "kernel-raw-size", "--WW WWW", build_systemd_image, INNER(VIRTUAL_SIZE(0)), 0x100, 0xff, INNER(RAW_SIZE(0)), { { INNER(RAW_SIZE(0)), 0x100 } } },

    { "sbat-after-nul", "--WW -W-", build_sbat, U8(FILE_SIZE + 0x21), 'b', ',', U8(FILE_SIZE + 0x20), { { U8(FILE_SIZE + 0x20), 'a' } } },
    { "sbat-after-nul", "--WW -W-", build_sbat, U8(FILE_SIZE + 0x20), 'a', ',' },
    { "sbat-after-nul", "--WW -W-", build_sbat, U8(FILE_SIZE + 0x22), 'b', ',', U8(FILE_SIZE + 0x21), { { U8(FILE_SIZE + 0x20), ' ' }, { U8(FILE_SIZE + 0x21), '!' } } },
    { "sbat-after-nul", "--WW -W-", build_sbat, U8(FILE_SIZE + 0x1ff), 'a', ',' },
    { "sbat-generation", "--WW -W-", build_sbat, U8(FILE_SIZE + 5), '9', 'v', U8(FILE_SIZE) },
    { "sbat-generation", "--WW -W-", build_two_components, U8(FILE_SIZE + 20), '0', '-', U8(FILE_SIZE + 15) },
    { "sbat-columns", "--WW -W-", build_sbat, U8(FILE_SIZE + 14), '\n', ',', U8(FILE_SIZE) },
    { "sbat-component", "--WW -W-", build_sbat, U8(FILE_SIZE), '!', ' ' },
    { "sbat-component", "--WW -W-", build_sbat, U8(FILE_SIZE), '~', '"' },
    { "sbat-component", "--WW -W-", build_sbat, U8(FILE_SIZE), '~', 0x7f },
    { "sbat-component", "--WW -W-", build_sbat, U8(FILE_SIZE), '&', '\'' },
    { "sbat-component", "--WW -W-", build_sbat, U8(FILE_SIZE + 3), '!', '"', U8(FILE_SIZE) },
    { "sbat-component", "--WW -W-", build_sbat, U8(FILE_SIZE + 3), '~', 0x7f, U8(FILE_SIZE) },
    { "sbat-component", "--WW -W-", build_sbat, U8(FILE_SIZE + 3), '(', '\'', U8(FILE_SIZE) },
    { "sbat-repeated", "--WW -W-", build_two_components, U8(FILE_SIZE + 35), '3', '4', U8(FILE_SIZE + 30) },
    { "sbat-repeated", "--WW -W-", build_two_components, U8(FILE_SIZE + 33), 'x', 'b', U8(FILE_SIZE + 30), { { U8(FILE_SIZE + 35), '2' } } },
    { "efi-imports", "--WW WWW", build_efi_imports, SUBSYSTEM, 3, 10, DIRECTORY_RVA(1) },
    { "efi-imports", "--WW WWW", build_efi_imports, WORD(LIST), 0, LIST + 16, DIRECTORY_RVA(13), { { DIRECTORY_RVA(1), 0 } } },
    { "efi-tls", "--WW WWW", build_efi, DIRECTORY_RVA(9), 0, DATA_RVA, 0, { { DIRECTORY_SIZE(9), 40 } } },
    { "efi-tls", "--WW WWW", build_efi, DIRECTORY_SIZE(9), 0, 40, DIRECTORY_RVA(9), { { DIRECTORY_RVA(9), DATA_RVA } } },
    { "efi-managed", "--WW WWW", build_efi, DIRECTORY_RVA(14), 0, DATA_RVA, 0, { { DIRECTORY_SIZE(14), 72 } } },

    { "edk2-code-writable", "--WW W--", build_efi, SECTION_FLAGS(1), 0xc0000040, 0xc0000060 },
    { "edk2-code-writable", "--WW W--", build_efi, SECTION_ALIGNMENT, 0x800, 0x1000, SECTION_FLAGS(0), { { SECTION_FLAGS(0), 0xe0000020 } } },
    { "edk2-code-writable", "--WW W--", build_empty_section, VIRTUAL_SIZE(3), 0, 1, SECTION_FLAGS(3), { { SECTION_FLAGS(3), 0xc0000060 }, { SIZE_OF_IMAGE, 0x5000 } } },
    { "edk2-code-flag", "--WW W--", build_efi, SECTION_FLAGS(0), 0x60000020, 0x60000040 },
    { "edk2-debug-flags", "--WW W--", build_debug, U32(TABLE_AT + 24), FILE_SIZE - 4, FILE_SIZE - 3, 0, { { U32(TABLE_AT + 12), 20 } } },
    { "edk2-debug-flags", "--WW W--", build_debug, CODEVIEW(12), 19, 20, CODEVIEW(24), { { CODEVIEW(24), FILE_SIZE } } },
    { "edk2-debug-flags", "--WW W--", build_debug, CODEVIEW(12), 0x10014, 20, CODEVIEW(24), { { CODEVIEW(24), 0x10000 } } },
    { "edk2-debug-size", "--WW W--", build_debug, DIRECTORY_SIZE(6), 45 * 28, 45 * 28 + 1 }, /* 45 records fit the file */
    { "edk2-debug-size", "--WW W--", build_debug, CODEVIEW(12), 1, 2, DIRECTORY_SIZE(6), { { DIRECTORY_SIZE(6), 0x800 } } },
    { "edk2-debug-size", "--WW W--", build_debug, CODEVIEW(24), TABLE_AT + 56, TABLE_AT + 60, DIRECTORY_SIZE(6), { { DIRECTORY_SIZE(6), 0x800 } } },
    { "edk2-debug-size", "--WW W--", build_debug, CODEVIEW(24), TABLE_AT + 56, TABLE_AT + 56 + 0x10000, DIRECTORY_SIZE(6), { { DIRECTORY_SIZE(6), 0x800 } } },
    { "shim-section-page", "--WW -W-", build_efi, SECTION_FLAGS(1), 0x80000040, 0x40000040, VIRTUAL_ADDRESS(1), { { VIRTUAL_ADDRESS(1), 0x2200 } } },
    { "shim-section-page", "--WW -W-", build_efi, VIRTUAL_ADDRESS(1), 0x2000, 0x2200 },
    { "shim-section-page", "--WW -W-", build_efi, MACHINE, 0x200, 0x8664, VIRTUAL_ADDRESS(1), { { VIRTUAL_ADDRESS(1), 0x2200 } } },
    { "shim-section-page", "--WW -W-", build_efi, SUBSYSTEM, 11, 10, VIRTUAL_ADDRESS(1), { { VIRTUAL_ADDRESS(1), 0x2200 } } },
    { "shim-section-page", "--WW -W-", build_empty_section, VIRTUAL_SIZE(3), 0, 1, VIRTUAL_ADDRESS(3), { { VIRTUAL_ADDRESS(3), RELOC_RVA + 0x800 } } },
    { "nx-image-base", "---W ---", build_efi, IMAGE_BASE, 0x1000, 0x1800 },
    { "shim-discardable", "--WW -E-", build_efi, U32(0x202), 0x53726448, 0, SECTION_FLAGS(1), { { NAME(1), 0x70757465732e }, { SECTION_FLAGS(1), 0x42000040 } } },
    { "shim-discardable", "--WW -E-", build_efi, NAME(1), 0x7461706d6f632e, DTB, SECTION_FLAGS(1), { { U32(0x202), 0x53726448 }, { SECTION_FLAGS(1), 0x42000040 } } },
    { "shim-discardable", "--WW -E-", build_efi, ENTRY_POINT, TEXT_RVA, DATA_RVA, SECTION_FLAGS(1), { { U32(0x202), 0x53726448 }, { NAME(1), 0x70757465732e }, { SECTION_FLAGS(1), 0x42000040 } } },
    { "shim-discardable", "--WW -E-", build_efi, ENTRY_POINT, DATA_RVA + 0x800, DATA_RVA + 0x7ff, SECTION_FLAGS(1), { { U32(0x202), 0x53726448 }, { NAME(1), 0x70757465732e }, { SECTION_FLAGS(1), 0x42000040 } } },
};
/* clang-format on */

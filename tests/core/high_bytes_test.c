/*
 * Small files have zeros in the high bytes of their fields, so a reader that ignores those goes
 * unnoticed. scripts/make-seeds keeps every file of a test whose name starts with high_bytes.
 */
#include "support/test.h"

enum { FAR = 0x10000 };

/* The value that the first finding of `rule` reports, or 0 if there is none. */
static uint64_t found_by(pegate_profile profile, pegate_rule rule)
{
    pegate_finding_iter iter;
    pegate_finding finding;

    pegate_finding_begin(&iter, opened(), profile);
    while (pegate_finding_next(&iter, &finding) == PEGATE_OK)
        if (finding.rule == rule)
            return finding.found;
    return 0;
}

TEST(high_bytes_of_the_headers_are_read)
{
    static const struct {
        void (*build)(void);
        field where;
        uint32_t value;
        pegate_status status;
    } rows[] = {
        { build_efi, E_LFANEW, FAR + 0x40, PEGATE_ERR_FILE_HEADER_TRUNCATED },
        { build_efi, U32(0x40), FAR + 0x4550, PEGATE_ERR_PE_SIGNATURE },
        { build_efi, U32(0), FAR + 0x4550, PEGATE_ERR_NOT_PE },
        { build_efi, SIZE_OF_OPTIONAL_HEADER, 0x1000 + 240, PEGATE_ERR_OPTIONAL_HEADER_TRUNCATED },
    };

    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        rows[i].build();
        set(rows[i].where, rows[i].value);
        assert_int_equal(try_open(), rows[i].status);
    }
    for (uint32_t at = 8; at <= 12; at += 4) { /* the symbols of an object for any machine */
        build_object();
        set(U16(0), 0);
        set(U16(at + 2), 1);
        assert_status(try_open(), ERR_NOT_PE);
    }
    build_efi();
    strip_to_te();
    set(U64(8), 0x0004000300020001);
    assert_true(opened()->entry_point == 0x20001 && image.size_of_headers == 0x40003);
}

TEST(high_bytes_reach_the_findings)
{
    static const struct {
        void (*build)(void);
        field where;
        uint32_t value;
        pegate_rule rule;
    } rows[] = {
        { build_object, U32(OBJECT_SECTION(0, 8)), FAR, PEGATE_RULE_OBJECT_VIRTUAL_SIZE },
        { build_object, U32(OBJECT_SECTION(0, 12)), FAR, PEGATE_RULE_OBJECT_VIRTUAL_ADDRESS },
        { build_efi, U16(AT_SECTION(0) + 32), 0x100, PEGATE_RULE_SECTION_COFF_RELOCATIONS },
        { build_efi, U16(AT_SECTION(0) + 34), 0x100, PEGATE_RULE_SECTION_LINE_NUMBERS },
        { build_efi, RAW_POINTER(0), FAR + 1, PEGATE_RULE_RAW_OFFSET_AMBIGUOUS },
        { build_bootable, U32(RELOC_AT + 4), FAR + 12, PEGATE_RULE_RELOCATION_BLOCK },
        { build_signed, U32(FILE_SIZE), FAR + 24, PEGATE_RULE_CERTIFICATE_ENTRY },
    };

    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        rows[i].build();
        set(rows[i].where, rows[i].value);
        assert_int_equal(found_by(PEGATE_PROFILE_SPEC, rows[i].rule), rows[i].value);
    }
    build_object();
    set(U32(OBJECT_STRINGS_AT), FAR + 12);
    assert_int_equal(found_by(PEGATE_PROFILE_SPEC, PEGATE_RULE_OBJECT_SYMBOLS_TRUNCATED),
                     OBJECT_STRINGS_AT + FAR + 12);
}

TEST(high_bytes_decide_whether_a_section_has_raw_data_and_where)
{
    for (uint32_t size = 0; size <= FAR; size += FAR) {
        build_efi();
        set(RAW_POINTER(0), FAR + 1);
        set(RAW_SIZE(0), size);
        assert_int_equal(found_by(PEGATE_PROFILE_SPEC, PEGATE_RULE_RAW_OFFSET_AMBIGUOUS),
                         size != 0 ? FAR + 1 : 0);
        assert_int_equal(found_by(PEGATE_PROFILE_SPEC, PEGATE_RULE_RAW_DATA_ORDER),
                         size != 0 ? DATA_AT : 0);
    }
}

TEST(high_bytes_of_a_signatures_length_count)
{
    /* 0x100 bytes after a header of 4 fill the entry. With 0xf0, 16 are left over. */
    for (uint32_t length = 0xf0; length <= 0x100; length += 0x10) {
        build_signed();
        resize(FILE_SIZE + 0x110);
        set(DIRECTORY_SIZE(4), 0x110);
        set(U32(FILE_SIZE), 0x10c);
        set(U16(FILE_SIZE + 10), (length >> 8) | (length & 0xff) << 8);
        assert_int_equal(found_by(PEGATE_PROFILE_UEFI, PEGATE_RULE_CERTIFICATE_EXTRA_BYTES),
                         length == 0xf0 ? 0x10c : 0);
    }
    resize(FILE_SIZE + 0x120);
    set(DIRECTORY_SIZE(4), 0x120);
    set(U32(FILE_SIZE), 0x11c);
    assert_int_equal(found_by(PEGATE_PROFILE_UEFI, PEGATE_RULE_CERTIFICATE_EXTRA_BYTES), 0x11c);
    set(U16(FILE_SIZE + 10), 0x0002); /* too long, which leaves nothing over */
    assert_int_equal(found_by(PEGATE_PROFILE_UEFI, PEGATE_RULE_CERTIFICATE_EXTRA_BYTES), 0);
    set(U32(FILE_SIZE + 10), 0x0000f000);
    set(U8(FILE_SIZE + 9), 0xc2); /* 66 bytes of length, of which four are taken */
    assert_int_equal(found_by(PEGATE_PROFILE_UEFI, PEGATE_RULE_CERTIFICATE_EXTRA_BYTES), 0);
}

TEST(high_bytes_of_the_sbat_section_count)
{
    static const struct {
        field where;
        uint32_t value;
        pegate_status status;
    } rows[] = { { RAW_POINTER(2), RELOC_AT, PEGATE_OK },
                 { RAW_POINTER(2), FAR + RELOC_AT, PEGATE_ERR_TRUNCATED },
                 { RAW_SIZE(2), FAR + 0x200, PEGATE_ERR_TRUNCATED },
                 { U32(AT_SECTION(2) + 24), FAR, PEGATE_ERR_SBAT_SECTION },
                 { U16(AT_SECTION(2) + 32), 0x100, PEGATE_ERR_SBAT_SECTION },
                 { VIRTUAL_SIZE(2), FAR, PEGATE_END } };
    pegate_sbat_iter iter;
    pegate_sbat_row row;

    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        build_efi();
        set_section_name(2, ".sbat");
        set_text(RELOC_AT, "a,1,b,c,d,e\n");
        set(rows[i].where, rows[i].value);
        pegate_sbat_begin(&iter, opened());
        assert_int_equal(pegate_sbat_next(&iter, &row), rows[i].status);
    }
}

TEST(high_bytes_of_a_signature_lists_header_size_count)
{
    pegate_signature_iter iter;
    pegate_signature signature;

    for (uint32_t extra = 0; extra <= FAR; extra += FAR) {
        build_zeros(28 + 17);
        set(U64(16), (uint64_t)extra << 32 | built_size);
        set(U32(24), 17);
        pegate_signature_begin(&iter, (pegate_bytes){ copy_built(), built_size });
        assert_int_equal(pegate_signature_next(&iter, &signature),
                         extra == 0 ? PEGATE_OK : PEGATE_ERR_SIGNATURE_LIST);
    }
}

static pegate_status read_first_symbol(pegate_symbol *symbol)
{
    return pegate_symbol_read(opened(), 0, symbol);
}

TEST(high_bytes_of_a_symbols_name_count)
{
    pegate_symbol symbol;

    build_object();
    set(U64(OBJECT_SYMBOLS_AT), (uint64_t)FAR << 32);
    assert_status(read_first_symbol(&symbol), ERR_SYMBOL_NAME);
    set(U64(OBJECT_SYMBOLS_AT), (uint64_t)4 << 32 | FAR);
    assert_ok(read_first_symbol(&symbol));
    assert_text(symbol.name, "");

    /* The name of a file, as GNU as writes it: eight zeros, and its place among the strings. */
    set(U16(OBJECT_SYMBOLS_AT + 16), 1 << 8 | 103);
    set(U64(OBJECT_SYMBOLS_AT + 18), 0);
    set(U32(OBJECT_SYMBOLS_AT + 26), 4);
    assert_ok(read_first_symbol(&symbol));
    assert_text(symbol.aux.file_name, ".text$a");
    set(U32(OBJECT_SYMBOLS_AT + 26), FAR + 4);
    assert_status(read_first_symbol(&symbol), ERR_SYMBOL_NAME);
}

TEST(high_bytes_of_a_symbols_type_say_nothing_of_a_function)
{
    static const uint32_t rows[][2] = { { 0x120, PEGATE_AUX_FUNCTION },
                                        { 0xa0, PEGATE_AUX_SECTION } };
    pegate_symbol symbol;

    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        build_object();
        set(U32(OBJECT_SYMBOLS_AT + 14), 1U << 24 | 3 << 16 | rows[i][0]);
        assert_ok(read_first_symbol(&symbol));
        assert_int_equal(symbol.aux.kind, rows[i][1]);
    }
}

TEST(high_bytes_of_an_extended_count_of_relocations_count)
{
    pegate_coff_relocation_iter iter;
    pegate_coff_relocation relocation;

    build_object();
    set(U32(OBJECT_SECTION(0, 24)), OBJECT_DATA_AT);
    set(U16(OBJECT_SECTION(0, 32)), 0xffff);
    set(U32(OBJECT_SECTION(0, 36)), 0x01000000);
    set(U32(OBJECT_DATA_AT), FAR + 2);
    pegate_coff_relocation_begin(&iter, opened(), 0);
    assert_status(pegate_coff_relocation_next(&iter, &relocation), ERR_TRUNCATED);
}

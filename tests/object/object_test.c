#include "support/test.h"

#define SYMBOL(at) (OBJECT_SYMBOLS_AT + (at))

static const char bigobj_start[] = "\0\0\xff\xff\2\0\x64\x86\0\0\0\0\xc7\xa1\xba\xd1\xee\xba\xa9"
                                   "\x4b\xaf\x20\xfa\xf6\x6a\xa4\xdc\xb8";
static pegate_symbol symbol;

TEST(an_object_has_sections_and_is_not_loaded)
{
    pegate_section section;
    pegate_bytes payload;
    pegate_load_result result;

    build_object();
    set(U32(OBJECT_SECTION(0, 8)), 1);
    assert_int_equal(pegate_default_profile(opened()), PEGATE_PROFILE_SPEC);
    assert_ok(pegate_check(&image, PEGATE_PROFILE_SPEC, NULL));
    assert_status(pegate_load(&image, PEGATE_PROFILE_SPEC, NULL, 0, 0, &result), ERR_OBJECT);
    assert_ok(pegate_section_find(&image, ".text$a", &section));
    assert_text(pegate_section_group(section.name), ".text");
    assert_ok(pegate_section_payload_read(&image, 0, &payload));
    assert_int_equal(payload.size, 16);
    assert_ok(pegate_section_payload_read(&image, 1, &payload)); /* .bss is zeros, not file bytes */
    assert_int_equal(payload.size, 0);
}

TEST(alignment_defaults_to_16)
{
    static const uint32_t rows[][2] = {
        { 0, 16 }, { 8, 1 }, { 0x100000, 1 }, { 0xe00000, 8192 }, { 0xf00000, 0 }
    };

    for (size_t i = 0; i < COUNT_OF(rows); i++)
        assert_int_equal(
            pegate_section_alignment(&(pegate_section_header){ .characteristics = rows[i][0] }),
            rows[i][1]);
}

TEST(weak_evidence_of_an_object_needs_tables_that_fit)
{
    static const uint32_t rows[][3] = { { U16(16), 240, 241 },
                                        { U16(2), 1, 0 },
                                        { U32(8), 100, 99 },
                                        { U32(12), 2, 3 },
                                        { U16(0), 0, 0x6568 } };

    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        build_object();
        set(U16(0), 0);
        set(rows[i][0], rows[i][1]);
        assert_ok(try_open());
        set(rows[i][0], rows[i][2]);
        assert_status(try_open(), ERR_NOT_PE);
    }
    build_object();
    set(U16(0), 0);
    resize(OBJECT_STRINGS_AT);
    assert_ok(try_open());
    resize(OBJECT_STRINGS_AT - 1);
    assert_status(try_open(), ERR_NOT_PE);
    build_object();
    resize(99);
    assert_status(try_open(), ERR_SECTION_TABLE_TRUNCATED);
    resize(19);
    assert_status(try_open(), ERR_NOT_PE);
}

TEST(random_bytes_are_not_an_object)
{
    uint64_t random = 1;

    build_zeros(1 << 16);
    for (uint32_t trial = 0; trial < 1000000; trial++) {
        for (uint32_t at = 0; at < 24; at += 4)
            set(U32(at), (random = random * 6364136223846793005U + 1) >> 32);
        assert_int_not_equal(pegate_open(&image, built, built_size), PEGATE_OK);
    }
}

TEST(version_and_class_tell_the_anonymous_headers_apart)
{
    static const uint32_t rows[][3] = { { U8(4), 2, PEGATE_FORMAT_BIGOBJ },
                                        { U8(4), 1, PEGATE_FORMAT_ANONYMOUS },
                                        { U8(4), 0, PEGATE_FORMAT_IMPORT },
                                        { U8(12), 0, PEGATE_FORMAT_ANONYMOUS },
                                        { U8(27), 0, PEGATE_FORMAT_ANONYMOUS } };
    pegate_field machine;

    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        build_zeros(56);
        set_bytes(0, bigobj_start, 28);
        set(rows[i][0], rows[i][1]);
        assert_int_equal(opened()->format, rows[i][2]);
        assert_ok(pegate_field_read(&image, PEGATE_FIELD_MACHINE, &machine));
        assert_int_equal(machine.value, 0x8664);
    }
    set_bytes(0, bigobj_start, 28);
    resize(55);
    assert_status(try_open(), ERR_FILE_HEADER_TRUNCATED);
}

TEST(bigobj_has_20_byte_symbols_and_32_bit_section_numbers)
{
    static const int32_t numbers[] = { 70000, INT32_MAX, INT32_MIN, -2 };

    for (size_t i = 0; i < COUNT_OF(numbers); i++) {
        build_zeros(96 + 40);
        set_bytes(0, bigobj_start, 28);
        set(U32(44), 1);
        set(U64(48), 0x200000060);
        set(U32(96 + 12), (uint32_t)numbers[i]);
        set(U16(96 + 18), 0x103);
        set(U64(116 + 12), 0x200050001);
        assert_ok(pegate_symbol_read(opened(), 0, &symbol));
        assert_true(symbol.section_number == numbers[i] &&
                    symbol.aux.associated_section == 0x20001 && symbol.aux.selection == 5);
    }
}

TEST(bigobj_is_judged_as_an_object)
{
    pegate_finding finding;

    build_zeros(56);
    set_bytes(0, bigobj_start, 28);
    assert_ok(pegate_check(opened(), PEGATE_PROFILE_SPEC, &finding));
    set(U32(48), 57);
    assert_status(pegate_check(opened(), PEGATE_PROFILE_SPEC, &finding), ERR_REJECTED);
    assert_int_equal(finding.rule, PEGATE_RULE_OBJECT_SYMBOLS_TRUNCATED);
}

TEST(an_object_needs_its_first_20_bytes)
{
    build_zeros(20);
    set_bytes(0, "\0\0\xff\xff\0\0\x4c\1", 8);
    assert_int_equal(opened()->format, PEGATE_FORMAT_IMPORT);
    resize(19);
    assert_status(try_open(), ERR_NOT_PE);
}

TEST(names_are_in_place_or_in_the_string_table)
{
    pegate_bytes strings;

    build_object();
    set(U16(SYMBOL(12)), 0xfeff);
    set(U16(SYMBOL(30)), 0xff00);
    assert_ok(pegate_symbol_read(opened(), 0, &symbol));
    assert_true(has_text(symbol.name, "8 bytes!") && symbol.section_number == 0xfeff);
    assert_ok(pegate_symbol_read(&image, 1, &symbol));
    assert_true(has_text(symbol.name, ".text$a") && symbol.section_number == -256);
    assert_status(pegate_symbol_read(&image, 2, &symbol), ABSENT);
    assert_ok(pegate_string_table_read(&image, &strings));
    set(U32(SYMBOL(22)), 12);
    assert_status(pegate_symbol_read(opened(), 1, &symbol), ERR_SYMBOL_NAME);
    set(U16(SYMBOL(34)), 0x103);
    set(U32(SYMBOL(22)), 0);
    set(U32(OBJECT_STRINGS_AT), 0);
    assert_status(pegate_symbol_read(opened(), 1, &symbol), ERR_TRUNCATED);
    assert_status(pegate_string_table_read(&image, &strings), ABSENT);
}

TEST(a_name_in_the_string_table_costs_its_length)
{
    pegate_symbol_iter iter;

    build_object();
    pegate_symbol_begin(&iter, opened());
    while (pegate_symbol_next(&iter, &symbol) == PEGATE_OK)
        continue;
    assert_int_equal(iter.walk.work, strlen(".text$a"));
}

TEST(the_symbol_decides_the_form_of_its_auxiliary_record)
{
    static const struct {
        uint16_t section, type;
        uint8_t storage_class;
        pegate_aux aux;
    } rows[] = {
        { 1,
          0,
          3,
          { PEGATE_AUX_SECTION, .length = 0x04030201, .number_of_relocations = 0x605,
            .number_of_linenumbers = 0x807, .check_sum = 0x0c0b0a09, .associated_section = 0xe0d,
            .selection = 15 } },
        { 0xffff,
          0,
          2,
          { PEGATE_AUX_SECTION, .length = 0x04030201, .number_of_relocations = 0x605,
            .number_of_linenumbers = 0x807, .check_sum = 0x0c0b0a09, .associated_section = 0xe0d,
            .selection = 15 } },
        { 1,
          0x20,
          2,
          { PEGATE_AUX_FUNCTION, 0x04030201, .length = 0x08070605,
            .pointer_to_linenumber = 0x0c0b0a09, .next_function = 0x100f0e0d } },
        { 1,
          0x24,
          3,
          { PEGATE_AUX_FUNCTION, 0x04030201, .length = 0x08070605,
            .pointer_to_linenumber = 0x0c0b0a09, .next_function = 0x100f0e0d } },
        { 1, 0, 101, { PEGATE_AUX_LINE, .linenumber = 0x605, .next_function = 0x100f0e0d } },
        { 0, 0, 105, { PEGATE_AUX_WEAK_EXTERNAL, 0x04030201, .characteristics = 0x08070605 } },
        { 0, 0x20, 2, { PEGATE_AUX_WEAK_EXTERNAL, 0x04030201, .characteristics = 0x08070605 } },
        { 1, 0, 107, { PEGATE_AUX_CLR_TOKEN, 0x06050403 } },
        { 1, 0, 2, { PEGATE_AUX_NONE } },
        { 1, 0, 6, { PEGATE_AUX_NONE } },
        { 0xfffe, 0, 103, { PEGATE_AUX_FILE } },
    };

    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        build_object();
        set(U64(SYMBOL(12)), rows[i].section | (uint64_t)rows[i].type << 16 |
                                 (uint64_t)(0x100 + rows[i].storage_class) << 32);
        for (uint8_t at = 0; at < 18; at++)
            built[SYMBOL(18 + at)] = (uint8_t)(at + 1);
        assert_ok(pegate_symbol_read(opened(), 0, &symbol));
        assert_true(symbol.aux.kind == rows[i].aux.kind &&
                    symbol.aux.symbol_index == rows[i].aux.symbol_index &&
                    symbol.aux.bytes.size == 18);
        assert_memory_equal(&symbol.aux.length, &rows[i].aux.length, 10 * sizeof(uint32_t));
    }
    assert_int_equal(symbol.aux.file_name.size, 18);
}

TEST(a_stale_symbol_pointer_fails_only_the_symbols)
{
    pegate_symbol_iter iter;

    build_windows();
    set(POINTER_TO_SYMBOL_TABLE, FILE_SIZE - 18);
    set(NUMBER_OF_SYMBOLS, 2);
    assert_ok(pegate_check(opened(), PEGATE_PROFILE_WINDOWS, NULL));
    pegate_symbol_begin(&iter, &image);
    assert_status(pegate_symbol_next(&iter, &symbol), ERR_SYMBOL_TABLE);
    assert_int_equal(iter.walk.error_offset, OFFSET_OF(POINTER_TO_SYMBOL_TABLE));
    assert_ok(pegate_open_mapped(&image, built, built_size));
    assert_status(pegate_symbol_read(&image, 0, &symbol), ABSENT);
}

static pegate_coff_relocation_iter relocations;
static pegate_coff_relocation relocation;

static uint32_t count_relocations(uint32_t section)
{
    pegate_coff_relocation next;
    uint32_t count = 0;

    pegate_coff_relocation_begin(&relocations, opened(), section);
    for (; pegate_coff_relocation_next(&relocations, &next) == PEGATE_OK; count++)
        relocation = next;
    return count;
}

TEST(relocations_and_line_numbers_come_by_section)
{
    pegate_linenumber_iter lines;
    pegate_linenumber line;

    build_object();
    set(U64(OBJECT_SECTION(1, 24)), (uint64_t)(OBJECT_DATA_AT + 4) << 32 | OBJECT_DATA_AT);
    set(U32(OBJECT_SECTION(1, 32)), 0x10001);
    set_bytes(OBJECT_DATA_AT, "\1\0\0\0\2\0\0\0\4\0", 10);
    assert_int_equal(count_relocations(0) + count_relocations(2), 0);
    assert_int_equal(count_relocations(1) + count_relocations(PEGATE_NO_SECTION), 2);
    assert_true(relocation.section == 1 && relocation.virtual_address == 1 &&
                relocation.symbol_table_index == 2 && relocation.type == 4);
    pegate_linenumber_begin(&lines, &image, PEGATE_NO_SECTION);
    assert_ok(pegate_linenumber_next(&lines, &line));
    assert_true(line.section == 1 && line.address == 2 && line.line == 4);
    set(U32(OBJECT_SECTION(1, 28)), built_size - 5);
    pegate_linenumber_begin(&lines, opened(), 1);
    assert_status(pegate_linenumber_next(&lines, &line), ERR_TRUNCATED);
    assert_string_equal(pegate_name(PEGATE_NAMES_COFF_RELOCATION, PEGATE_ON_MACHINE(0x8664, 4)),
                        "REL32");
    assert_null(pegate_name(PEGATE_NAMES_COFF_RELOCATION, PEGATE_ON_MACHINE(0x14c, 3)));
    assert_null(pegate_name(PEGATE_NAMES_COFF_RELOCATION, PEGATE_ON_MACHINE(0x1c4, 23)));
}

TEST(an_extended_count_includes_its_own_record)
{
    build_object();
    set(U32(OBJECT_SECTION(0, 24)), OBJECT_DATA_AT);
    set(U16(OBJECT_SECTION(0, 32)), 0xffff);
    assert_int_equal(count_relocations(0), 0);
    assert_stopped(relocations, ERR_TRUNCATED, OBJECT_SECTION(0, 24));
    set(U32(OBJECT_SECTION(0, 36)), 0x01000000);
    assert_int_equal(count_relocations(0), 0);
    assert_stopped(relocations, ERR_RELOCATION_COUNT, OBJECT_DATA_AT);
    set(U32(OBJECT_DATA_AT), 3);
    assert_int_equal(count_relocations(0), 2);
    set(U32(OBJECT_SECTION(0, 24)), built_size - 4);
    set(U32(built_size - 4), 0);
    assert_int_equal(count_relocations(0), 0);
    assert_status(relocations.walk.status, ERR_RELOCATION_COUNT);
    set(U32(OBJECT_SECTION(0, 24)), built_size - 3);
    assert_int_equal(count_relocations(0), 0);
    assert_status(relocations.walk.status, ERR_TRUNCATED);
}

TEST(shared_names_and_shared_relocations_stop_at_the_work_limit)
{
    pegate_symbol_iter iter;

    build_zeros(8000);
    set(U32(0), 0x00328664);
    set(U64(8), (uint64_t)50 << 32 | 3000);
    set(U32(3900), 4100);
    memset(&built[3904], 'x', 4096);
    for (uint32_t i = 0; i < 50; i++) {
        set(U32(3000 + 18 * i + 4), 4);
        set(U32(OBJECT_SECTION(i, 24)), 4000);
        set(U16(OBJECT_SECTION(i, 32)), 400);
    }
    assert_int_equal(count_relocations(PEGATE_NO_SECTION), PEGATE_WORK_FACTOR * 8000 / 10);
    assert_status(relocations.walk.status, ERR_LIMIT);
    pegate_symbol_begin(&iter, &image);
    while (pegate_symbol_next(&iter, &symbol) == PEGATE_OK)
        assert_true(symbol.index < 6);
    assert_status(iter.walk.status, ERR_LIMIT);
}

TEST(a_short_import_has_two_names_or_three)
{
    pegate_short_import import;

    build_zeros(32);
    set_bytes(0, "\0\0\xff\xff\0\0\x4c\1\0\0\0\0\x0a\0\0\0\7\0\x0d\0_f\0a.dll\0\0", 30);
    assert_ok(pegate_short_import_read(opened(), &import));
    assert_true(has_text(import.symbol, "_f") && has_text(import.dll, "a.dll") &&
                import.ordinal_or_hint == 7 && import.type == 1 && import.name_type == 3);
    set(U8(18), 4 << 2);
    set(U8(29), 'g');
    assert_status(pegate_short_import_read(opened(), &import), ERR_TRUNCATED);
    set(U8(12), 11);
    assert_ok(pegate_short_import_read(opened(), &import));
    assert_text(import.export_name, "g");
    set(U8(14), 1); /* in the upper half of SizeOfData */
    assert_status(pegate_short_import_read(opened(), &import), ERR_TRUNCATED);
    build_object();
    assert_status(pegate_short_import_read(opened(), &import), ABSENT);
}

TEST(a_string_table_holds_at_least_its_own_size)
{
    pegate_bytes table;

    build_object();
    set(U32(OBJECT_STRINGS_AT), 4);
    assert_ok(pegate_string_table_read(opened(), &table));
    set(U32(OBJECT_STRINGS_AT), 3);
    assert_status(pegate_string_table_read(opened(), &table), ABSENT);
}

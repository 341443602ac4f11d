#include "support/test.h"

static pegate_section section;

/* Names the first section `stored`, with a string table after the image that holds `text` at 4. */
static void build_named(const char *stored, const char *text)
{
    build_windows();
    resize(FILE_SIZE + 4 + strlen(text) + 1);
    set(POINTER_TO_SYMBOL_TABLE, FILE_SIZE);
    set(U32(FILE_SIZE), 4 + strlen(text) + 1);
    set_text(FILE_SIZE + 4, text);
    set_section_name(0, stored);
}

static pegate_bytes first_name(void)
{
    pegate_section_iter iter;

    pegate_section_begin(&iter, opened());
    assert_ok(pegate_section_next(&iter, &section));
    return section.name;
}

TEST(a_section_header_has_every_field)
{
    pegate_section_header header;

    build_efi();
    for (uint8_t i = 0; i < 40; i++)
        built[AT_SECTION(2) + i] = (uint8_t)(i + 1);
    assert_ok(pegate_section_header_read(opened(), 2, &header));
    assert_memory_equal(header.name, "\1\2\3\4\5\6\7\10", 8);
    assert_int_equal(header.virtual_size, 0x0c0b0a09);
    assert_int_equal(header.virtual_address, 0x100f0e0d);
    assert_int_equal(header.size_of_raw_data, 0x14131211);
    assert_int_equal(header.pointer_to_raw_data, 0x18171615);
    assert_int_equal(header.pointer_to_relocations, 0x1c1b1a19);
    assert_int_equal(header.pointer_to_linenumbers, 0x201f1e1d);
    assert_int_equal(header.number_of_relocations, 0x2221);
    assert_int_equal(header.number_of_linenumbers, 0x2423);
    assert_int_equal(header.characteristics, 0x28272625);
    assert_status(pegate_section_header_read(&image, 3, &header), ABSENT);
    assert_status(pegate_section_header_read(&image, UINT32_MAX, &header), ABSENT);
}

TEST(long_names_resolve_and_other_names_stay_as_stored)
{
    static const char *const rows[][2] = {
        { "/4", ".debug_info" },
        { "/10", "_info" },
        { "//AAAAAE", ".debug_info" },
        { "/15", "" },
        { "/16", "/16" },
        { "/3", "/3" },
        { "/4x", "/4x" },
        { "/:", "/:" },
        { "/", "/" },
        { "x4", "x4" },
        { "////////", "////////" },
        { ".eh_fram", ".eh_fram" },
        { "", "" },
    };

    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        build_named(rows[i][0], ".debug_info");
        assert_text(first_name(), rows[i][1]);
    }
}

TEST(a_base_64_name_reaches_past_what_seven_digits_can)
{
    build_named("//AAyPM2", "");
    resize(FILE_SIZE + 13169462 + 4);
    set(U32(FILE_SIZE), 13169462 + 4);
    set_text(FILE_SIZE + 13169462, "far");
    assert_text(first_name(), "far");
}

TEST(base_64_has_64_digits)
{
    static const char *const rows[][2] = { { "///", "end of it" }, { "//-", "//-" } };

    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        build_named(rows[i][0],
                    "456789012345678901234567890123456789012345678901234567890..end of it");
        assert_text(first_name(), rows[i][1]);
    }
}

TEST(a_stale_or_missing_string_table_leaves_the_stored_name)
{
    build_named("/4", ".debug_info");
    set(NUMBER_OF_SYMBOLS, 642);
    assert_text(first_name(), "/4");
    build_named("/4", ".debug_info");
    resize(built_size - 1);
    assert_text(first_name(), "/4");
    resize(0x6000); /* large enough for "MZ" to pass as a table's size */
    set(POINTER_TO_SYMBOL_TABLE, 0);
    assert_text(first_name(), "/4");
}

TEST(find_takes_the_first_section_of_exactly_that_name)
{
    build_named("/4", ".debug_info");
    set_section_name(2, ".data");
    assert_ok(pegate_section_find(opened(), ".data", &section));
    assert_int_equal(section.index, 1);
    assert_ok(pegate_section_find(&image, ".debug_info", &section));
    assert_status(pegate_section_find(&image, ".debug_inf", &section), ABSENT);
    assert_status(pegate_section_find(&image, ".debug_info2", &section), ABSENT);
}

static uint32_t count_sections_sharing_a_name(pegate_section_iter *iter, uint32_t count,
                                              uint32_t length, uint32_t size)
{
    uint32_t seen = 0;

    build_many_sections(count);
    resize(size);
    set(POINTER_TO_SYMBOL_TABLE, size - length - 4);
    set(U32(size - length - 4), length + 4);
    memset(&built[size - length], 'a', length);
    for (uint32_t i = 0; i < count; i++)
        set_section_name(i, "/4");
    pegate_section_begin(iter, opened());
    while (pegate_section_next(iter, &section) == PEGATE_OK)
        seen++;
    assert_true(iter->walk.work <= (uint64_t)PEGATE_WORK_FACTOR * size);
    assert_int_equal(pegate_section_next(iter, &section), iter->walk.status);
    return seen;
}

TEST(sections_that_share_a_long_name_stop_at_the_work_limit)
{
    pegate_section_iter iter;

    assert_int_equal(count_sections_sharing_a_name(&iter, 6, 1000, 2000), 6);
    assert_stopped(iter, END, 0);
    assert_int_equal(count_sections_sharing_a_name(&iter, 7, 1000, 2333), 6);
    assert_stopped(iter, ERR_LIMIT, AT_SECTION(6));
    assert_int_equal(count_sections_sharing_a_name(&iter, 65535, 1 << 20, 4 << 20), 12);
    assert_status(pegate_section_find(&image, "aaaa", &section), ABSENT);
}

#include "support/test.h"

enum { SLOTS = 0x2040, NAMES = 0x2060, INDEXES = 0x2070, TEXTS = 0x2080 };

static pegate_export_iter iter;
static pegate_export symbol;

/* Ordinal 5 has two names, 6 is unused, 7 has no name, and 8 is forwarded. */
static void build_exports(void)
{
    build_windows();
    set_directory(0, DATA_RVA, 0x100);
    WORDS(DATA_RVA, 0, 77, 0x20001, TEXTS, 5, 4, 3, SLOTS, NAMES, INDEXES);
    WORDS(SLOTS, 0x1000, 0, 0x1010, TEXTS + 32);
    WORDS(NAMES, TEXTS + 8, TEXTS + 16, TEXTS + 24);
    WORDS(INDEXES, 0, 3);
    set_text(IN_DATA(TEXTS), "c++.dll");
    set_text(IN_DATA(TEXTS + 8), "<%>");
    set_text(IN_DATA(TEXTS + 16), "alias");
    set_text(IN_DATA(TEXTS + 24), "far");
    set_text(IN_DATA(TEXTS + 32), "a.b.Func");
}

static uint32_t count_exports(void)
{
    uint32_t count = 0;

    memset(&iter, 0xff, sizeof iter);
    pegate_export_begin(&iter, opened());
    while (pegate_export_next(&iter, &symbol) == PEGATE_OK)
        count++;
    return count;
}

static void assert_next(uint32_t ordinal, uint32_t rva, const char *name, const char *forwarder)
{
    assert_ok(pegate_export_next(&iter, &symbol));
    assert_int_equal(symbol.ordinal, ordinal);
    assert_int_equal(symbol.rva, rva);
    assert_true(name != NULL ? symbol.is_named && has_text(symbol.name, name) : !symbol.is_named);
    assert_true(forwarder != NULL ? symbol.is_forwarded && has_text(symbol.forwarder, forwarder)
                                  : !symbol.is_forwarded);
}

TEST(every_name_and_every_unnamed_used_slot_comes_once)
{
    pegate_export_directory directory;

    build_exports();
    assert_ok(pegate_export_directory_read(opened(), &directory));
    assert_text(directory.dll, "c++.dll");
    assert_true(directory.time_date_stamp == 77 && directory.major_version == 1 &&
                directory.minor_version == 2);
    pegate_export_begin(&iter, &image);
    assert_next(5, 0x1000, "<%>", NULL);
    assert_next(5, 0x1000, "alias", NULL);
    assert_next(8, TEXTS + 32, "far", "a.b.Func");
    assert_next(7, 0x1010, NULL, NULL);
    assert_status(pegate_export_next(&iter, &symbol), END);
    WORDS(INDEXES, 1); /* a name for the unused slot */
    assert_int_equal(count_exports(), 3);
}

TEST(exports_are_found_by_name_and_by_ordinal)
{
    build_exports();
    assert_ok(pegate_export_find(opened(), "<%>", 3, &symbol));
    assert_ok(pegate_export_find(&image, "alias", 5, &symbol));
    assert_ok(pegate_export_find(&image, "farther", 3, &symbol));
    assert_int_equal(symbol.ordinal, 8);
    assert_status(pegate_export_find(&image, "farther", 4, &symbol), ABSENT);
    assert_status(pegate_export_find(&image, "fa", 2, &symbol), ABSENT);
    assert_status(pegate_export_find(&image, NULL, 0, &symbol), ABSENT);
    for (uint32_t ordinal = 4; ordinal <= 9; ordinal++) {
        WORDS(SLOTS + 16, 0x1020); /* past the table */
        assert_int_equal(pegate_export_find_ordinal(opened(), ordinal, &symbol) == PEGATE_OK,
                         ordinal == 5 || ordinal == 7 || ordinal == 8);
    }
    WORDS(NAMES + 4, 0x9000);
    assert_status(pegate_export_find(opened(), "far", 3, &symbol), ERR_UNMAPPED);
}

TEST(only_an_rva_inside_the_directory_forwards)
{
    static const uint32_t rvas[] = { DATA_RVA - 1, DATA_RVA, DATA_RVA + 0xff, DATA_RVA + 0x100 };

    for (size_t i = 0; i < COUNT_OF(rvas); i++) {
        build_exports();
        WORDS(SLOTS, rvas[i]);
        assert_ok(pegate_export_find_ordinal(opened(), 5, &symbol));
        assert_int_equal(symbol.is_forwarded, i == 1 || i == 2);
    }
}

TEST(a_directory_of_any_size_does_not_reach_below_its_start)
{
    build_exports();
    set(DIRECTORY_SIZE(0), UINT32_MAX);
    assert_ok(pegate_export_find_ordinal(opened(), 5, &symbol));
    assert_false(symbol.is_forwarded);
}

TEST(a_name_sorts_after_its_prefix)
{
    build_exports();
    set_text(IN_DATA(TEXTS + 24), "alias2");
    assert_ok(pegate_export_find(opened(), "alias2", 6, &symbol));
    assert_int_equal(symbol.ordinal, 8);
}

TEST(a_forwarder_splits_at_its_last_dot)
{
    static const char *const bad[] = { "",        "nodot",           ".Func",
                                       "dll.",    "dll.#",           "dll.#1/",
                                       "dll.#1:", "dll.#4294967296", "dll.#00000000001" };
    pegate_forwarder parts;

    assert_ok(pegate_forwarder_split(view_of("a.b.Func"), &parts));
    assert_true(has_text(parts.dll, "a.b") && has_text(parts.name, "Func"));
    assert_ok(pegate_forwarder_split(view_of("SHUNIMPL.#210"), &parts));
    assert_true(has_text(parts.dll, "SHUNIMPL") && parts.name.size == 0 && parts.ordinal == 210);
    assert_ok(pegate_forwarder_split(view_of("a.#4294967295"), &parts));
    for (size_t i = 0; i < COUNT_OF(bad); i++)
        assert_status(pegate_forwarder_split(view_of(bad[i]), &parts), ERR_ARGUMENT);
}

TEST(a_table_whose_count_or_rva_is_0_is_skipped)
{
    static const uint32_t rows[][7] = {
        { 4, 0, SLOTS, 0, 0, 3 },           { 4, 64, SLOTS, 0, 0, 3 }, { 4, 3, SLOTS, NAMES, 0, 3 },
        { 4, 0, SLOTS, 0x9000, 0x9000, 3 }, { 0, 0, 0x9000, 0, 0, 0 }, { 4, 0, 0, 0, 0, 0 }
    };
    pegate_export_directory directory;

    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        build_exports();
        set_words(DATA_RVA + 20, rows[i], 5);
        WORDS(DATA_RVA + 12, 0);
        assert_int_equal(count_exports(), rows[i][5]);
        assert_stopped(iter, END, 0);
        assert_ok(pegate_export_directory_read(&image, &directory));
        assert_int_equal(directory.dll.size, 0);
    }
    build_windows();
    assert_status(pegate_export_directory_read(opened(), &directory), ABSENT);
}

TEST(a_fault_keeps_the_exports_before_it_and_names_its_field)
{
    build_exports();
    WORDS(INDEXES, 0, 4);
    assert_int_equal(count_exports(), 2);
    assert_stopped(iter, ERR_EXPORT_SLOT, IN_DATA(INDEXES + 4));
    WORDS(NAMES + 4, 0x9000);
    assert_int_equal(count_exports(), 1);
    assert_stopped(iter, ERR_UNMAPPED, IN_DATA(NAMES + 4));
    WORDS(NAMES + 4, TEXT_RVA + 0xff); /* a name with no NUL in its section */
    assert_int_equal(count_exports(), 1);
    assert_stopped(iter, ERR_TRUNCATED, TEXT_AT + 0xff);
    WORDS(DATA_RVA + 32, 0x9000);
    assert_int_equal(count_exports(), 0);
    assert_stopped(iter, ERR_UNMAPPED, DATA_AT + 32);
    set(DIRECTORY_RVA(0), RELOC_RVA + 0x200 - 39);
    assert_int_equal(count_exports(), 0);
    assert_stopped(iter, ERR_TRUNCATED, FILE_SIZE - 39);
    set(DIRECTORY_RVA(0), RELOC_RVA + 0x200 - 40);
    assert_int_equal(count_exports(), 0);
    assert_stopped(iter, END, 0);
}

/* `count` slots, the first `names` of which have a name. All names are one string. */
static void build_many_exports(uint32_t count, uint32_t names, uint32_t length)
{
    const uint32_t name_table = SLOTS + 4 * count;
    const uint32_t text = name_table + 6 * names;

    build_windows();
    grow_data(text + length + 1 - DATA_RVA);
    set_directory(0, DATA_RVA, 40);
    WORDS(DATA_RVA + 16, 1, count, names, SLOTS, name_table, name_table + 4 * names);
    memset(&built[IN_DATA(text)], 'x', length);
    for (uint32_t i = 0; i < count; i++)
        WORDS(SLOTS + 4 * i, TEXT_RVA);
    for (uint32_t i = 0; i < names; i++) {
        WORDS(name_table + 4 * i, text);
        set(U16(IN_DATA(name_table + 4 * names + 2 * i)), i);
    }
}

TEST(neither_names_nor_their_number_have_a_cap)
{
    build_many_exports(1, 1, 5000);
    assert_int_equal(count_exports(), 1);
    assert_int_equal(symbol.name.size, 5000);
    build_many_exports(0x10009, 0xffff, 1);
    assert_int_equal(count_exports(), 0x10009);
    assert_stopped(iter, END, 0);
    assert_true(iter.walk.work < 2 * built_size);
    build_many_exports(0x10001, 0x10000, 1);
    set(U16(IN_DATA(SLOTS + 4 * 0x10001 + 4 * 0x10000 + 2 * 0xfffe)), 0);
    assert_int_equal(count_exports(), 0x10000 + 2); /* the names, and slots 0xfffe and 0x10000 */
    build_many_exports(9, 0, 1);
    assert_int_equal(count_exports(), 9);
}

TEST(shared_names_and_huge_counts_stop_within_the_work_limit)
{
    build_many_exports(500, 500, 5000);
    assert_true(count_exports() < 10);
    assert_status(iter.walk.status, ERR_LIMIT);
    build_exports();
    WORDS(DATA_RVA + 20, 0xffffffff, 0);
    set(VIRTUAL_SIZE(1), 0xf0000000);
    (void)count_exports();
    assert_status(iter.walk.status, ERR_LIMIT);
    assert_true(iter.walk.work <= PEGATE_WORK_FACTOR * built_size);
}

TEST(a_table_whose_rva_has_only_high_bits_exists)
{
    for (uint32_t at = 28; at <= 36; at += 4) {
        build_exports();
        WORDS(DATA_RVA + at, 0x10000);
        assert_int_equal(count_exports(), 0);
        assert_stopped(iter, ERR_UNMAPPED, DATA_AT + at);
    }
}

TEST(a_later_name_pointer_needs_its_upper_half)
{
    build_exports();
    WORDS(NAMES + 4, 0x10000 + TEXTS + 16);
    assert_int_equal(count_exports(), 1);
    assert_stopped(iter, ERR_UNMAPPED, IN_DATA(NAMES + 4));
}

TEST(a_name_or_an_index_that_its_section_cuts_short_ends_the_walk)
{
    /* The table moves to the end of .text, which lacks the last byte of its last entry. */
    for (uint32_t width = 2; width <= 4; width += 2) {
        const uint32_t start = 0x101 - 3 * width;

        build_exports();
        memcpy(&built[TEXT_AT + start], &built[IN_DATA(width == 2 ? INDEXES : NAMES)], 3 * width);
        WORDS(DATA_RVA + (width == 2 ? 36 : 32), TEXT_RVA + start);
        assert_int_equal(count_exports(), 2);
        assert_stopped(iter, ERR_TRUNCATED, TEXT_AT + start + 2 * width);
    }
    /* After a name at RVA 0, a missing pointer must not pass for another. */
    set(U32(TEXT_AT + 0x101 - 8), 0);
    WORDS(INDEXES, 0, 2);
    assert_int_equal(count_exports(), 2);
    assert_stopped(iter, ERR_TRUNCATED, TEXT_AT + 0x101 - 4);
}

TEST(a_named_export_is_forwarded_only_inside_the_directory)
{
    for (uint32_t size = 0xa0; size <= 0xa1; size++) {
        build_exports();
        set(DIRECTORY_SIZE(0), size);
        pegate_export_begin(&iter, opened());
        assert_next(5, 0x1000, "<%>", NULL);
        assert_next(5, 0x1000, "alias", NULL);
        assert_next(8, TEXTS + 32, "far", size == 0xa1 ? "a.b.Func" : NULL);
    }
}

TEST(a_forwarder_may_lie_in_another_section_than_the_names)
{
    build_exports();
    set(DIRECTORY_SIZE(0), 0x2000);
    WORDS(SLOTS + 12, RELOC_RVA);
    set_text(RELOC_AT, "x.y");
    pegate_export_begin(&iter, opened());
    assert_next(5, 0x1000, "<%>", NULL);
    assert_next(5, 0x1000, "alias", NULL);
    assert_next(8, RELOC_RVA, "far", "x.y");
}

#include "support/test.h"

enum { RECORD = 0x2200 };

static pegate_debug_iter iter;
static pegate_debug first;

static uint32_t count_entries(void)
{
    pegate_debug entry;
    uint32_t count = 0;

    pegate_debug_begin(&iter, &image);
    for (; pegate_debug_next(&iter, &entry) == PEGATE_OK; count++)
        first = count == 0 ? entry : first;
    return count;
}

static uint32_t read_built(void)
{
    (void)opened();
    return count_entries();
}

static void build_entry(uint32_t directory_size, uint32_t type, uint32_t size, uint32_t rva,
                        uint32_t pointer)
{
    build_windows();
    set_directory(6, DATA_RVA, directory_size);
    WORDS(DATA_RVA + 12, type, size, rva, pointer);
    set_text(IN_DATA(RECORD), "RSDS0123456789abcdef\3\1\1\1a.pdb");
}

TEST(codeview_is_found_by_rva_or_else_by_file_pointer)
{
    static const uint32_t places[][2] = { { RECORD, 0 },
                                          { 0, IN_DATA(RECORD) },
                                          { 0x9000, IN_DATA(RECORD) } };

    for (size_t i = 0; i < COUNT_OF(places); i++) {
        build_entry(56, 2, 40, places[i][0], places[i][1]);
        assert_int_equal(read_built(), 2); /* the empty one too */
        assert_true(has_text(first.pdb_id, "0123456789abcdef") && first.pdb_age == 0x1010103 &&
                    has_text(first.pdb_path, "a.pdb"));
    }
    strip_to_te();
    assert_int_equal(read_built(), 2);
    assert_text(first.pdb_path, "a.pdb");
}

TEST(unreadable_data_fails_only_its_entry)
{
    static const uint32_t rows[][4] = {
        { 24, RECORD, 0, PEGATE_OK },       { 23, RECORD, 0, PEGATE_ERR_TRUNCATED },
        { 8, 0, FILE_SIZE - 8, PEGATE_OK }, { 8, 0, FILE_SIZE - 7, PEGATE_ERR_TRUNCATED },
        { 8, 0, 0, PEGATE_ERR_UNMAPPED },   { 8, 0, 1, PEGATE_OK }
    };

    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        build_entry(56, 2, rows[i][0], rows[i][1], rows[i][2]);
        assert_int_equal(read_built(), 2);
        assert_int_equal(first.data_status, rows[i][3]);
    }
    build_windows();
    set_directory(6, 0x1c0, 28); /* in the headers, as iPXE has it */
    set(U64(0x1c0 + 16), 8);
    set(U32(0x1c0 + 24), TEXT_AT);
    assert_ok(pegate_open_mapped(&image, copy_built(), built_size));
    assert_int_equal(count_entries(), 1);
    assert_status(first.data_status, ERR_MAPPED);
}

TEST(borland_counts_entries_where_others_count_bytes)
{
    build_entry(2, 0, 8, RECORD, 0);
    assert_int_equal(read_built(), 0);
    set_text(IN_DATA(RECORD), "FB09");
    assert_int_equal(read_built(), 2);
    set_text(IN_DATA(RECORD), "FB0A");
    assert_int_equal(read_built(), 2);
    set(DIRECTORY_SIZE(6), 28);
    assert_int_equal(read_built(), 1);
}

TEST(genfw_counts_the_nb10_record_into_the_size)
{
    build_entry(28 + 64, 2, 64, DATA_RVA + 28, 0);
    set_text(DATA_AT + 28, "NB10....time\2\1\1\1a.dll");
    assert_int_equal(read_built(), 1);
    assert_true(has_text(first.pdb_id, "time") && first.pdb_age == 0x1010102 &&
                has_text(first.pdb_path, "a.dll"));
    WORDS(DATA_RVA + 16, 0);
    assert_int_equal(read_built(), 3);
    WORDS(DATA_RVA + 16, 4, DATA_RVA);
    assert_int_equal(read_built(), 3);
}

TEST(extended_dll_characteristics_are_read)
{
    build_entry(28, 20, 1, RECORD + 20, 0);
    assert_int_equal(read_built(), 1);
    assert_int_equal(first.ex_dll_characteristics, 3);
}

TEST(entries_that_share_a_long_path_stop_at_the_work_limit)
{
    enum { COUNT = 200, TEXT = DATA_RVA + 28 * COUNT, LENGTH = 8000 };

    build_windows();
    grow_data(TEXT + LENGTH - DATA_RVA);
    set_directory(6, DATA_RVA, 28 * COUNT);
    memset(&built[IN_DATA(TEXT)], 'x', LENGTH);
    set_bytes(IN_DATA(TEXT), "RSDS", 4);
    for (uint32_t i = 0; i < COUNT; i++)
        WORDS(DATA_RVA + 28 * i + 12, 2, LENGTH, TEXT);
    assert_in_range(read_built(), 1, 6);
    assert_status(iter.walk.status, ERR_LIMIT);
}

TEST(entries_are_whole_and_end_before_their_data)
{
    static const uint32_t rows[][3] = { { 55, RECORD, 1 },
                                        { 84, DATA_RVA + 1, 1 },
                                        { 84, DATA_RVA + 55, 1 },
                                        { 84, DATA_RVA + 56, 2 } };

    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        build_entry(rows[i][0], 0, 4, rows[i][1], 0);
        assert_int_equal(read_built(), rows[i][2]);
    }
}

TEST(an_entry_costs_its_record_and_its_path)
{
    build_entry(28, 2, 40, RECORD, 0);
    assert_int_equal(read_built(), 1);
    assert_int_equal(iter.walk.work, 28 + strlen("a.pdb"));
}

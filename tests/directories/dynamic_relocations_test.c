/* Dynamic value relocations. cli/hybrid_test.py compares the same entries with llvm-readobj. */
#include "support/test.h"

enum { TABLE = 0x2200, GROUP = TABLE + 8, BLOCK = GROUP + 12, ENTRIES = BLOCK + 8 };

static pegate_dynamic_relocation_iter iter;
static pegate_dynamic_relocation found[8];

static uint32_t read_all(void)
{
    uint32_t count = 0;

    pegate_dynamic_relocation_begin(&iter, opened());
    while (pegate_dynamic_relocation_next(&iter, &found[count]) == PEGATE_OK)
        count++;
    return count;
}

/* A block of ARM64X's, and then a group of symbol 3. */
static void build_table(void)
{
    build_windows();
    set_directory(10, DATA_RVA, 232);
    WORDS(DATA_RVA, 232);
    WORDS(DATA_RVA + 224, TABLE - DATA_RVA, 2);
    WORDS(TABLE, 1, 56, 6, 0, 28, 0x1000, 28);
    WORDS(ENTRIES, 0x9020c010, 0x12345678, 0x00032030, 0x0003e040, 0x00ab1050, 3, 0, 4, 0);
}

static void assert_change(uint32_t index, pegate_dynamic_kind kind, uint32_t rva, uint32_t size,
                          int64_t value)
{
    assert_int_equal(found[index].kind, kind);
    assert_int_equal(found[index].rva, rva);
    assert_int_equal(found[index].size, size);
    assert_int_equal(found[index].value, (uint64_t)value);
}

TEST(arm64x_entries_are_decoded_and_other_groups_are_named)
{
    build_table();
    assert_int_equal(read_all(), 6);
    assert_stopped(iter, END, 0);
    assert_change(0, PEGATE_DYNAMIC_ZERO_FILL, 0x1010, 8, 0);
    assert_change(1, PEGATE_DYNAMIC_VALUE, 0x1020, 4, 0x12345678);
    assert_change(2, PEGATE_DYNAMIC_DELTA, 0x1030, 4, 12);
    assert_change(3, PEGATE_DYNAMIC_DELTA, 0x1040, 4, -24);
    assert_change(4, PEGATE_DYNAMIC_VALUE, 0x1050, 1, 0xab);
    assert_change(5, PEGATE_DYNAMIC_GROUP, 0, 4, 0);
    assert_true(found[1].symbol == 6 && found[1].offset == IN_DATA(ENTRIES + 2) &&
                found[5].symbol == 3);
    WORDS(ENTRIES + 16, 0); /* padding */
    assert_int_equal(read_all(), 5);
}

TEST(version_2_has_longer_headers)
{
    build_table();
    WORDS(TABLE, 2, 36, 24, 12, 6, 0, 0, 0, 0x1000, 12, 0x4010);
    assert_int_equal(read_all(), 1);
    assert_change(0, PEGATE_DYNAMIC_ZERO_FILL, 0x1010, 2, 0);
    WORDS(GROUP, 0x10000 + 24);
    assert_int_equal(read_all(), 0);
    assert_stopped(iter, ERR_TRUNCATED, IN_DATA(GROUP));
}

TEST(an_address_locates_the_table_if_no_section_does)
{
    build_table();
    WORDS(DATA_RVA + 228, 0);
    assert_int_equal(read_all(), 0);
    assert_stopped(iter, END, 0);
    WORDS(DATA_RVA + 192, BASE + TABLE);
    assert_int_equal(read_all(), 6);
    WORDS(DATA_RVA, 228);
    assert_int_equal(read_all(), 6);
    WORDS(DATA_RVA, 200);
    assert_int_equal(read_all(), 6);
    build_windows();
    assert_int_equal(read_all(), 0);
}

TEST(a_load_configuration_that_cannot_be_read_fails_the_walk)
{
    build_table();
    set(DIRECTORY_RVA(10), 0x9000);
    assert_int_equal(read_all(), 0);
    assert_stopped(iter, ERR_UNMAPPED, OFFSET_OF(DIRECTORY_RVA(10)));
    /* Its Size promises the section's number, which is cut off. */
    build_table();
    set(VIRTUAL_SIZE(1), 228);
    assert_int_equal(read_all(), 0);
    assert_stopped(iter, ERR_TRUNCATED, OFFSET_OF(DIRECTORY_RVA(10)));
}

TEST(each_record_must_fit_what_holds_it)
{
    static const struct {
        uint32_t rva, value, items, blamed;
        pegate_status status;
    } rows[] = { { DATA_RVA + 228, 4, 0, DATA_RVA + 224, PEGATE_ERR_UNMAPPED },
                 { TABLE, 3, 0, TABLE, PEGATE_ERR_RELOCATION_TYPE },
                 { TABLE, 0x10001, 0, TABLE, PEGATE_ERR_RELOCATION_TYPE },
                 { TABLE + 4, 0x10000 + 56, 0, TABLE, PEGATE_ERR_TRUNCATED },
                 { GROUP + 8, 0x10000 + 28, 0, GROUP, PEGATE_ERR_TRUNCATED },
                 { GROUP + 8, 29, 5, ENTRIES + 20, PEGATE_ERR_TRUNCATED },
                 { BLOCK + 4, 9, 0, ENTRIES, PEGATE_ERR_TRUNCATED },
                 { TABLE + 4, 0x5f9, 0, TABLE, PEGATE_ERR_TRUNCATED },
                 { TABLE + 4, 55, 5, ENTRIES + 20, PEGATE_ERR_TRUNCATED },
                 { BLOCK + 4, 29, 0, BLOCK, PEGATE_ERR_TRUNCATED },
                 { BLOCK + 4, 7, 0, BLOCK, PEGATE_ERR_TRUNCATED },
                 { BLOCK + 4, 27, 4, ENTRIES + 16, PEGATE_ERR_TRUNCATED },
                 { ENTRIES, 0x3000, 0, ENTRIES, PEGATE_ERR_RELOCATION_TYPE } };

    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        build_table();
        WORDS(rows[i].rva, rows[i].value);
        assert_int_equal(read_all(), rows[i].items);
        assert_int_equal(iter.walk.status, rows[i].status);
        assert_int_equal(iter.walk.error_offset, IN_DATA(rows[i].blamed));
    }
    build_table();
    WORDS(DATA_RVA + 224, 0, 3); /* the last section, which holds zeros */
    assert_int_equal(read_all(), 0);
    assert_stopped(iter, ERR_RELOCATION_TYPE, RELOC_AT);
}

TEST(a_section_past_the_last_holds_no_table)
{
    build_table();
    WORDS(DATA_RVA + 224, TABLE, 4);
    assert_int_equal(read_all(), 0);
    assert_stopped(iter, ERR_UNMAPPED, IN_DATA(DATA_RVA + 224));
}

TEST(the_odd_last_byte_of_a_block_starts_no_other_block)
{
    build_table();
    WORDS(BLOCK + 4, 9, 0x1000, 8);
    assert_int_equal(read_all(), 0);
    assert_stopped(iter, ERR_TRUNCATED, IN_DATA(ENTRIES));
}

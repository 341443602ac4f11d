/* The helpers that every directory reads through, at the edges that few directories reach. */
#include "read/directories/usual.h"
#include "support/test.h"

enum { LIMIT = PEGATE_WORK_FACTOR * FILE_SIZE, NOWHERE = 0x9000 };

/* Six bytes at offset 0x40 and two of zero fill, at an RVA that the image does not map. */
static const image_table six = { { (const uint8_t *)"ab\0def", 6 }, NOWHERE, 0x40, 8, 6 };
static pegate_walk walk;

static void start(uint64_t work)
{
    build_windows();
    walk = (pegate_walk){ .work = work, .internal = { .image = opened() } };
}

TEST(a_place_past_the_stored_bytes_is_blamed_on_what_the_file_has)
{
    assert_int_equal(table_offset(&six, 6), 0x46);
    assert_int_equal(table_offset(&six, 7), 0x46);
    assert_int_equal(record_offset(six.bytes, 0x40, 5), 0x45);
    assert_int_equal(record_offset(six.bytes, 0x40, 6), 0x40);
}

TEST(zero_fill_completes_a_number)
{
    assert_int_equal(record_u16(six.bytes, 5), 0x66);
    assert_int_equal(record_u32(six.bytes, 3), 0x666564);
    start(0);
    assert_int_equal(pegate_table_number(&walk, &six, 0, 2), 0x6261);
    assert_int_equal(pegate_table_number(&walk, &six, 5, 2), 0x66);
    assert_int_equal(pegate_table_number(&walk, &six, 3, 4), 0x666564);
    assert_ok(walk.status);
}

TEST(a_part_ends_with_its_table)
{
    assert_int_equal(table_part(&six, 2, 5).extent, 5);
    assert_int_equal(table_part(&six, 2, 7).extent, 6);
}

TEST(an_rva_has_32_bits)
{
    build_windows();
    set(VIRTUAL_ADDRESS(2), UINT32_MAX);
    walk = (pegate_walk){ .internal = { .image = opened() } };
    assert_int_equal(pegate_table_at(&walk, UINT32_MAX, 1).offset, RELOC_AT);
    (void)pegate_table_at(&walk, 0x100000000, 1);
    assert_status(walk.status, ERR_UNMAPPED);
}

TEST(a_va_below_the_base_does_not_wrap_to_an_rva)
{
    build_windows();
    set(IMAGE_BASE, 0xffffffffffff0000);
    assert_true(rva_of_address(opened(), 0) > UINT32_MAX);
}

TEST(the_recent_table_serves_exactly_its_stored_bytes)
{
    for (uint32_t rva = NOWHERE - 1; rva <= NOWHERE + 6; rva++) {
        const bool inside = rva >= NOWHERE && rva < NOWHERE + 6;
        image_table recent = six;

        start(0);
        assert_int_equal(pegate_table_near(&walk, &recent, rva, 1).offset,
                         inside ? 0x40 + rva - NOWHERE : 1);
        assert_int_equal(walk_ok(&walk), inside);
    }
}

TEST(a_string_ends_in_its_table)
{
    image_table table = six;

    start(0);
    assert_text(pegate_table_string(&walk, &table, 5), "f");
    assert_text(pegate_table_string(&walk, &table, 7), "");
    assert_ok(walk.status);
    table.extent = 6;
    (void)pegate_table_string(&walk, &table, 3);
    assert_status(walk.status, ERR_TRUNCATED);
}

TEST(each_read_costs_its_bytes_and_may_use_up_the_limit)
{
    for (uint32_t over = 0; over <= 1; over++) {
        const pegate_status expected = over ? PEGATE_ERR_LIMIT : PEGATE_OK;

        start(LIMIT - 4 + over);
        (void)table_record(&walk, &six, 0, 4);
        assert_int_equal(walk.status, expected);
        start(LIMIT - 4 + over);
        (void)pegate_table_number(&walk, &six, 0, 4);
        assert_int_equal(walk.status, expected);
        /* A string's end counts, whether it is a NUL or zero fill. */
        for (uint32_t at = 0; at <= 4; at += 4) {
            start(LIMIT - 3 + over);
            (void)pegate_table_string(&walk, &six, at);
            assert_int_equal(walk.status, expected);
        }
    }
}

TEST(the_usual_string_has_its_nul_in_the_file_and_the_usual_charge_fits)
{
    pegate_bytes text;

    assert_true(usual_string(&six, NOWHERE, 1, &text));
    assert_text(text, "b");
    assert_true(usual_string(&(image_table){ { six.bytes.data, 3 }, 0, 0, 3, 3 }, 0, 0, &text));
    assert_false(usual_string(&six, NOWHERE, 3, &text));
    assert_false(usual_string(&six, NOWHERE - 1, 1, &text));
    start(LIMIT - 4);
    assert_false(usual_charge(&walk, 5));
    assert_true(usual_charge(&walk, 4));
    assert_int_equal(walk.work, LIMIT);
}

TEST(a_table_owns_its_bytes_only_until_another_section_starts)
{
    /* .text comes first in the table, so it wins where it lies over .data. */
    build_windows();
    set(VIRTUAL_ADDRESS(0), DATA_RVA + 0x100);
    walk = (pegate_walk){ .internal = { .image = opened() } };
    image_table recent = pegate_table_at(&walk, DATA_RVA, 1);

    assert_int_equal(recent.own, 0x100);
    assert_int_equal(pegate_table_near(&walk, &recent, DATA_RVA + 0xff, 1).offset, DATA_AT + 0xff);
    assert_int_equal(pegate_table_near(&walk, &recent, DATA_RVA + 0x100, 1).offset, TEXT_AT);
    assert_int_equal(recent.own, 0x100);

    /* A TE image's headers lie above an RVA that it has lost. */
    build_efi();
    set(VIRTUAL_ADDRESS(1), TE_ORIGIN - 8);
    strip_to_te();
    walk = (pegate_walk){ .internal = { .image = opened() } };
    assert_int_equal(pegate_table_at(&walk, TE_ORIGIN - 8, 1).own, 8);
    assert_int_equal(pegate_table_at(&walk, TE_ORIGIN - 1, 1).own, 1);
    assert_int_equal(pegate_table_at(&walk, TE_ORIGIN, 1).own, TEXT_AT - TE_ORIGIN);

    build_efi();
    set(VIRTUAL_ADDRESS(1), TE_ORIGIN - 8);
    set(VIRTUAL_SIZE(1), 4);
    strip_to_te();
    walk = (pegate_walk){ .internal = { .image = opened() } };
    assert_int_equal(pegate_table_at(&walk, TE_ORIGIN - 8, 1).own, 4);
}

static uint32_t own_before(uint32_t section, uint32_t start)
{
    set(VIRTUAL_ADDRESS(section), start);
    walk = (pegate_walk){ .internal = { .image = opened() } };
    return pegate_table_at(&walk, 0, 1).own;
}

TEST(each_section_that_is_searched_ends_what_a_table_owns)
{
    build_many_sections(97);
    const uint32_t headers = (uint32_t)get_from(built, SIZE_OF_HEADERS);

    assert_int_equal(own_before(96, 0x30), headers);
    assert_int_equal(own_before(95, 0x10020), headers);
    assert_int_equal(own_before(95, 0x20), 0x20);
    assert_int_equal(own_before(0, 1), 1);
}

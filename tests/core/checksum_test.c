#include "support/test.h"

/* The specification's algorithm, a word at a time. */
static uint32_t plain_checksum(size_t field_offset)
{
    uint32_t sum = 0;

    for (size_t at = 0; at < built_size; at++) {
        if (at < field_offset || at >= field_offset + 4)
            sum += (uint32_t)built[at] << (at % 2 * 8);
        sum = (sum & 0xffff) + (sum >> 16);
    }
    return sum + (uint32_t)built_size;
}

static void assert_checksum(size_t field_offset)
{
    uint32_t computed;

    assert_ok(pegate_checksum_compute(opened(), &computed));
    assert_int_equal(computed, plain_checksum(field_offset));
}

TEST(every_length_counts_its_last_bytes_and_not_the_field)
{
    for (size_t size = 1024; size < 1100; size++) {
        build_windows();
        resize(size);
        set(CHECK_SUM, 0xdeadbeef);
        for (size_t at = 0x200; at < size; at++)
            built[at] = (uint8_t)(at * 37 + 0x80);
        assert_checksum(OFFSET_OF(CHECK_SUM));
    }
}

TEST(the_field_may_lie_at_an_odd_offset)
{
    build_windows();
    set(CHECK_SUM, 0xdeadbeef);
    memmove(&built[0x41], &built[0x40], 0x1b0);
    set(E_LFANEW, 0x41);
    assert_checksum(OFFSET_OF(CHECK_SUM) + 1);
}

TEST(every_sum_of_16_bits_and_a_carry_is_folded)
{
    uint32_t computed;

    build_windows();
    resize(0x202);
    for (uint32_t word = 0; word <= 0xffff; word++) {
        set(U16(0x200), word);
        assert_ok(pegate_open(&image, built, built_size));
        assert_ok(pegate_checksum_compute(&image, &computed));
        assert_int_equal(computed, plain_checksum(OFFSET_OF(CHECK_SUM)));
    }
}

TEST(a_sum_of_just_16_bits_is_not_folded)
{
    uint32_t computed;

    build_windows();
    resize(0x202);
    set(U16(0x200), 0);
    set(U16(0x200), 0xffff - (plain_checksum(OFFSET_OF(CHECK_SUM)) - built_size));
    assert_ok(pegate_checksum_compute(opened(), &computed));
    assert_int_equal(computed, 0xffff + built_size);
}

TEST(carries_fold_in_a_large_file_of_ones)
{
    build_windows();
    resize(9 << 20);
    memset(&built[0x200], 0xff, built_size - 0x200);
    assert_checksum(OFFSET_OF(CHECK_SUM));
}

TEST(a_header_without_the_field_has_no_checksum)
{
    uint32_t computed;

    build_windows();
    set(SIZE_OF_OPTIONAL_HEADER, 67);
    assert_status(pegate_checksum_compute(opened(), &computed), ERR_FORMAT);
}

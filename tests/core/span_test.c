#include "core/span/span.h"
#include "core/span/span_text.h"
#include "read/span_scan.h"
#include "support/test.h"

static pegate_bytes counting_bytes(size_t size)
{
    build_zeros(size);
    for (size_t i = 0; i < size; i++)
        built[i] = (uint8_t)(i + 1);
    return (pegate_bytes){ copy_built(), size };
}

TEST(a_range_fits_up_to_the_limit_and_cannot_wrap)
{
    assert_true(range_fits(4, 4, 8));
    assert_true(range_fits(8, 0, 8));
    assert_false(range_fits(4, 5, 8));
    assert_false(range_fits(9, 0, 8));
    assert_false(range_fits(2, UINT64_MAX, 8));
    assert_false(range_fits(UINT64_MAX, 2, 8));
    assert_true(range_fits(1, UINT64_MAX - 1, UINT64_MAX));
    assert_false(range_fits(1, UINT64_MAX, UINT64_MAX));
}

TEST(a_range_holds_nothing_before_its_start_even_if_it_passes_4_gib)
{
    assert_true(range_holds(4, 2, 4) && range_holds(4, 2, 5));
    assert_false(range_holds(4, 2, 6) || range_holds(4, UINT32_MAX, 3));
}

TEST(arithmetic_does_not_wrap_at_32_bits)
{
    assert_int_equal(wide_add(UINT32_MAX, 1), 0x100000000);
    assert_int_equal(wide_index(1, UINT32_MAX, 2), 0x1ffffffff);
    assert_int_equal(aligned_up(UINT32_MAX, 0x1000), 0x100000000);
    assert_int_equal(aligned_up(0x1000, 0x1000), 0x1000);
    assert_int_equal(excess(3, 4), 0);
    assert_int_equal(excess(5, 4), 1);
}

TEST(only_a_power_of_two_is_used_as_a_mask)
{
    assert_int_equal(aligned_up(5, 4), 8);
    assert_int_equal(aligned_up(5, 3), 5);
    assert_int_equal(aligned_up(5, 0), 5);
}

TEST(integers_are_little_endian_and_zero_past_the_end)
{
    const pegate_bytes span = counting_bytes(9);

    assert_int_equal(span_u8(span, 8), 9);
    assert_int_equal(span_u8(span, 9), 0);
    assert_int_equal(span_u16(span, 7), 0x0908);
    assert_int_equal(span_u16(span, 8), 0);
    assert_int_equal(span_u32(span, 5), 0x09080706);
    assert_int_equal(span_u32(span, 6), 0);
    assert_int_equal(span_u64(span, 1), 0x0908070605040302);
    assert_int_equal(span_u64(span, 2), 0);
    assert_int_equal(span_u32(span, UINT64_MAX), 0);
    assert_int_equal(pegate_span_uint(span, 7, 4), 0x0908);
    assert_int_equal(pegate_span_uint(span, UINT64_MAX, 4), 0);
}

TEST(a_slice_is_whole_or_empty_and_a_clip_is_what_exists)
{
    const pegate_bytes span = counting_bytes(8);

    assert_ptr_equal(span_slice(span, 2, 6).data, &span.data[2]);
    assert_int_equal(span_slice(span, 2, 6).size, 6);
    assert_int_equal(span_slice(span, 2, 7).size, 0);
    assert_int_equal(span_clip(span, 2, 7).size, 6);
    assert_int_equal(span_clip(span, 9, 7).size, 0);
    assert_ptr_equal(span_slice(span, 8, 0).data, span.data); /* never a pointer past the end */
    assert_null(span_slice((pegate_bytes){ NULL, 0 }, 0, 0).data);
}

TEST(text_ends_at_the_first_nul_or_with_the_span)
{
    for (size_t size = 0; size < 40; size++) {
        const pegate_bytes whole = counting_bytes(size);
        assert_int_equal(pegate_span_until_nul(whole).size, size);
        for (size_t nul = size; nul-- > 0;) {
            built[nul] = 0;
            assert_int_equal(pegate_span_until_nul((pegate_bytes){ built, size }).size, nul);
        }
    }
    assert_true(span_equal(pegate_span_of_string(""), (pegate_bytes){ NULL, 0 }));
    assert_false(span_equal(pegate_span_of_string("ab"), pegate_span_of_string("ac")));
    assert_false(span_equal(pegate_span_of_string("a"), pegate_span_of_string("ab")));
}

TEST(both_searches_find_the_first_nul_among_any_bytes)
{
    static const uint8_t others[] = { 0x01, 0x7f, 0x80, 0xff };
    uint8_t text[75];
    const pegate_bytes span = { text, sizeof text };

    for (size_t i = 0; i < COUNT_OF(others); i++) {
        memset(text, others[i], sizeof text);
        for (size_t nul = sizeof text + 1; nul-- > 0;) {
            if (nul < sizeof text)
                text[nul] = 0;
            assert_int_equal(span_find_nul(span), nul);
            assert_int_equal(find_nul_by_words(span, 0), nul);
        }
    }
}

TEST(a_record_is_served_only_from_a_whole_table)
{
    const pegate_bytes span = view_of("-aabbcc");

    assert_text(span_record(span, 1, 3, 2, 2), "cc");
    assert_text(span_record(span, 1, 3, 2, 3), "");
    assert_text(span_record(span, 2, 3, 2, 0), "");
    assert_text(span_from(span, 6), "c");
    assert_text(span_from(span, 8), "");
    assert_ptr_equal(span_from(span, 7).data, span.data);
}

/* Callers check first, so only a direct call meets these bounds. */
#include "core/span/span_write.h"
#include "support/test.h"

static uint8_t bytes[8];
static const span_buffer six = { bytes, 6 };

static void fill(void)
{
    memcpy(bytes, "........", sizeof bytes);
}

#define assert_bytes(expected) assert_memory_equal(bytes, expected, sizeof bytes)

TEST(an_integer_is_written_whole_or_not_at_all)
{
    fill();
    buffer_put_u32(six, 3, 0x64636261);
    pegate_buffer_put(six, 4, 3, 0x64636261);
    pegate_buffer_put(six, 6, 1, 'a');
    assert_bytes("........");
    buffer_put_u32(six, 2, 0x64636261);
    assert_bytes("..abcd..");
    pegate_buffer_put(six, 3, 3, 0x64636261);
    assert_bytes("..aabc..");
    pegate_buffer_put(six, 5, 1, 'z');
    assert_bytes("..aabz..");
}

TEST(a_range_is_written_whole_or_not_at_all)
{
    fill();
    pegate_buffer_zero(six, 4, 3);
    pegate_buffer_copy(six, 4, view_of("abc"));
    assert_bytes("........");
    pegate_buffer_copy(six, 3, view_of("abc"));
    assert_bytes("...abc..");
    pegate_buffer_zero(six, 4, 2);
    assert_bytes("...a\0\0..");
}

TEST(writing_nothing_needs_no_memory)
{
    fill();
    pegate_buffer_zero((span_buffer){ NULL, 0 }, 0, 0);
    pegate_buffer_copy(six, 0, (pegate_bytes){ NULL, 0 });
    assert_bytes("........");
}

TEST(ranges_overlap_only_if_they_share_a_byte)
{
    assert_true(buffer_overlaps(six, (pegate_bytes){ &bytes[1], 1 }));
    assert_false(buffer_overlaps(six, (pegate_bytes){ bytes, 0 }));
}

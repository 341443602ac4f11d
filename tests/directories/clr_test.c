#include "support/test.h"

enum { ROOT = 0x2101 }; /* real files have it at odd addresses too */

static pegate_clr_stream_iter iter;
static pegate_clr_stream stream;

static uint32_t count_streams(void)
{
    uint32_t count = 0;

    pegate_clr_stream_begin(&iter, opened());
    while (pegate_clr_stream_next(&iter, &stream) == PEGATE_OK)
        count++;
    return count;
}

static void build_clr(void)
{
    build_pe32();
    set_directory(14, DATA_RVA, 72);
    WORDS(DATA_RVA, 72, 0x50002, ROOT, 0x60, 1, 0x6000001, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17,
          18);
    WORDS(ROOT, 0x424a5342, 0x20001, 0, 4, '4' << 8 | 'v', 0x20000, 0x40, 0x10, 0x44495523, 0, 0x50,
          0x10, '-' << 8 | '#');
}

TEST(the_header_the_root_and_the_streams_read)
{
    pegate_clr clr;
    pegate_clr_metadata root;

    build_clr();
    assert_ok(pegate_clr_read(opened(), &clr));
    assert_memory_equal(&clr,
                        (&(pegate_clr){ 72,
                                        2,
                                        5,
                                        1,
                                        0x6000001,
                                        { ROOT, 0x60 },
                                        { 7, 8 },
                                        { 9, 10 },
                                        { 11, 12 },
                                        { 13, 14 },
                                        { 15, 16 },
                                        { 17, 18 } }),
                        sizeof clr);
    assert_ok(pegate_clr_metadata_read(&image, &root));
    assert_true(has_text(root.version, "v4") && root.major_version == 1 &&
                root.minor_version == 2 && root.stream_count == 2);
    assert_int_equal(count_streams(), 2);
    assert_true(has_text(stream.name, "#-") &&
                stream.data.data == &image.bytes.data[IN_DATA(ROOT + 0x50)]);
    assert_stopped(iter, END, 0);
    build_pe32();
    assert_status(pegate_clr_metadata_read(opened(), &root), ABSENT);
}

TEST(everything_must_lie_inside_the_metadata)
{
    build_clr();
    WORDS(DATA_RVA + 12, 0x5f);
    assert_int_equal(count_streams(), 1);
    assert_stopped(iter, ERR_TRUNCATED, IN_DATA(ROOT + 40));
    WORDS(ROOT + 12, 0xffffffff);
    assert_int_equal(count_streams(), 0);
    assert_stopped(iter, ERR_TRUNCATED, IN_DATA(ROOT + 16));
    WORDS(ROOT, 0);
    assert_int_equal(count_streams(), 0);
    assert_stopped(iter, ERR_SIGNATURE, IN_DATA(ROOT));
}

TEST(the_sizes_of_the_version_and_of_a_stream_have_32_bits)
{
    build_clr();
    WORDS(ROOT + 28, 0x10010);
    assert_int_equal(count_streams(), 0);
    assert_stopped(iter, ERR_TRUNCATED, IN_DATA(ROOT + 24));
    WORDS(ROOT + 12, 0x10004);
    assert_int_equal(count_streams(), 0);
    assert_stopped(iter, ERR_TRUNCATED, IN_DATA(ROOT + 16));
}

TEST(the_place_of_the_next_stream_does_not_wrap)
{
    build_clr();
    pegate_clr_stream_begin(&iter, opened());
    /* As after 4 GiB of stream headers. */
    iter.walk.internal.table.extent = UINT32_MAX;
    iter.walk.internal.position = UINT32_MAX - 11;
    assert_ok(pegate_clr_stream_next(&iter, &stream));
    assert_int_equal(iter.walk.internal.position, UINT32_MAX);
    assert_status(pegate_clr_stream_next(&iter, &stream), ERR_TRUNCATED);
}

TEST(the_offset_of_a_stream_has_32_bits)
{
    build_clr();
    WORDS(ROOT + 24, 0x10040);
    assert_int_equal(count_streams(), 0);
    assert_status(iter.walk.status, ERR_TRUNCATED);
}

TEST(the_count_of_streams_has_16_bits)
{
    pegate_clr_metadata root;

    build_clr();
    WORDS(ROOT + 20, 0x01020000);
    assert_ok(pegate_clr_metadata_read(opened(), &root));
    assert_int_equal(root.stream_count, 0x102);
}

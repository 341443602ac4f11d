#include "support/test.h"

#include <stdio.h>

static pegate_digest_iter iter;

/* The ranges as "start-end", in hexadecimal. CheckSum is at 98 and the certificate entry at e8. */
static const char *ranges(uint32_t flags)
{
    static char text[256];
    pegate_digest_range range;
    size_t length = 0;

    text[0] = '\0';
    pegate_digest_begin(&iter, opened(), flags);
    while (pegate_digest_next(&iter, &range) == PEGATE_OK && length < 200) {
        assert_true(range.offset == built_size
                        ? range.bytes.data[range.bytes.size - 1] == 0
                        : range.bytes.data == &image.bytes.data[range.offset]);
        length += (size_t)snprintf(&text[length], 32, " %x-%zx", range.offset,
                                   range.offset + range.bytes.size);
    }
    return text;
}

#define HEADERS " 0-98 9c-e8 f0-200"
#define assert_ranges(flags, expected)                                                             \
    do {                                                                                           \
        assert_string_equal(ranges(flags), expected);                                              \
        assert_stopped(iter, END, 0);                                                              \
    } while (0)

TEST(sections_are_hashed_in_file_order_and_empty_ones_not_at_all)
{
    build_efi();
    assert_ranges(0, HEADERS " 200-400 400-800 800-a00");
    set(RAW_POINTER(0), RELOC_AT);
    set(RAW_POINTER(2), TEXT_AT);
    assert_ranges(0, HEADERS " 200-400 400-800 800-a00");
    set(RAW_SIZE(0), 0);
    set(RAW_POINTER(0), 0xffffffff);
    assert_ranges(0, HEADERS " 200-400 400-800 800-a00");
}

TEST(trailing_data_is_hashed_and_only_an_unsigned_file_is_padded)
{
    build_efi();
    assert_ranges(PEGATE_DIGEST_PAD, HEADERS " 200-400 400-800 800-a00");
    resize(FILE_SIZE + 9);
    set(DIRECTORY_RVA(4), 0xffffffff); /* with no size, this is not a table */
    assert_ranges(0, HEADERS " 200-400 400-800 800-a00 a00-a09");
    assert_ranges(PEGATE_DIGEST_PAD, HEADERS " 200-400 400-800 800-a00 a00-a09 a09-a10");
    set_directory(4, FILE_SIZE + 1, 8);
    assert_ranges(PEGATE_DIGEST_PAD, HEADERS " 200-400 400-800 800-a00 a00-a01");
}

TEST(after_a_gap_the_trailer_starts_at_the_count_of_bytes_hashed)
{
    build_signed();
    set(RAW_SIZE(0), 0x190);
    assert_ranges(0, HEADERS " 200-390 400-800 800-a00 990-a00");
}

TEST(with_under_five_directories_only_the_checksum_is_left_out)
{
    build_signed();
    set(NUMBER_OF_RVA_AND_SIZES, 4);
    assert_ranges(0, " 0-98 9c-200 200-400 400-800 800-a00 a00-a18");
}

TEST(each_fault_is_exact)
{
    static const uint32_t rows[][4] = {
        { RAW_POINTER(2), DATA_AT, PEGATE_ERR_RAW_OVERLAP, RAW_POINTER(2) },
        { RAW_POINTER(0), 0x1ff, PEGATE_ERR_RAW_OVERLAP, RAW_POINTER(0) },
        { RAW_SIZE(2), 0x219, PEGATE_ERR_TRUNCATED, RAW_SIZE(2) },
        { RAW_SIZE(2), 0x201, PEGATE_ERR_TRUNCATED, DIRECTORY_RVA(4) },
        { SIZE_OF_HEADERS, 0xef, PEGATE_ERR_TRUNCATED, SIZE_OF_HEADERS },
        { SIZE_OF_HEADERS, 0xf0, PEGATE_END, 0 },
        { DIRECTORY_SIZE(4), 25, PEGATE_ERR_CERTIFICATE_TABLE, DIRECTORY_RVA(4) },
        { MAGIC, 0x107, PEGATE_ERR_FORMAT, 0 },
    };
    pegate_digest_range range;

    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        build_signed();
        set(rows[i][0], rows[i][1]);
        (void)ranges(0);
        assert_int_equal(iter.walk.status, rows[i][2]);
        assert_int_equal(iter.walk.error_offset, OFFSET_OF(rows[i][3]));
    }
    build_efi();
    assert_ok(pegate_open_mapped(&image, built, built_size));
    pegate_digest_begin(&iter, &image, 0);
    assert_status(pegate_digest_next(&iter, &range), ERR_MAPPED);
}

TEST(more_than_96_sections_must_be_in_file_order)
{
    for (uint32_t count = 96; count <= 97; count++) {
        build_many_sections(count);
        const size_t start = built_size;
        resize(start + 2);
        set(U64(AT_SECTION(0) + 16), (uint64_t)start << 32 | 1);
        set(U64(AT_SECTION(count - 1) + 16), (uint64_t)(start + 1) << 32 | 1);
        assert_ranges(0, " 0-98 9c-e8 f0-1200 1200-1201 1201-1202");
        set(RAW_POINTER(0), start + 1);
        set(RAW_POINTER(count - 1), start);
        (void)ranges(0);
        assert_int_equal(iter.walk.status, count == 96 ? PEGATE_END : PEGATE_ERR_SECTION_ORDER);
    }
}

TEST(a_payload_is_the_smaller_of_the_two_sizes)
{
    pegate_bytes payload;

    build_efi();
    assert_ok(pegate_section_payload_read(opened(), 0, &payload));
    assert_true(payload.data == &image.bytes.data[TEXT_AT] && payload.size == 0x100);
    assert_ok(pegate_section_payload_read(&image, 1, &payload));
    assert_int_equal(payload.size, 0x400);
    assert_status(pegate_section_payload_read(&image, 3, &payload), ABSENT);
    resize(FILE_SIZE - 1);
    assert_status(pegate_section_payload_read(opened(), 2, &payload), ERR_TRUNCATED);
    resize(IMAGE_SIZE);
    assert_ok(pegate_open_mapped(&image, built, built_size));
    assert_ok(pegate_section_payload_read(&image, 1, &payload));
    assert_true(payload.data == &built[DATA_RVA] && payload.size == 0x400);
    assert_ok(pegate_section_payload_read(&image, 0, &payload));
    assert_int_equal(payload.size, 0x100);
}

TEST(shim_pads_an_unsigned_file_only_if_something_trails_its_sections)
{
    build_efi();
    resize(FILE_SIZE + 1);
    set(RAW_SIZE(3), 1); /* which is no section's */
    assert_ranges(PEGATE_DIGEST_PAD_TRAILER, HEADERS " 200-400 400-800 800-a00 a00-a01 a01-a08");
    set(RAW_SIZE(2), 0x201);
    assert_ranges(PEGATE_DIGEST_PAD_TRAILER, HEADERS " 200-400 400-800 800-a01");
    assert_ranges(PEGATE_DIGEST_PAD, HEADERS " 200-400 400-800 800-a01 a01-a08");
    resize(RELOC_AT + 0x10001);
    set(RAW_SIZE(2), 0x10001);
    assert_ranges(PEGATE_DIGEST_PAD_TRAILER, HEADERS " 200-400 400-800 800-10801");
}

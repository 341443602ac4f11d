#include "support/test.h"

static pegate_headers headers;
static uint8_t out[FILE_SIZE];

static void assert_round_trip(size_t size)
{
    pegate_section_header header;

    memset(out, 0, sizeof out);
    pegate_headers_read(opened(), &headers);
    assert_ok(pegate_headers_write(&image, &headers, out, size));
    for (uint32_t i = 0; pegate_section_header_read(&image, i, &header) == PEGATE_OK; i++)
        assert_ok(pegate_section_header_write(&image, i, &header, out, size));
    assert_memory_equal(out, built, size);
}

TEST(reading_then_writing_gives_the_same_bytes)
{
    build_pe32();
    assert_round_trip(AT_SECTION(3));
    build_efi();
    for (uint32_t at = AT_DIRECTORIES; at < AT_SECTION(3); at++)
        built[at] = (uint8_t)at;
    set(IMAGE_BASE, 0xfedcba9876543210);
    assert_round_trip(AT_SECTION(3));
    strip_to_te();
    assert_round_trip(160);

    build_efi();
    set(MAGIC, 0x107);
    set(SIZE_OF_OPTIONAL_HEADER, 56);
    memmove(built, &built[AT_FILE_HEADER], 0x1b0);
    assert_round_trip(76 + 120);
}

TEST(a_short_optional_header_is_not_overrun)
{
    build_efi();
    set(SIZE_OF_OPTIONAL_HEADER, 62);
    pegate_headers_read(opened(), &headers);
    headers.fields[PEGATE_FIELD_SIZE_OF_IMAGE] = 0xffffffff;
    headers.fields[PEGATE_FIELD_SIZE_OF_HEADERS] = UINT64_MAX;
    headers.directories[0].size = 1;
    memset(out, 0xaa, sizeof out);
    assert_ok(pegate_headers_write(&image, &headers, out, sizeof out));
    assert_int_equal(get_from(out, U64(OFFSET_OF(SIZE_OF_IMAGE))), 0xaaaaaaaaffffffff);
    assert_int_equal(get_from(out, DIRECTORY_SIZE(0)), 0xaaaaaaaa);
    assert_int_equal(get_from(out, U16(0)), 0x5a4d);
}

TEST(a_failed_write_writes_nothing)
{
    static const uint8_t zeros[FILE_SIZE];
    const pegate_section_header header = { .name = "x" };

    build_pe32();
    memset(out, 0, sizeof out);
    pegate_headers_read(opened(), &headers);
    assert_status(pegate_headers_write(&image, &headers, out, AT_SECTIONS - 1), ERR_BUFFER_SIZE);
    assert_status(pegate_section_header_write(&image, 2, &header, out, AT_SECTION(3) - 1),
                  ERR_BUFFER_SIZE);
    assert_status(pegate_section_header_write(&image, 3, &header, out, sizeof out), ABSENT);
    headers.fields[PEGATE_FIELD_IMAGE_BASE] = 0x100000000;
    assert_status(pegate_headers_write(&image, &headers, out, sizeof out), ERR_ARGUMENT);
    assert_status(pegate_headers_write(&(pegate_image){ .machine = 0 }, &headers, out, sizeof out),
                  ERR_FORMAT);
    assert_memory_equal(out, zeros, sizeof out);
    headers.fields[PEGATE_FIELD_IMAGE_BASE]--;
    assert_ok(pegate_headers_write(&image, &headers, out, AT_SECTIONS));
}

TEST(updating_the_checksum_satisfies_the_driver_rule)
{
    build_windows();
    set(SUBSYSTEM, 1);
    assert_status(pegate_check(opened(), PEGATE_PROFILE_SPEC, NULL), ERR_REJECTED);
    assert_ok(pegate_checksum_update(built, built_size));
    assert_ok(pegate_check(opened(), PEGATE_PROFILE_SPEC, NULL));
    assert_status(pegate_checksum_update(built, 10), ERR_DOS_HEADER_TRUNCATED);
    strip_to_te();
    assert_status(pegate_checksum_update(built, built_size), ERR_FORMAT);
}

TEST(the_last_field_is_bounded_and_the_spare_ones_are_cleared)
{
    build_efi();
    strip_to_te();
    memset(&headers, 0xff, sizeof headers);
    pegate_headers_read(opened(), &headers);
    assert_int_equal(headers.fields[PEGATE_FIELD_CAPACITY - 1], 0);
    headers.fields[PEGATE_FIELD_STRIPPED_SIZE] = 0x10000;
    assert_status(pegate_headers_write(&image, &headers, out, sizeof out), ERR_ARGUMENT);
}

TEST(a_seventeenth_directory_entry_is_left_alone)
{
    build_efi();
    set(NUMBER_OF_SECTIONS, 0);
    set(SIZE_OF_OPTIONAL_HEADER, 248);
    set(NUMBER_OF_RVA_AND_SIZES, 17);
    pegate_headers_read(opened(), &headers);
    memset(out, 0xaa, sizeof out);
    assert_ok(pegate_headers_write(&image, &headers, out, sizeof out));
    assert_int_equal(get_from(out, DIRECTORY_SIZE(15)), 0);
    assert_int_equal(get_from(out, DIRECTORY_SIZE(16)), 0xaaaaaaaa);
}

/* Callers that have only the start of a file, or that want only images. */
#include "support/test.h"

static uint64_t needed;

static pegate_status measure(size_t size)
{
    return pegate_measure(copy_built(), size, &needed);
}

static void assert_asks_for(size_t size, uint64_t expected)
{
    assert_status(measure(size), ERR_TRUNCATED);
    assert_int_equal(needed, expected);
}

static void assert_ends_at(uint64_t expected)
{
    assert_ok(measure(built_size));
    assert_int_equal(needed, expected);
}

TEST(measuring_asks_for_each_header_in_turn)
{
    build_efi();
    assert_status(pegate_measure(NULL, 0, &needed), ERR_TRUNCATED);
    assert_int_equal(needed, 64);
    assert_asks_for(63, 64);
    assert_asks_for(64, AT_OPTIONAL);
    assert_asks_for(AT_OPTIONAL, AT_SECTION(3));
    assert_asks_for(AT_SECTION(3) - 1, AT_SECTION(3));
    assert_ok(measure(AT_SECTION(3)));
    assert_int_equal(needed, FILE_SIZE);
}

TEST(a_file_ends_with_its_headers_its_last_data_or_its_certificates)
{
    build_signed();
    assert_ends_at(FILE_SIZE + 24);
    set(DIRECTORY_RVA(4), 0x9000);
    set(DIRECTORY_SIZE(4), 0);
    assert_ends_at(FILE_SIZE);
    set(RAW_POINTER(0), 0x2000);
    assert_ends_at(0x2200);
    set(RAW_SIZE(0), 0);
    assert_ends_at(FILE_SIZE);
    set(SIZE_OF_HEADERS, 0x3000);
    assert_ends_at(0x3000);
    set(SIZE_OF_HEADERS, 0);
    set(NUMBER_OF_SECTIONS, 1);
    assert_ends_at(AT_SECTION(1));
    build_efi();
    strip_to_te();
    assert_ends_at(FILE_SIZE - TE_ORIGIN);
}

TEST(nothing_is_measured_past_4_gib)
{
    build_efi();
    set(RAW_POINTER(0), UINT32_MAX - 0x200);
    assert_ends_at(UINT32_MAX);
    set(RAW_POINTER(0), UINT32_MAX - 0x1ff);
    assert_status(measure(built_size), ERR_TOO_LARGE);
    set(E_LFANEW, UINT32_MAX - 24);
    assert_asks_for(built_size, UINT32_MAX);
    set(E_LFANEW, UINT32_MAX - 23);
    assert_status(measure(built_size), ERR_TOO_LARGE);
}

TEST(a_start_of_4_gib_or_more_is_taken_as_the_most_that_opens)
{
    if (SIZE_MAX == UINT32_MAX)
        skip();
    /* Measuring reads only the headers, so the claimed size need not be there. */
    build_efi();
    assert_ok(pegate_measure(built, (size_t)UINT32_MAX + 1, &needed));
    assert_int_equal(needed, FILE_SIZE);
}

TEST(only_images_are_measured_or_opened_as_images)
{
    build_efi();
    assert_ok(pegate_open_image(&image, copy_built(), built_size));
    assert_int_equal(image.format, PEGATE_FORMAT_PE32_PLUS);
    set(MAGIC, 0);
    assert_status(measure(built_size), ERR_OPTIONAL_MAGIC);
    build_object();
    assert_status(measure(built_size), ERR_NOT_PE);
    assert_status(pegate_open_image(&image, copy_built(), built_size), ERR_NOT_PE);
    assert_int_equal(image.format, PEGATE_FORMAT_NONE);
}

static void assert_sections_named_alike(void)
{
    pegate_section_iter iter;
    pegate_section section;
    uint32_t found = 0;

    pegate_section_begin(&iter, &image);
    while (pegate_section_next(&iter, &section) == PEGATE_OK)
        if (has_text(section.name, ".profile"))
            found |= 1U << section.index;
    assert_status(iter.walk.status, END);
    assert_int_equal(found, 5);
}

TEST(sections_that_share_a_name_are_walked_from_the_headers_alone_or_in_memory)
{
    pegate_bytes payload;

    build_efi();
    set_section_name(0, ".profile");
    set_section_name(2, ".profile");
    assert_ok(pegate_open_image(&image, copy_built(), AT_SECTION(3)));
    assert_sections_named_alike();
    assert_status(pegate_section_payload_read(&image, 2, &payload), ERR_TRUNCATED);
    assert_status(pegate_check(&image, PEGATE_PROFILE_UEFI, NULL), ERR_REJECTED);

    resize(IMAGE_SIZE);
    assert_ok(pegate_open_mapped(&image, copy_built(), IMAGE_SIZE));
    assert_sections_named_alike();
    assert_ok(pegate_section_payload_read(&image, 2, &payload));
    assert_ptr_equal(payload.data, &image.bytes.data[RELOC_RVA]);
}

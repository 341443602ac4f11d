#include "support/test.h"

/* The specification lists fields by their sizes, one after another; 0 marks one that is absent. */
static void assert_layout(pegate_field_id first, uint32_t offset, const char *sizes)
{
    pegate_field value;

    for (uint32_t i = 0; sizes[i] != '\0'; i++) {
        const uint32_t size = (uint32_t)(sizes[i] - '0');
        const pegate_status status =
            pegate_field_read(&image, (pegate_field_id)(first + i), &value);

        assert_int_equal(status, size != 0 ? PEGATE_OK : PEGATE_ABSENT);
        assert_int_equal(value.size, size);
        assert_int_equal(value.offset, size != 0 ? offset : 0);
        assert_int_equal(value.value, get_from(built, offset << 4 | size));
        offset += size;
    }
}

static void fill_optional_header(uint32_t at)
{
    for (uint32_t offset = at + 2; offset < AT_DIRECTORIES; offset++)
        built[offset] = (uint8_t)offset;
    (void)opened();
}

TEST(every_field_is_where_the_specification_puts_it)
{
    build_windows();
    fill_optional_header(AT_OPTIONAL);
    assert_layout(PEGATE_FIELD_E_MAGIC, 0, "22222222222222");
    assert_layout(PEGATE_FIELD_E_OEMID, 36, "22");
    assert_layout(PEGATE_FIELD_MACHINE, AT_FILE_HEADER,
                  "2244422"
                  "211444440"
                  "844222222444422888844"
                  "0000000");
    build_pe32();
    fill_optional_header(AT_OPTIONAL + PE32_SHIFT);
    assert_layout(PEGATE_FIELD_MAGIC, AT_OPTIONAL + PE32_SHIFT,
                  "211444444"
                  "444222222444422444444"
                  "0000000");
    build_windows();
    set(MAGIC, 0x107);
    fill_optional_header(AT_OPTIONAL);
    assert_layout(PEGATE_FIELD_MAGIC, AT_OPTIONAL,
                  "211444444"
                  "000000000000000000000"
                  "4444444");
}

TEST(a_field_exists_only_if_it_is_wholly_inside_the_optional_header)
{
    pegate_field value;

    build_efi();
    set(SIZE_OF_OPTIONAL_HEADER, 60);
    assert_ok(pegate_field_read(opened(), PEGATE_FIELD_SIZE_OF_IMAGE, &value));
    assert_int_equal(image.size_of_image, IMAGE_SIZE);
    set(SIZE_OF_OPTIONAL_HEADER, 59);
    assert_status(pegate_field_read(opened(), PEGATE_FIELD_SIZE_OF_IMAGE, &value), ABSENT);
    assert_int_equal(image.size_of_image, 0);
    assert_status(pegate_field_read(&image, (pegate_field_id)256, &value), ABSENT);
}

TEST(a_directory_is_bounded_by_the_count_and_by_the_header_size)
{
    pegate_directory entry;

    build_efi();
    set_directory(5, RELOC_RVA, 8);
    set(NUMBER_OF_RVA_AND_SIZES, 6);
    assert_ok(pegate_directory_read(opened(), 5, &entry));
    assert_int_equal(entry.virtual_address, RELOC_RVA);
    assert_int_equal(entry.size, 8);
    assert_int_equal(entry.offset, OFFSET_OF(DIRECTORY_RVA(5)));
    set(NUMBER_OF_RVA_AND_SIZES, 5);
    assert_status(pegate_directory_read(opened(), 5, &entry), ABSENT);
    assert_int_equal(entry.size, 0);

    set(NUMBER_OF_RVA_AND_SIZES, 0xffffffff);
    set(SIZE_OF_OPTIONAL_HEADER, 160);
    assert_ok(pegate_directory_read(opened(), 5, &entry));
    set(SIZE_OF_OPTIONAL_HEADER, 159);
    assert_status(pegate_directory_read(opened(), 5, &entry), ABSENT);
}

TEST(a_linux_kernel_has_six_directories_and_its_sections_follow_them)
{
    pegate_section section;

    build_efi();
    set(NUMBER_OF_RVA_AND_SIZES, 6);
    set(SIZE_OF_OPTIONAL_HEADER, 160);
    memmove(&built[AT_OPTIONAL + 160], &built[AT_SECTIONS], 120);
    assert_ok(pegate_section_find(opened(), ".data", &section));
    assert_int_equal(section.offset, AT_OPTIONAL + 160 + 40);
    assert_ok(pegate_check(&image, PEGATE_PROFILE_UEFI, NULL));
}

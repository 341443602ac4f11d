#include "support/test.h"

#define assert_open_fails(expected, offset)                                                        \
    do {                                                                                           \
        assert_status(try_open(), expected);                                                       \
        assert_int_equal(image.error_offset, offset);                                              \
    } while (0)

TEST(both_widths_give_one_view)
{
    build_windows();
    set(IMAGE_BASE, 0x140000000);
    assert_int_equal(opened()->format, PEGATE_FORMAT_PE32_PLUS);
    assert_int_equal(image.image_base, 0x140000000);
    build_pe32();
    assert_int_equal(opened()->format, PEGATE_FORMAT_PE32);
    assert_int_equal(image.image_base, BASE);
    assert_int_equal(image.machine, 0x14c);
    assert_int_equal(image.characteristics, 0x22);
    assert_int_equal(image.subsystem, 3);
    assert_int_equal(image.dll_characteristics, 0x140);
    assert_int_equal(image.section_count, 3);
    assert_int_equal(image.entry_point, TEXT_RVA);
    assert_int_equal(image.section_alignment, 0x1000);
    assert_int_equal(image.file_alignment, 0x200);
    assert_int_equal(image.size_of_image, IMAGE_SIZE);
    assert_int_equal(image.size_of_headers, 0x200);
}

TEST(each_cut_names_the_header_that_it_falls_in)
{
    build_efi();
    resize(AT_SECTION(3));
    assert_ok(try_open());
    resize(AT_SECTION(3) - 1);
    assert_open_fails(ERR_SECTION_TABLE_TRUNCATED, OFFSET_OF(NUMBER_OF_SECTIONS));
    resize(AT_SECTIONS);
    assert_open_fails(ERR_SECTION_TABLE_TRUNCATED, OFFSET_OF(NUMBER_OF_SECTIONS));
    resize(AT_SECTIONS - 1);
    assert_open_fails(ERR_OPTIONAL_HEADER_TRUNCATED, OFFSET_OF(SIZE_OF_OPTIONAL_HEADER));
    resize(AT_OPTIONAL);
    assert_open_fails(ERR_OPTIONAL_HEADER_TRUNCATED, OFFSET_OF(SIZE_OF_OPTIONAL_HEADER));
    resize(AT_OPTIONAL - 1);
    assert_open_fails(ERR_FILE_HEADER_TRUNCATED, 60);
    resize(64);
    assert_open_fails(ERR_FILE_HEADER_TRUNCATED, 60);
    resize(63);
    assert_open_fails(ERR_DOS_HEADER_TRUNCATED, 0);
    resize(1);
    assert_open_fails(ERR_NOT_PE, 0);
    resize(0);
    assert_open_fails(ERR_NOT_PE, 0);
}

TEST(e_lfanew_is_bounded_before_it_is_followed)
{
    build_efi();
    set(E_LFANEW, FILE_SIZE - 4);
    assert_open_fails(ERR_PE_SIGNATURE, 60);
    set(E_LFANEW, FILE_SIZE - 3);
    assert_open_fails(ERR_FILE_HEADER_TRUNCATED, 60);
    set(E_LFANEW, 0xfffffffe);
    assert_open_fails(ERR_FILE_HEADER_TRUNCATED, 60);
}

TEST(the_magic_must_exist_and_be_known)
{
    build_efi();
    set(SIZE_OF_OPTIONAL_HEADER, 2);
    assert_ok(try_open());
    set(MAGIC, 0x30b);
    assert_open_fails(ERR_OPTIONAL_MAGIC, AT_OPTIONAL);
    set(SIZE_OF_OPTIONAL_HEADER, 1);
    assert_open_fails(ERR_OPTIONAL_MAGIC, OFFSET_OF(SIZE_OF_OPTIONAL_HEADER));
}

TEST(the_dos_header_is_optional)
{
    pegate_field value;

    build_efi();
    assert_ok(pegate_field_read(opened(), PEGATE_FIELD_E_LFANEW, &value));
    assert_int_equal(value.value, 0x40);
    memmove(built, &built[0x40], 0x1c0);
    assert_status(pegate_field_read(opened(), PEGATE_FIELD_E_LFANEW, &value), ABSENT);
    assert_int_equal(image.section_count, 3);
}

TEST(a_rom_image_has_its_own_fields_and_needs_no_signature)
{
    pegate_field value;

    build_efi();
    set(MAGIC, 0x107);
    set(MACHINE, 0x166);
    set(U32(AT_OPTIONAL + 52), 0x1234);
    for (int32_t pass = 0; pass < 2; pass++) {
        assert_int_equal(opened()->format, PEGATE_FORMAT_ROM);
        assert_ok(pegate_field_read(&image, PEGATE_FIELD_GP_VALUE, &value));
        assert_int_equal(value.value, 0x1234);
        assert_status(pegate_field_read(&image, PEGATE_FIELD_IMAGE_BASE, &value), ABSENT);
        assert_int_equal(image.size_of_image, 0);
        if (pass == 0)
            memmove(built, &built[AT_FILE_HEADER], 0x1b0);
    }
    set(U16(0), 0x1234);
    assert_open_fails(ERR_NOT_PE, 0);
}

TEST(a_failed_open_leaves_an_empty_image)
{
    pegate_field value;
    uint32_t offset;

    build_efi();
    set(NUMBER_OF_SECTIONS, 0xffff);
    assert_open_fails(ERR_SECTION_TABLE_TRUNCATED, OFFSET_OF(NUMBER_OF_SECTIONS));
    assert_int_equal(image.format, PEGATE_FORMAT_NONE);
    assert_status(pegate_field_read(&image, PEGATE_FIELD_MACHINE, &value), ABSENT);
    assert_status(pegate_rva_to_offset(&image, 0, &offset), ERR_UNMAPPED);
    assert_status(pegate_check(&image, PEGATE_PROFILE_UEFI, NULL), ERR_ARGUMENT);
}

TEST(a_file_must_be_smaller_than_4_gib)
{
    if (SIZE_MAX == UINT32_MAX)
        skip();
    /* Opening reads only the headers, so the claimed size need not be there. */
    build_efi();
    assert_ok(pegate_open(&image, built, UINT32_MAX));
    assert_status(pegate_open(&image, built, (size_t)UINT32_MAX + 1), ERR_TOO_LARGE);
}

TEST(a_te_image_needs_a_known_machine)
{
    build_efi();
    set(MACHINE, PEGATE_MACHINE_CEE);
    strip_to_te();
    assert_ok(try_open());
    set(U16(2), PEGATE_MACHINE_CEE + 1);
    assert_status(try_open(), ERR_NOT_PE);
}

TEST(the_size_of_a_te_image_does_not_wrap)
{
    build_efi();
    set(VIRTUAL_SIZE(2), 0x100000000 - RELOC_RVA);
    strip_to_te();
    assert_int_equal(opened()->size_of_image, UINT32_MAX);
}

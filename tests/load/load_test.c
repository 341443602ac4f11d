#include "support/loading.h"

static void build_pointer(void)
{
    build_efi();
    set(U64(DATA_AT), BASE + TEXT_RVA);
    SET_RELOCATIONS(DATA_RVA, 0xa000, 0);
}

TEST(every_byte_is_the_files_or_zero)
{
    static uint8_t expected[IMAGE_SIZE];

    build_efi();
    memset(&built[DATA_AT], 0x11, FILE_SIZE - DATA_AT);
    memcpy(expected, built, 0x200);
    memcpy(&expected[TEXT_RVA], &built[TEXT_AT], 0x100);
    memset(&expected[DATA_RVA], 0x11, 0x400);
    memset(&expected[RELOC_RVA], 0x11, 0x200);
    assert_ok(load_at(BASE));
    assert_memory_equal(memory, expected, IMAGE_SIZE);
    assert_int_equal(result.size, IMAGE_SIZE);
}

TEST(raw_data_past_the_virtual_size_is_not_copied)
{
    build_efi();
    set(VIRTUAL_SIZE(2), 1);
    set(SIZE_OF_IMAGE, RELOC_RVA + 1);
    assert_ok(load_at(BASE));
    assert_int_equal(result.size, RELOC_RVA + 1);
}

TEST(a_moved_image_knows_its_address_and_its_entry_point)
{
    build_pointer();
    assert_ok(load_at(0x7000000000));
    assert_int_equal(get_from(memory, U64(DATA_RVA)), 0x7000000000 + TEXT_RVA);
    assert_int_equal(get_from(memory, IMAGE_BASE), 0x7000000000);
    assert_int_equal(result.entry_address, 0x7000000000 + TEXT_RVA);
    assert_int_equal(result.entry_offset, TEXT_RVA);
    build_windows(); /* no relocations, yet free to move */
    set(ENTRY_POINT, 0);
    assert_ok(load_at(0x7000000000));
    assert_int_equal(result.entry_address, 0);
}

TEST(needs_tell_what_to_allocate)
{
    pegate_needs needs;

    build_efi();
    assert_ok(pegate_load_needs(opened(), &needs));
    assert_memory_equal(&needs, (&(pegate_needs){ BASE, IMAGE_SIZE, 0x1000, 1, 0 }), sizeof needs);
    set(SECTION_ALIGNMENT, 3);
    set(CHARACTERISTICS, 0x23);
    assert_ok(pegate_load_needs(opened(), &needs));
    assert_memory_equal(&needs, (&(pegate_needs){ BASE, IMAGE_SIZE, 1, 0, 0 }), sizeof needs);
    set(MAGIC, 0x107);
    assert_status(pegate_load_needs(opened(), &needs), ERR_FORMAT);
    assert_status(load_at(BASE), ERR_FORMAT);
}

TEST(each_bad_destination_has_its_own_error)
{
    build_pe32();
    assert_ok(load_at(0x100000000 - IMAGE_SIZE));
    assert_status(load_at(0x100000000 - IMAGE_SIZE + 0x1000), ERR_ADDRESS_RANGE);
    assert_status(load_at(0x100000000), ERR_ADDRESS_RANGE);
    assert_status(load_at(BASE + 0x800), ERR_ADDRESS_ALIGNMENT);
    assert_ok(load_opened(IMAGE_SIZE, BASE));
    assert_status(load_opened(IMAGE_SIZE - 1, BASE), ERR_BUFFER_SIZE);
    assert_status(pegate_load(&image, PEGATE_PROFILE_WINDOWS, NULL, 0, BASE, &result),
                  ERR_BUFFER_SIZE);
    build_efi();
    set(SECTION_ALIGNMENT, 1);
    assert_ok(load_at(UINT64_MAX - IMAGE_SIZE + 1));
    assert_status(load_at(UINT64_MAX - IMAGE_SIZE + 2), ERR_ADDRESS_RANGE);
    set(CHARACTERISTICS, 0x23);
    assert_ok(load_at(BASE));
    assert_status(load_at(BASE + 0x10000), ERR_ADDRESS_FIXED);
}

TEST(a_buffer_that_overlaps_the_file_is_refused_untouched)
{
    static uint8_t arena[2 * IMAGE_SIZE + FILE_SIZE];
    static const size_t starts[] = { 1, IMAGE_SIZE, IMAGE_SIZE + FILE_SIZE - 1, 0,
                                     IMAGE_SIZE + FILE_SIZE };

    build_efi();
    memcpy(&arena[IMAGE_SIZE], built, FILE_SIZE);
    assert_ok(pegate_open(&image, &arena[IMAGE_SIZE], FILE_SIZE));
    for (size_t i = 0; i < COUNT_OF(starts); i++) {
        assert_int_equal(
            pegate_load(&image, PEGATE_PROFILE_UEFI, &arena[starts[i]], IMAGE_SIZE, BASE, &result),
            i < 3 ? PEGATE_ERR_BUFFER_OVERLAP : PEGATE_OK);
        assert_memory_equal(&arena[IMAGE_SIZE], built, FILE_SIZE);
    }
}

TEST(loading_runs_the_check)
{
    build_efi();
    set(ENTRY_POINT, DATA_RVA);
    assert_status(load_at(BASE), ERR_REJECTED);
    assert_int_equal(result.finding.rule, PEGATE_RULE_ENTRY_NOT_EXECUTABLE);
}

TEST(rebasing_equals_loading_there)
{
    static uint8_t expected[IMAGE_SIZE];

    build_pointer();
    assert_ok(load_at(0xffff800000000000));
    memcpy(expected, memory, IMAGE_SIZE);
    assert_ok(load_at(0x1000));
    assert_status(pegate_rebase(memory, IMAGE_SIZE - 1, 0x2000), ERR_BUFFER_SIZE);
    assert_status(pegate_rebase(memory, 1, 0x2000), ERR_NOT_PE);
    assert_ok(pegate_rebase(memory, IMAGE_SIZE, 0xffff800000000000));
    assert_memory_equal(memory, expected, IMAGE_SIZE);

    memory[RELOC_RVA + 11] = expected[RELOC_RVA + 11] = 0xf0; /* after a good entry */
    assert_status(pegate_rebase(memory, IMAGE_SIZE, 0x1000), ERR_RELOCATION_TYPE);
    assert_memory_equal(memory, expected, IMAGE_SIZE);
}

TEST(a_loaded_image_reads_by_rva)
{
    pegate_bytes view;
    uint32_t number;

    build_pointer();
    assert_ok(load_at(BASE));
    resize(IMAGE_SIZE);
    set_bytes(0, memory, IMAGE_SIZE);
    assert_ok(pegate_open_mapped(&image, copy_built(), IMAGE_SIZE));
    assert_ok(pegate_rva_read(&image, DATA_RVA, 0x800, &view));
    assert_ptr_equal(view.data, &image.bytes.data[DATA_RVA]);
    assert_status(pegate_rva_to_offset(&image, DATA_RVA + 0x800, &number), ERR_UNMAPPED);
    assert_status(pegate_checksum_compute(&image, &number), ERR_MAPPED);
    assert_status(load_opened(MEMORY_SIZE, BASE), ERR_MAPPED);
    set(MAGIC, 0x107);
    assert_status(pegate_open_mapped(&image, copy_built(), IMAGE_SIZE), ERR_FORMAT);
}

TEST(a_te_image_loads_without_its_stripped_bytes)
{
    pegate_needs needs;
    pegate_directory entry;

    build_pointer();
    strip_to_te();
    assert_ok(pegate_load_needs(opened(), &needs));
    assert_int_equal(needs.size, RELOC_RVA + 0x200 - TE_ORIGIN);
    assert_int_equal(needs.preferred_address, BASE + TE_ORIGIN);
    assert_status(pegate_directory_read(&image, 4, &entry), ABSENT);
    assert_ok(pegate_directory_read(&image, 6, &entry));
    assert_status(pegate_directory_read(&image, 7, &entry), ABSENT);
    assert_ok(load_at(0x9000));
    assert_int_equal(result.entry_address, 0x9000 + TEXT_RVA - TE_ORIGIN);
    assert_memory_equal(&memory[result.entry_offset], "\x31\xc0\xc3", 3);
    assert_int_equal(get_from(memory, U64(DATA_RVA - TE_ORIGIN)), result.entry_address);
    assert_ok(pegate_rebase(memory, needs.size, BASE + TE_ORIGIN));
    assert_int_equal(get_from(memory, U64(DATA_RVA - TE_ORIGIN)), BASE + TEXT_RVA);
    assert_memory_equal(memory, built, 40);
}

TEST(a_te_image_whose_relocation_entry_is_all_zeros_cannot_move)
{
    build_efi();
    set_directory(5, 0, 0);
    strip_to_te();
    assert_ok(load_at(BASE + TE_ORIGIN));
    assert_status(load_at(0x9000), ERR_ADDRESS_FIXED);
    /* An address alone is enough for EDK2. */
    set(U32(24), RELOC_RVA);
    assert_ok(load_at(0x9000));
}

TEST(a_loaded_te_image_has_no_bytes_below_its_origin)
{
    uint32_t offset;

    build_efi();
    set(VIRTUAL_ADDRESS(0), TE_ORIGIN - 1);
    set(VIRTUAL_SIZE(0), 0x400);
    strip_to_te();
    assert_ok(pegate_open_mapped(&image, copy_built(), built_size));
    assert_status(pegate_rva_to_offset(&image, 0x300, &offset), ZERO_FILL);
    set(U32(40 + 12), TE_ORIGIN);
    assert_ok(pegate_open_mapped(&image, copy_built(), built_size));
    assert_ok(pegate_rva_to_offset(&image, 0x300, &offset));
    assert_int_equal(offset, 0x300 - TE_ORIGIN);
}

TEST(a_te_header_is_bounded_and_strips_more_than_itself)
{
    build_windows();
    strip_to_te();
    assert_int_equal(pegate_default_profile(opened()), PEGATE_PROFILE_UEFI);
    set(U16(6), 41);
    assert_ok(try_open());
    set(U16(6), 40);
    assert_status(try_open(), ERR_TE_STRIPPED_SIZE);
    set(U16(6), 41);
    resize(159);
    assert_status(try_open(), ERR_SECTION_TABLE_TRUNCATED);
    resize(39);
    assert_status(try_open(), ERR_FILE_HEADER_TRUNCATED);
    set_text(0, "VZ is text");
    assert_status(try_open(), ERR_NOT_PE);
}

static uint32_t count_regions(pegate_region_iter *iter, pegate_region *regions)
{
    uint32_t count = 0;

    pegate_region_begin(iter, opened());
    while (pegate_region_next(iter, &regions[count]) == PEGATE_OK)
        count++;
    return count;
}

TEST(regions_carry_permissions_and_stay_inside_the_image)
{
    static const pegate_region expected[] = { { 0, 0x200, 0x40000000, PEGATE_NO_SECTION },
                                              { TEXT_RVA, 0x100, 0x60000020, 0 },
                                              { RELOC_RVA, 0x200, 0x42000040, 2 } };
    pegate_region_iter iter;
    pegate_region regions[5];

    build_efi();
    set(VIRTUAL_SIZE(1), 0);
    set(RAW_SIZE(1), 0);
    set(VIRTUAL_ADDRESS(1), TEXT_RVA + 0x100);
    set(SIZE_OF_IMAGE, RELOC_RVA + 0x200);
    assert_int_equal(count_regions(&iter, regions), 3);
    assert_memory_equal(regions, expected, sizeof expected);
    assert_stopped(iter, END, 0);
    set(SIZE_OF_IMAGE, RELOC_RVA + 0x1ff);
    assert_int_equal(count_regions(&iter, regions), 2);
    assert_stopped(iter, ERR_LAYOUT, AT_SECTION(2));
    set(VIRTUAL_ADDRESS(1), TEXT_RVA + 0xff);
    set(VIRTUAL_SIZE(1), 1);
    assert_int_equal(count_regions(&iter, regions), 2);
    assert_stopped(iter, ERR_LAYOUT, AT_SECTION(1));
    set(SIZE_OF_IMAGE, 0x1ff);
    assert_int_equal(count_regions(&iter, regions), 0);
    assert_stopped(iter, ERR_LAYOUT, AT_FILE_HEADER);
    set(MAGIC, 0x107);
    assert_int_equal(count_regions(&iter, regions), 0);
    assert_stopped(iter, ERR_FORMAT, 0);
}

TEST(the_longest_section_table_has_a_region_for_each_section)
{
    pegate_region_iter iter;
    pegate_region region;
    uint32_t count = 0;

    build_many_sections(65535);
    pegate_region_begin(&iter, opened());
    while (pegate_region_next(&iter, &region) == PEGATE_OK)
        count++;
    assert_int_equal(count, 1 + 65535); /* the headers too */
    assert_stopped(iter, END, 0);
}

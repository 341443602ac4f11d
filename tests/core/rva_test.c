#include "support/test.h"

static uint32_t offset;

static pegate_status translate(uint32_t rva)
{
    return pegate_rva_to_offset(&image, rva, &offset);
}

#define assert_translates(rva, expected)                                                           \
    do {                                                                                           \
        assert_ok(translate(rva));                                                                 \
        assert_int_equal(offset, expected);                                                        \
    } while (0)

TEST(an_rva_is_in_the_file_or_zero_fill_or_unmapped)
{
    build_efi();
    (void)opened();
    assert_translates(0, 0);
    assert_translates(0x1ff, 0x1ff);
    assert_status(translate(0x200), ERR_UNMAPPED);
    assert_status(translate(TEXT_RVA - 1), ERR_UNMAPPED);
    assert_translates(TEXT_RVA, TEXT_AT);
    assert_translates(TEXT_RVA + 0xff, TEXT_AT + 0xff);
    assert_status(translate(TEXT_RVA + 0x100), ERR_UNMAPPED);
    assert_translates(DATA_END_RVA - 1, RELOC_AT - 1);
    assert_status(translate(DATA_END_RVA), ZERO_FILL);
    assert_status(translate(DATA_RVA + 0x7ff), ZERO_FILL);
    assert_status(translate(DATA_RVA + 0x800), ERR_UNMAPPED);
    assert_status(translate(UINT32_MAX), ERR_UNMAPPED);
}

TEST(bytes_that_a_cut_file_lacks_are_not_zero_fill)
{
    build_efi();
    resize(DATA_AT + 1);
    (void)opened();
    assert_translates(DATA_RVA, DATA_AT);
    assert_status(translate(DATA_RVA + 1), ERR_TRUNCATED);
    assert_status(translate(DATA_END_RVA), ZERO_FILL);
}

TEST(virtual_size_0_means_the_raw_size)
{
    build_windows();
    set(VIRTUAL_SIZE(0), 0);
    (void)opened();
    assert_translates(TEXT_RVA + 0x1ff, TEXT_AT + 0x1ff);
    assert_status(translate(TEXT_RVA + 0x200), ERR_UNMAPPED);
}

TEST(a_section_without_a_pointer_or_a_raw_size_has_no_data)
{
    build_windows();
    set(RAW_POINTER(1), 0);
    set(RAW_POINTER(2), RELOC_AT + 0x40);
    set(RAW_SIZE(2), 0);
    (void)opened();
    assert_status(translate(DATA_RVA), ZERO_FILL);
    assert_status(translate(RELOC_RVA), ZERO_FILL);
}

TEST(only_windows_rounds_the_raw_pointer_down)
{
    build_efi();
    set(RAW_POINTER(1), DATA_AT + 0x40);
    (void)opened();
    assert_translates(DATA_RVA, DATA_AT + 0x40);
    set(SUBSYSTEM, 3);
    (void)opened();
    assert_translates(DATA_RVA, DATA_AT);
    assert_translates(DATA_END_RVA + 0x3f, RELOC_AT + 0x3f);
    assert_status(translate(DATA_END_RVA + 0x40), ZERO_FILL);
    set(SECTION_ALIGNMENT, 0xfff);
    (void)opened();
    assert_translates(DATA_RVA, DATA_AT + 0x40);
}

TEST(just_the_four_efi_subsystems_are_read_without_rounding)
{
    for (uint32_t subsystem = 9; subsystem <= 14; subsystem++) {
        build_efi();
        set(SUBSYSTEM, subsystem);
        set(RAW_POINTER(1), DATA_AT + 0x40);
        (void)opened();
        assert_translates(DATA_RVA, subsystem == 9 || subsystem == 14 ? DATA_AT : DATA_AT + 0x40);
    }
}

TEST(a_raw_size_does_not_wrap_when_rounding_adds_to_it)
{
    build_windows();
    set(RAW_POINTER(1), DATA_AT + 0x40);
    set(RAW_SIZE(1), UINT32_MAX);
    (void)opened();
    assert_translates(DATA_RVA + 0x100, DATA_AT + 0x100);
}

TEST(a_file_alignment_of_32_is_not_rounded)
{
    build_efi();
    resize(0xf000);
    set(FILE_ALIGNMENT, 0x20);
    set(VIRTUAL_ADDRESS(2), 0xd000);
    set(VIRTUAL_SIZE(2), 0x3000);
    set(RAW_POINTER(2), 0xbda0);
    set(RAW_SIZE(2), 0x3000);
    (void)opened();
    assert_translates(0xf6c8, 0xe468);
}

TEST(the_headers_grow_to_hold_the_section_table)
{
    build_windows();
    set(SIZE_OF_HEADERS, 0x100);
    (void)opened();
    assert_translates(AT_SECTION(3) - 1, AT_SECTION(3) - 1);
    assert_status(translate(AT_SECTION(3)), ERR_UNMAPPED);
}

TEST(an_offset_translates_back_only_where_it_is_loaded)
{
    uint32_t rva;

    build_efi();
    assert_ok(pegate_offset_to_rva(opened(), 0x1ff, &rva));
    assert_int_equal(rva, 0x1ff);
    assert_ok(pegate_offset_to_rva(&image, RELOC_AT, &rva));
    assert_int_equal(rva, RELOC_RVA);
    assert_ok(pegate_offset_to_rva(&image, TEXT_AT + 0xff, &rva));
    assert_status(pegate_offset_to_rva(&image, TEXT_AT + 0x100, &rva), ERR_UNMAPPED);
    assert_status(pegate_offset_to_rva(&image, FILE_SIZE, &rva), ERR_UNMAPPED);

    set(VIRTUAL_ADDRESS(2), DATA_RVA); /* hidden behind .data */
    assert_status(pegate_offset_to_rva(opened(), RELOC_AT, &rva), ERR_UNMAPPED);
    set(VIRTUAL_ADDRESS(2), UINT32_MAX);
    assert_ok(pegate_offset_to_rva(opened(), RELOC_AT, &rva));
    assert_status(pegate_offset_to_rva(&image, RELOC_AT + 0x1ff, &rva), ERR_UNMAPPED);
    set(VIRTUAL_ADDRESS(2), DATA_END_RVA);
    assert_status(pegate_offset_to_rva(opened(), RELOC_AT, &rva), ERR_UNMAPPED);
}

TEST(a_view_must_lie_in_one_section_of_the_file)
{
    pegate_bytes view;

    build_efi();
    assert_ok(pegate_rva_read(opened(), DATA_RVA + 1, 0x3ff, &view));
    assert_ptr_equal(view.data, &image.bytes.data[DATA_AT + 1]);
    assert_int_equal(view.size, 0x3ff);
    assert_status(pegate_rva_read(&image, DATA_RVA + 1, 0x400, &view), ERR_TRUNCATED);
    assert_status(pegate_rva_read(&image, DATA_END_RVA, 1, &view), ZERO_FILL);
}

TEST(an_ascending_table_of_any_length_translates)
{
    static const uint32_t counts[] = { 96, 97, 65535 };

    for (size_t i = 0; i < COUNT_OF(counts); i++) {
        const uint32_t count = counts[i];
        build_many_sections(count);
        set(VIRTUAL_SIZE(count - 2), 0xfff);
        (void)opened();
        assert_translates(2, 2);
        assert_status(translate(many_sections_rva(count, 1) - 1), ZERO_FILL);
        for (uint32_t index = 0; index < count; index++)
            assert_status(translate(many_sections_rva(count, index)), ZERO_FILL);
        assert_status(translate(many_sections_rva(count, count - 1) - 1), ERR_UNMAPPED);
        assert_status(translate(many_sections_rva(count, count)), ERR_UNMAPPED);
    }
}

TEST(an_unsorted_table_is_searched_for_96_sections)
{
    for (uint32_t count = 96; count <= 97; count++) {
        build_many_sections(count);
        set(VIRTUAL_ADDRESS(0), many_sections_rva(count, 1));
        set(VIRTUAL_ADDRESS(1), many_sections_rva(count, 0));
        (void)opened();
        assert_status(translate(many_sections_rva(count, 0)), ZERO_FILL);
        assert_status(translate(many_sections_rva(count, 95)), ZERO_FILL);
        assert_int_equal(translate(many_sections_rva(count, 96)),
                         count == 96 ? PEGATE_ERR_UNMAPPED : PEGATE_ERR_SECTION_ORDER);
    }
}

TEST(one_byte_of_overlap_at_its_end_makes_a_long_table_unsorted)
{
    build_many_sections(97);
    set(VIRTUAL_ADDRESS(96), many_sections_rva(97, 96) - 1);
    (void)opened();
    assert_status(translate(many_sections_rva(97, 96)), ERR_SECTION_ORDER);
}

TEST(an_empty_section_does_not_hide_the_next_one_at_its_address)
{
    build_many_sections(97);
    for (uint32_t i = 0; i + 1 < 97; i += 2) {
        set(VIRTUAL_SIZE(i), 0);
        set(VIRTUAL_ADDRESS(i), many_sections_rva(97, i + 1));
    }
    (void)opened();
    for (uint32_t i = 1; i < 97; i += 2)
        assert_status(translate(many_sections_rva(97, i)), ZERO_FILL);
}

/* An EFI image in which `empty` sections from `first` on claim to lie at `rva`. */
static void build_empty_run(uint32_t count, uint32_t first, uint32_t empty, uint32_t rva)
{
    build_many_sections(count);
    set(SUBSYSTEM, PEGATE_SUBSYSTEM_EFI_APPLICATION);
    set(ENTRY_POINT, many_sections_rva(count, count - 1));
    for (uint32_t i = first; i < first + empty; i++) {
        set(VIRTUAL_SIZE(i), 0);
        set(VIRTUAL_ADDRESS(i), rva);
    }
}

static void assert_accepted_and_translated(uint32_t count, uint32_t first, uint32_t empty)
{
    assert_ok(pegate_check(opened(), PEGATE_PROFILE_UEFI, NULL));
    for (uint32_t i = 0; i <= count; i++) {
        const bool is_mapped = i < first || (i >= first + empty && i < count);

        assert_int_equal(translate(many_sections_rva(count, i)),
                         is_mapped ? PEGATE_ZERO_FILL : PEGATE_ERR_UNMAPPED);
    }
}

TEST(an_empty_section_out_of_order_leaves_a_long_table_sorted)
{
    static const uint32_t places[] = { 0, 1, 48, 95 };

    for (size_t i = 0; i < COUNT_OF(places); i++) {
        build_empty_run(97, places[i], 1, 0);
        assert_accepted_and_translated(97, places[i], 1);
        build_empty_run(97, places[i], 1, UINT32_MAX);
        assert_accepted_and_translated(97, places[i], 1);
    }
}

TEST(only_the_97th_empty_section_in_a_row_has_to_be_in_order)
{
    pegate_finding finding;

    build_empty_run(110, 5, 96, 0);
    assert_accepted_and_translated(110, 5, 96);
    build_empty_run(110, 5, 100, many_sections_rva(110, 5));
    assert_accepted_and_translated(110, 5, 100);
    build_empty_run(110, 5, 97, 0);
    assert_status(pegate_check(opened(), PEGATE_PROFILE_UEFI, &finding), ERR_REJECTED);
    assert_true(finding.rule == PEGATE_RULE_SECTION_OVERLAP && finding.section == 101);
}

TEST(raw_data_may_start_at_offset_1)
{
    build_efi();
    set(RAW_POINTER(1), 1);
    (void)opened();
    assert_translates(DATA_RVA, 1);
}

TEST(an_offset_that_two_sections_load_translates_through_the_first)
{
    uint32_t rva;

    /* .reloc loads the bytes of .data again, where .text would if it went on... */
    build_efi();
    set(VIRTUAL_SIZE(0), 0x200);
    set(VIRTUAL_ADDRESS(2), TEXT_RVA + 0x200);
    set(RAW_POINTER(2), DATA_AT);
    assert_ok(pegate_offset_to_rva(opened(), DATA_AT, &rva));
    assert_int_equal(rva, DATA_RVA);
    /* ...and where it would if it started earlier. */
    set(VIRTUAL_ADDRESS(2), RELOC_RVA);
    set(VIRTUAL_ADDRESS(0), RELOC_RVA + 2);
    set(RAW_POINTER(0), DATA_AT + 2);
    set(VIRTUAL_SIZE(0), UINT32_MAX);
    set(RAW_SIZE(0), UINT32_MAX);
    assert_ok(pegate_offset_to_rva(opened(), DATA_AT, &rva));
    assert_int_equal(rva, DATA_RVA);
}

TEST(a_record_that_a_cut_file_lacks_is_not_completed_with_zeros)
{
    pegate_tls tls;

    build_windows();
    set_directory(9, DATA_END_RVA - 40, 40);
    resize(RELOC_AT);
    assert_ok(pegate_tls_read(opened(), &tls));
    resize(RELOC_AT - 1);
    assert_status(pegate_tls_read(opened(), &tls), ERR_TRUNCATED);
}

TEST(in_a_long_table_too_the_headers_hide_a_section_that_overlaps_them)
{
    build_many_sections(97);
    const uint32_t headers_end = (uint32_t)get_from(built, SIZE_OF_HEADERS);

    set(VIRTUAL_ADDRESS(0), 0);
    set(VIRTUAL_SIZE(0), headers_end + 1);
    (void)opened();
    assert_translates(0, 0);
    assert_translates(headers_end - 1, headers_end - 1);
    assert_status(translate(headers_end), ZERO_FILL);
}

TEST(the_headers_of_a_te_image_hide_nothing_below_its_origin)
{
    build_efi();
    set(VIRTUAL_ADDRESS(0), TE_ORIGIN - 1);
    strip_to_te();
    (void)opened();
    assert_translates(TE_ORIGIN - 1, TEXT_AT - TE_ORIGIN);
    assert_translates(TE_ORIGIN, 0);
}

TEST(headers_that_are_one_byte_longer_than_their_table_keep_that_byte)
{
    build_windows();
    set(SIZE_OF_HEADERS, AT_SECTION(3) + 1);
    (void)opened();
    assert_translates(AT_SECTION(3), AT_SECTION(3));
}

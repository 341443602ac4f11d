#include "support/test.h"

static uint32_t count_findings(pegate_profile profile)
{
    pegate_finding_iter iter;
    pegate_finding finding;
    uint32_t count = 0;

    pegate_finding_begin(&iter, opened(), profile);
    while (pegate_finding_next(&iter, &finding) == PEGATE_OK)
        count++;
    assert_status(pegate_finding_next(&iter, &finding), END);
    return count;
}

TEST(the_valid_images_have_no_finding)
{
    build_efi();
    assert_int_equal(count_findings(PEGATE_PROFILE_SPEC), 0);
    assert_int_equal(count_findings(PEGATE_PROFILE_UEFI_NX), 0);
    assert_int_equal(pegate_default_profile(&image), PEGATE_PROFILE_UEFI);
    build_pe32();
    assert_int_equal(count_findings(PEGATE_PROFILE_SPEC), 0);
    assert_int_equal(count_findings(PEGATE_PROFILE_WINDOWS), 0);
    assert_int_equal(pegate_default_profile(&image), PEGATE_PROFILE_WINDOWS);
}

TEST(every_finding_is_reported_once)
{
    build_efi();
    set(WIN32_VERSION_VALUE, 1);
    set(LOADER_FLAGS, 1);
    set(DIRECTORY_RVA(7), 1);
    set(RAW_SIZE(0), 0x100);
    set(RAW_SIZE(2), 0x100);
    assert_int_equal(count_findings(PEGATE_PROFILE_SPEC), 5);
}

TEST(a_finding_has_the_section_and_both_values)
{
    pegate_finding finding;

    build_efi();
    set(VIRTUAL_ADDRESS(1), TEXT_RVA);
    assert_status(pegate_check(opened(), PEGATE_PROFILE_UEFI, &finding), ERR_REJECTED);
    assert_int_equal(finding.rule, PEGATE_RULE_SECTION_OVERLAP);
    assert_int_equal(finding.section, 1);
    assert_int_equal(finding.found, TEXT_RVA);
    assert_int_equal(finding.wanted, TEXT_RVA + 0x100);
    assert_status(pegate_check(&image, PEGATE_PROFILE_UEFI, NULL), ERR_REJECTED);
}

TEST(the_longest_section_table_is_checked)
{
    build_many_sections(65535);
    assert_int_equal(count_findings(PEGATE_PROFILE_WINDOWS), 1); /* section-count */
}

TEST(an_unknown_profile_or_rule_is_refused)
{
    build_efi();
    assert_status(pegate_check(opened(), (pegate_profile)PROFILES, NULL), ERR_ARGUMENT);
    assert_status(pegate_check(opened(), (pegate_profile)32, NULL), ERR_ARGUMENT);
    assert_int_equal(pegate_rule_severity(PEGATE_RULE_SECTION_OVERLAP, (pegate_profile)PROFILES),
                     PEGATE_SEVERITY_OFF);
    uint32_t count = 0;
    while (pegate_name(PEGATE_NAMES_RULE, count) != NULL)
        count++;
    assert_int_equal(pegate_rule_severity((pegate_rule)count, PEGATE_PROFILE_SPEC),
                     PEGATE_SEVERITY_OFF);
}

TEST(the_last_step_runs_once)
{
    build_windows();
    set(CHECK_SUM, 1);
    assert_int_equal(count_findings(PEGATE_PROFILE_WINDOWS), 1);
}

TEST(unsigned_loaded_bytes_are_reported_once_wherever_they_start)
{
    for (uint32_t early = 0; early <= 1; early++) {
        build_signed();
        set(SUBSYSTEM, 3);
        for (uint32_t i = 0; i < 3; i++)
            set(RAW_SIZE(i), 0x100);
        set(RAW_POINTER(1), DATA_AT + early);
        set(RAW_POINTER(2), RELOC_AT + 1);
        assert_int_equal(count_of_rule(PEGATE_PROFILE_WINDOWS, PEGATE_RULE_UNSIGNED_LOADED_BYTES),
                         1);
    }
}

/* Adds a PKCS #7 entry that holds `start`, and then ones up to `size` bytes. */
static void add_signature(const char *start, size_t start_size, uint32_t size)
{
    const size_t at = built_size;

    resize(at + (8 + size + 7) / 8 * 8);
    set(U64(at), 0x0002020000000008 + size);
    memset(&built[at + 8], 1, size);
    set_bytes(at + 8, start, start_size);
    set_directory(4, FILE_SIZE, (uint32_t)built_size - FILE_SIZE);
}

TEST(a_signature_ends_where_its_der_length_says)
{
    /* DER has no indefinite length, and no file needs five bytes for one: there the value ends. */
    static const struct {
        const char *start;
        uint32_t start_size, size;
    } rows[] = { { "\x30\x7f", 2, 2 + 0x7f },
                 { "\x30\x81\x80", 3, 3 + 0x80 },
                 { "\x30\x84\0\0\0\5", 6, 6 + 5 },
                 { "\x30\x80", 2, 2 },
                 { "\x30\x85\0\0\0\0", 6, 6 } };

    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        for (uint32_t extra = 0; extra <= 1; extra++) {
            build_efi();
            add_signature(rows[i].start, rows[i].start_size, rows[i].size + extra);
            assert_int_equal(
                count_of_rule(PEGATE_PROFILE_WINDOWS, PEGATE_RULE_CERTIFICATE_EXTRA_BYTES), extra);
        }
    }
}

TEST(extra_bytes_are_reported_for_the_first_signature_only)
{
    build_efi();
    add_signature("\x30\1", 2, 4);
    add_signature("\x30\1", 2, 4);
    assert_int_equal(count_of_rule(PEGATE_PROFILE_WINDOWS, PEGATE_RULE_CERTIFICATE_EXTRA_BYTES), 1);
}

TEST(image_base_may_share_no_byte_with_e_lfanew)
{
    for (uint32_t at = 2; at < 32; at++) {
        for (uint32_t width = 4; width <= 8; width += 4) {
            const uint32_t base_end = at + 24 + 32;

            build_zeros(0x200);
            set_bare_headers(at, width == 8 ? 0x20b : 0x10b);
            assert_int_equal(
                count_of_rule(PEGATE_PROFILE_WINDOWS, PEGATE_RULE_IMAGE_BASE_OVER_LFANEW),
                base_end > 60 && base_end - width < 64);
        }
    }
}

TEST(a_format_that_does_not_exist_breaks_no_rule)
{
    build_efi();
    (void)opened();
    image.format = (pegate_format)(PEGATE_FORMAT_ARCHIVE + 1);
    assert_ok(pegate_check(&image, PEGATE_PROFILE_UEFI, NULL));
}

TEST(a_driver_whose_header_ends_before_its_checksum_has_none_to_get_wrong)
{
    pegate_finding_iter iter;
    pegate_finding finding;

    build_windows();
    set(SIZE_OF_OPTIONAL_HEADER, 64);
    (void)opened();
    image.subsystem = PEGATE_SUBSYSTEM_NATIVE;
    pegate_finding_begin(&iter, &image, PEGATE_PROFILE_SPEC);
    while (pegate_finding_next(&iter, &finding) == PEGATE_OK)
        assert_int_not_equal(finding.rule, PEGATE_RULE_DRIVER_CHECKSUM);
    assert_stopped(iter, END, 0);
}

static uint32_t findings_of(pegate_profile profile, pegate_rule rule)
{
    pegate_finding_iter iter;
    pegate_finding finding;
    uint32_t count = 0;

    pegate_finding_begin(&iter, opened(), profile);
    while (pegate_finding_next(&iter, &finding) == PEGATE_OK)
        count += finding.rule == rule;
    return count;
}

TEST(a_warning_on_a_table_comes_once)
{
    build_windows();
    set_directory(10, 0x9000, 64);
    assert_int_equal(findings_of(PEGATE_PROFILE_WINDOWS, PEGATE_RULE_TABLE_UNREADABLE), 1);
}

TEST(an_empty_section_inside_a_later_one_is_no_overlap)
{
    build_efi();
    set(VIRTUAL_SIZE(1), 0);
    set(RAW_SIZE(1), 0);
    set(VIRTUAL_ADDRESS(1), RELOC_RVA + 8);
    assert_int_equal(findings_of(PEGATE_PROFILE_UEFI, PEGATE_RULE_SECTION_OVERLAP), 0);
}

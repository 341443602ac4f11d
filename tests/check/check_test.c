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
    assert_status(pegate_check(opened(), (pegate_profile)4, NULL), ERR_ARGUMENT);
    assert_int_equal(pegate_rule_severity(PEGATE_RULE_SECTION_OVERLAP, (pegate_profile)16),
                     PEGATE_SEVERITY_OFF);
    uint32_t count = 0;
    while (pegate_name(PEGATE_NAMES_RULE, count) != NULL)
        count++;
    assert_int_equal(pegate_rule_severity((pegate_rule)count, PEGATE_PROFILE_SPEC),
                     PEGATE_SEVERITY_OFF);
}

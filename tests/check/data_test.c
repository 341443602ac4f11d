#include "support/test.h"

static pegate_finding finding;

TEST(a_file_that_is_only_read_needs_no_entry_point_alignment_or_relocations)
{
    static const uint64_t changes[][2] = { { ENTRY_POINT, 0 },
                                           { ENTRY_POINT, IMAGE_SIZE },
                                           { SECTION_ALIGNMENT, 0 },
                                           { VIRTUAL_ADDRESS(1), TEXT_RVA },
                                           { DIRECTORY_SIZE(5), 0x10000 } };

    for (size_t i = 0; i < COUNT_OF(changes); i++) {
        build_signed();
        set((field)changes[i][0], changes[i][1]);
        assert_status(pegate_check(opened(), PEGATE_PROFILE_UEFI, NULL), ERR_REJECTED);
        assert_ok(pegate_check_data(&image, NULL));
    }
}

TEST(its_headers_sections_and_signature_must_lie_where_they_should)
{
    static const uint64_t changes[][3] = {
        { NUMBER_OF_RVA_AND_SIZES, 17, PEGATE_RULE_DIRECTORY_COUNT_FIT },
        { SIZE_OF_HEADERS, AT_SECTION(3) - 1, PEGATE_RULE_HEADERS_SIZE_TABLE },
        { RAW_POINTER(0), TEXT_AT - 1, PEGATE_RULE_RAW_DATA_IN_HEADERS },
        { RAW_SIZE(2), 0x1000, PEGATE_RULE_RAW_DATA_TRUNCATED },
        { RAW_POINTER(1), TEXT_AT, PEGATE_RULE_DIGEST_UNDEFINED },
        { DIRECTORY_SIZE(4), 16, PEGATE_RULE_CERTIFICATE_TABLE_NOT_LAST },
    };

    for (size_t i = 0; i < COUNT_OF(changes); i++) {
        build_signed();
        set((field)changes[i][0], changes[i][1]);
        assert_status(pegate_check_data(opened(), &finding), ERR_REJECTED);
        assert_int_equal(finding.rule, changes[i][2]);
    }
}

TEST(no_header_is_judged_as_a_section_past_the_last)
{
    build_efi();
    set(RAW_SIZE(3), UINT32_MAX);
    assert_ok(pegate_check_data(opened(), NULL));
}

TEST(only_a_pe_file_can_be_data)
{
    build_efi();
    assert_ok(pegate_open_mapped(&image, built, built_size));
    assert_status(pegate_check_data(&image, NULL), ERR_MAPPED);
    strip_to_te();
    assert_status(pegate_check_data(opened(), NULL), ERR_FORMAT);
    build_zeros(64);
    assert_status(try_open(), ERR_NOT_PE);
    assert_status(pegate_check_data(&image, NULL), ERR_ARGUMENT);
}

/* What a caller may pass and no file can: an unknown rule, profile or format, or 4 GiB. */
#include "areas/areas.h"

static void check_unknown_numbers(const pegate_image *image)
{
    const pegate_rule rule = (pegate_rule)fuzz_choose(256);
    const pegate_profile unknown = (pegate_profile)(PROFILE_CHOICES + fuzz_choose(40));
    pegate_image unknown_format = *image;
    pegate_field field;
    bool applies = false;

    unknown_format.format = (pegate_format)(PEGATE_FORMAT_ARCHIVE + 1 + fuzz_choose(2));
    for (uint32_t profile = 0; profile < PROFILE_CHOICES; profile++)
        applies |= pegate_rule_severity(rule, (pegate_profile)profile) != PEGATE_SEVERITY_OFF;
    REQUIRE(applies == (pegate_name(PEGATE_NAMES_RULE, rule) != NULL));
    REQUIRE(pegate_rule_severity(rule, unknown) == PEGATE_SEVERITY_OFF);
    REQUIRE(pegate_field_read(&unknown_format, PEGATE_FIELD_MACHINE, &field) == PEGATE_ABSENT);
    REQUIRE(pegate_check(image, unknown, NULL) == PEGATE_ERR_ARGUMENT);
}

/* Each call reads at most the headers, which the input has whole. So it may claim a larger size. */
static void check_largest_size(const uint8_t *data, size_t claimed)
{
    const pegate_status expected = claimed == UINT32_MAX ? PEGATE_OK : PEGATE_ERR_TOO_LARGE;
    pegate_image image;
    pegate_signature_iter lists;
    pegate_sbat_iter rows;

    REQUIRE(pegate_open_image(&image, data, claimed) == expected);
    pegate_signature_begin(&lists, (pegate_bytes){ data, claimed });
    pegate_sbat_text_begin(&rows, (pegate_bytes){ data, claimed });
    REQUIRE(lists.walk.status == expected && rows.walk.status == expected);
}

void fuzz_arguments(const uint8_t *data, size_t size)
{
    pegate_image image;
    const bool opens = pegate_open_image(&image, data, size) == PEGATE_OK;

    check_unknown_numbers(&image);
    if (!opens || fuzz_input_changes())
        return;
    check_largest_size(data, UINT32_MAX);
    if (SIZE_MAX > UINT32_MAX)
        check_largest_size(data, (size_t)UINT32_MAX + 1);
}

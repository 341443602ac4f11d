/* Every finding under every profile, with its texts, and the checksum. */
#include "support/harness.h"

static void see_finding(const pegate_image *image, pegate_profile profile,
                        const pegate_finding *finding)
{
    char text[PEGATE_TEXT_SIZE];

    REQUIRE(finding->offset < image->bytes.size);
    REQUIRE(finding->section < image->section_count || finding->section == PEGATE_NO_SECTION);
    REQUIRE(finding->severity != PEGATE_SEVERITY_OFF &&
            finding->severity == pegate_rule_severity(finding->rule, profile));
    see(finding->rule ^ finding->offset ^ finding->found ^ finding->wanted);
    if (fuzz_choose(16) == 0) {
        pegate_finding_text(finding, text);
        see_bytes(text, strlen(text));
    }
}

static bool is_safety_rule(pegate_rule rule)
{
    for (uint32_t profile = PEGATE_PROFILE_SPEC; profile <= PEGATE_PROFILE_UEFI_NX; profile++)
        if (pegate_rule_severity(rule, (pegate_profile)profile) != PEGATE_SEVERITY_ERROR)
            return false;
    return true;
}

/* Returns how many findings make the image unsafe to map. */
static uint32_t see_profile(const pegate_image *image, pegate_profile profile)
{
    pegate_finding_iter iter;
    pegate_finding finding;
    pegate_finding verdict;
    const pegate_status status = pegate_check(image, profile, &verdict);
    uint32_t errors = 0;
    uint32_t unsafe = 0;

    pegate_finding_begin(&iter, image, profile);
    EACH (image, iter, pegate_finding_next, finding) {
        see_finding(image, profile, &finding);
        if (finding.severity == PEGATE_SEVERITY_ERROR && errors++ == 0)
            PROPERTY(status == PEGATE_ERR_REJECTED &&
                     memcmp(&finding, &verdict, sizeof finding) == 0);
        unsafe += is_safety_rule(finding.rule);
    }
    REQUIRE(iter.walk.status == PEGATE_END);
    PROPERTY((status == PEGATE_OK) == (errors == 0));
    return unsafe;
}

static void fuzz_check(const uint8_t *data, size_t size)
{
    pegate_image image;
    uint32_t checksum;

    if (!see_ok(pegate_open(&image, data, size)))
        return;
    const uint32_t unsafe = see_profile(&image, PEGATE_PROFILE_SPEC);
    for (uint32_t profile = PEGATE_PROFILE_WINDOWS; profile <= PEGATE_PROFILE_UEFI_NX; profile++)
        PROPERTY(see_profile(&image, (pegate_profile)profile) == unsafe);
    if (see_ok(pegate_checksum_compute(&image, &checksum)))
        see(checksum);
}

FUZZ_HARNESS(fuzz_check)

/* Every finding under every profile, with its texts, and the checksum. */
#include "areas/areas.h"
#include "compare/compare.h"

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
    for (uint32_t profile = 0; profile < PROFILE_CHOICES; profile++)
        if (pegate_rule_severity(rule, (pegate_profile)profile) != PEGATE_SEVERITY_ERROR)
            return false;
    return true;
}

typedef struct {
    uint32_t findings, errors;
    uint32_t unsafe; /* findings that make the image unsafe to map */
} finding_counts;

static finding_counts see_profile(const pegate_image *image, pegate_profile profile,
                                  uint16_t machine)
{
    pegate_finding_iter iter;
    pegate_finding finding;
    pegate_finding verdict;
    const pegate_status status = machine == 0 ? pegate_check(image, profile, &verdict)
                                              : pegate_check_for(image, profile, machine, &verdict);
    finding_counts counts = { 0, 0, 0 };

    pegate_finding_begin_for(&iter, image, profile, machine);
    EACH (image, iter, pegate_finding_next, finding) {
        see_finding(image, profile, &finding);
        if (finding.severity == PEGATE_SEVERITY_ERROR && counts.errors++ == 0)
            PROPERTY(status == PEGATE_ERR_REJECTED &&
                     memcmp(&finding, &verdict, sizeof finding) == 0);
        counts.findings++;
        counts.unsafe += is_safety_rule(finding.rule);
    }
    REQUIRE(iter.walk.status == PEGATE_END);
    PROPERTY((status == PEGATE_OK) == (counts.errors == 0));
    return counts;
}

void fuzz_check(const uint8_t *data, size_t size)
{
    pegate_image image;
    uint32_t checksum;

    compare(compare_rules, data, size);
    compare(compare_checksum, data, size);
    if (!see_ok(pegate_open(&image, data, size)))
        return;
    const uint16_t machine = fuzz_choose(4) == 0 ? PEGATE_MACHINE_THUMB : 0;
    const finding_counts uefi = see_profile(&image, PEGATE_PROFILE_UEFI, machine);
    /* A loader's profile reads any other as if it were for EFI, which may move its raw data. */
    const bool is_efi = pegate_default_profile(&image) == PEGATE_PROFILE_UEFI;

    for (uint32_t profile = 0; profile < PROFILE_CHOICES; profile++) {
        const finding_counts counts = see_profile(&image, (pegate_profile)profile, machine);
        const bool is_loader = profile >= PEGATE_PROFILE_EDK2;

        const bool is_repaired = profile == PEGATE_PROFILE_SHIM && image.section_alignment == 0;

        PROPERTY(counts.unsafe == uefi.unsafe || (is_loader && !is_efi) || is_repaired);
        PROPERTY(!is_loader || uefi.findings != 0 || counts.errors == 0);
    }
    if (see_ok(pegate_checksum_compute(&image, &checksum)))
        see(checksum);
}

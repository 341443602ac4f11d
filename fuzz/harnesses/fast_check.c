/* For volume, without the model: the core measures, opens and judges a file. */
#include "support/harness.h"

static void fuzz_fast_check(const uint8_t *data, size_t size)
{
    const pegate_profile profile = (pegate_profile)fuzz_choose(CORE_PROFILE_CHOICES);
    pegate_image image;
    pegate_finding finding;
    pegate_section section;
    pegate_bytes payload;
    uint64_t needed;

    see(pegate_measure(data, size, &needed));
    if (pegate_open_image(&image, data, size) != PEGATE_OK)
        return;
    if ((fuzz_choose(8) == 0 ? pegate_check_data(&image, &finding)
                             : pegate_check(&image, profile, &finding)) == PEGATE_ERR_REJECTED)
        REQUIRE(finding.offset < size);
    if (pegate_section_find(&image, ".data", &section) != PEGATE_OK)
        return;
    see_place(&image, section.name);
    if (pegate_section_payload_read(&image, section.index, &payload) == PEGATE_OK)
        see_place(&image, payload);
}

FUZZ_HARNESS(fuzz_fast_check)

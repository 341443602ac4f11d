/* The verdict: the first error that the steps find. */
#include "check/judge.h"

pegate_status pegate_check(const pegate_image *image, pegate_profile profile,
                           pegate_finding *finding)
{
    rule_judge judge = { .image = image,
                         .profile = (uint32_t)profile,
                         .threshold = PEGATE_SEVERITY_ERROR,
                         .section = PEGATE_NO_SECTION };
    const pegate_status status = judge_arguments(image, profile);

    if (status != PEGATE_OK)
        return status;
    pegate_judge_headers(&judge);
    /*@ loop assigns i, VERDICT(&judge); loop variant UINT32_MAX - i; */
    for (uint32_t i = 0; i < image->section_count; i++)
        pegate_judge_section(&judge, i);
    pegate_judge_contents(&judge);
    if (judge.finding.severity == PEGATE_SEVERITY_OFF)
        return PEGATE_OK;
    if (finding != NULL)
        *finding = judge.finding;
    return PEGATE_ERR_REJECTED;
}

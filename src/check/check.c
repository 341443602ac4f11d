/* The verdict: the first error that the steps find. */
#include "check/steps.h"

pegate_status pegate_check(const pegate_image *image, pegate_profile profile,
                           pegate_finding *finding)
{
    rule_judge judge = { .image = image,
                         .profile = (uint8_t)profile,
                         .threshold = PEGATE_SEVERITY_ERROR };
    const pegate_status status = judge_arguments(image, profile);
    const uint32_t steps = step_count(image);

    if (status != PEGATE_OK)
        return status;
    /*@ loop assigns step, VERDICT(&judge); loop variant steps - step; */
    for (uint32_t step = 0; step < steps && !judge_has_finding(&judge); step++)
        pegate_judge_step(&judge, step);
    if (!judge_has_finding(&judge))
        return PEGATE_OK;
    if (finding != NULL)
        *finding = judge.finding;
    return PEGATE_ERR_REJECTED;
}

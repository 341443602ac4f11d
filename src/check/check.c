/*
 * The verdict: the first error that the steps find. There is a function for each set of rules, so
 * that a linker can leave out the larger sets.
 */
#include "check/steps.h"

static rule_judge judge_of_errors(const pegate_image *image, pegate_profile profile,
                                  uint16_t machine)
{
    return (rule_judge){ .image = image,
                         .profile = (uint8_t)profile,
                         .machine = machine,
                         .threshold = PEGATE_SEVERITY_ERROR };
}

static bool has_step(const rule_judge *judge, uint32_t step)
{
    return step < step_count(judge->image) && !judge_has_finding(judge);
}

static pegate_status verdict_of(const rule_judge *judge, pegate_finding *finding)
{
    if (!judge_has_finding(judge))
        return PEGATE_OK;
    if (finding != NULL)
        *finding = judge->finding;
    return PEGATE_ERR_REJECTED;
}

pegate_status pegate_internal_check_uefi(const pegate_image *image, pegate_profile profile,
                                         pegate_finding *finding)
{
    const pegate_status status = judge_arguments(image, profile);
    rule_judge judge = judge_of_errors(image, profile, 0);

    if (status != PEGATE_OK)
        return status;
    /*@ loop assigns step, VERDICT(&judge); loop variant LARGEST_U32 - step; */
    for (uint32_t step = 0; has_step(&judge, step); step++)
        pegate_uefi_step(&judge, step);
    return verdict_of(&judge, finding);
}

pegate_status pegate_check_for(const pegate_image *image, pegate_profile profile, uint16_t machine,
                               pegate_finding *finding)
{
    const pegate_status status = judge_arguments(image, profile);
    const pegate_image reading = image_as_read_by(image, profile);
    rule_judge judge = judge_of_errors(&reading, profile, machine);

    if (status != PEGATE_OK)
        return status;
    /*@ loop assigns step, VERDICT(&judge); loop variant LARGEST_U32 - step; */
    for (uint32_t step = 0; has_step(&judge, step); step++)
        pegate_whole_step(&judge, step);
    return verdict_of(&judge, finding);
}

/* The parentheses keep the macro of the public header away. */
pegate_status(pegate_check)(const pegate_image *image, pegate_profile profile,
                            pegate_finding *finding)
{
    const pegate_status status = judge_arguments(image, profile);
    rule_judge judge = judge_of_errors(image, profile, 0);

    if (status != PEGATE_OK)
        return status;
    if (profile_is_loader(profile))
#ifdef PEGATE_SHARED_LIBRARY
        return pegate_check_for(image, profile, 0, finding);
#else
        return PEGATE_ERR_ARGUMENT;
#endif
    /*@ loop assigns step, VERDICT(&judge); loop variant LARGEST_U32 - step; */
    for (uint32_t step = 0; has_step(&judge, step); step++)
        pegate_general_step(&judge, step);
    return verdict_of(&judge, finding);
}

/* Checking and loading under any profile and for a named machine, and choosing a profile. */
#include "advise/steps.h"
#include "core/load/load.h"

pegate_status pegate_check_for(const pegate_image *image, pegate_profile profile, uint16_t machine,
                               pegate_finding *finding)
{
    const pegate_status status = check_arguments(image, profile, ALL_PROFILES);
    const pegate_image reading = image_as_read_by(image, profile);
    rule_judge judge = { .image = &reading,
                         .profile = profile,
                         .machine = machine,
                         .threshold = PEGATE_SEVERITY_ERROR };

    if (status != PEGATE_OK)
        return status;
    /*@ loop assigns step, VERDICT(&judge); loop variant LARGEST_U32 - step; */
    for (uint32_t step = 0; step < step_count(image) && !judge_has_finding(&judge); step++)
        pegate_whole_step(&judge, step);
    return verdict_of(&judge, finding);
}

pegate_status pegate_load_for(const pegate_image *image, pegate_profile profile, uint16_t machine,
                              void *buffer, size_t buffer_size, uint64_t load_address,
                              pegate_load_result *result)
{
    const pegate_image reading = image_as_read_by(image, profile);

    *result = (pegate_load_result){ .entry_address = 0 };
    const pegate_status verdict = pegate_check_for(image, profile, machine, &result->finding);
    return pegate_load_judged(&reading, verdict, (span_buffer){ buffer, buffer_size }, load_address,
                              result);
}

pegate_profile pegate_default_profile(const pegate_image *image)
{
    if (image_is_unlinked(image))
        return PEGATE_PROFILE_SPEC;
    return image_is_efi(image) || image->format == PEGATE_FORMAT_TE ? PEGATE_PROFILE_UEFI
                                                                    : PEGATE_PROFILE_WINDOWS;
}

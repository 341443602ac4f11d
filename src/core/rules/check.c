/* The verdict: the first error that the steps find. */
#include "core/rules/check.h"
#include "core/rules/subjects.h"

static void common_step(rule_judge *judge, uint32_t step)
{
    if (step == 0) {
        pegate_judge_headers(judge);
    } else if (step <= judge->image->section_count) {
        pegate_judge_section(judge, step - 1);
    } else {
        pegate_judge_entry_point(judge);
        pegate_judge_relocations(judge);
        pegate_judge_signature(judge);
    }
}

static void windows_and_spec_step(rule_judge *judge, uint32_t step)
{
    if (step == 0) {
        pegate_judge_reserved_directories(judge);
        pegate_judge_windows_headers(judge);
    } else if (step <= judge->image->section_count) {
        pegate_judge_raw_order(judge, step - 1);
        pegate_judge_windows_section(judge, step - 1);
    } else {
        pegate_judge_block_alignment(judge);
        pegate_judge_driver_checksum(judge);
    }
}

void pegate_core_step(rule_judge *judge, uint32_t step)
{
    common_step(judge, step);
    if (profile_in(judge->profile, UNDER_WINDOWS | UNDER_SPEC))
        windows_and_spec_step(judge, step);
}

pegate_status pegate_core_check(const pegate_image *image, pegate_profile profile,
                                pegate_finding *finding)
{
    const pegate_status status = check_arguments(image, profile, CORE_PROFILES);
    rule_judge judge = { .image = image, .profile = profile, .threshold = PEGATE_SEVERITY_ERROR };

    if (status != PEGATE_OK)
        return status;
    /*@ loop assigns step, VERDICT(&judge); loop variant LARGEST_U32 - step; */
    for (uint32_t step = 0; step < step_count(image) && !judge_has_finding(&judge); step++)
        pegate_core_step(&judge, step);
    return verdict_of(&judge, finding);
}

pegate_status pegate_check_data(const pegate_image *image, pegate_finding *finding)
{
    const pegate_status status = check_arguments(image, PEGATE_PROFILE_UEFI, CORE_PROFILES);
    rule_judge judge = { .image = image,
                         .profile = PEGATE_PROFILE_UEFI,
                         .threshold = PEGATE_SEVERITY_ERROR };

    if (status != PEGATE_OK)
        return status;
    if (!image_is_pe(image))
        return PEGATE_ERR_FORMAT;
    pegate_judge_headers_in_file(&judge);
    /*@ loop assigns i, VERDICT(&judge); loop variant LARGEST_U32 - i; */
    for (uint32_t i = 0; i < image->section_count; i++)
        pegate_judge_section_in_file(&judge, i);
    pegate_judge_signature(&judge);
    return verdict_of(&judge, finding);
}

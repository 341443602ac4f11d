/*
 * The order of judging. Step 0 is the headers, step i + 1 is section i, and the last step is what
 * they point to. The steps are numbered so that a tool can resume at one, to list every finding.
 */
#ifndef PEGATE_CORE_RULES_CHECK_H
#define PEGATE_CORE_RULES_CHECK_H

#include "core/rules/judge.h"

/* The profiles that the core can judge alone. A loader should name one of the first three. */
enum { CORE_PROFILES = UNDER_UEFI | UNDER_UEFI_NX | UNDER_WINDOWS | UNDER_SPEC };

static inline uint32_t step_count(const pegate_image *image)
{
    return image->section_count + 2;
}

/* PEGATE_OK if the image can be judged, and `profile` is one of `known`. */
static inline pegate_status check_arguments(const pegate_image *image, pegate_profile profile,
                                            uint32_t known)
{
    if (!profile_in(profile, known) || image->format == PEGATE_FORMAT_NONE)
        return PEGATE_ERR_ARGUMENT;
    return image_is_mapped(image) ? PEGATE_ERR_MAPPED : PEGATE_OK;
}

/* What a check returns once its steps are done. `finding` may be NULL. */
static inline pegate_status verdict_of(const rule_judge *judge, pegate_finding *finding)
{
    if (!judge_has_finding(judge))
        return PEGATE_OK;
    if (finding != NULL)
        *finding = judge->finding;
    return PEGATE_ERR_REJECTED;
}

void pegate_core_step(rule_judge *judge, uint32_t step);

/* pegate_check for CORE_PROFILES. Any other is PEGATE_ERR_ARGUMENT. */
pegate_status pegate_core_check(const pegate_image *image, pegate_profile profile,
                                pegate_finding *finding);

#endif

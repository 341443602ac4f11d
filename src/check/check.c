/* Runs the steps of a check in order. pegate_check is the same walk, for errors only. */
#include "check/judge.h"
#include "core/walk.h"

enum {
    FIRST_DIRECTORY_STEP = 1,
    FIRST_SECTION_STEP = FIRST_DIRECTORY_STEP + PEGATE_DIRECTORY_COUNT
};

/* The steps after the last section's. */
enum { STEP_ENTRY_POINT, STEP_RELOCATIONS, STEP_SIGNATURE, STEP_CHECKSUM, LATE_STEPS };

static void run_step(rule_judge *judge, uint32_t step)
{
    const uint64_t late = wide_add(FIRST_SECTION_STEP, judge->image->section_count);

    if (step < FIRST_DIRECTORY_STEP)
        pegate_judge_headers(judge);
    else if (step < FIRST_SECTION_STEP)
        pegate_judge_directory(judge, step - FIRST_DIRECTORY_STEP);
    else if (step < late)
        pegate_judge_section(judge, step - FIRST_SECTION_STEP);
    else if (step == late + STEP_ENTRY_POINT)
        pegate_judge_entry_point(judge);
    else if (step == late + STEP_RELOCATIONS)
        pegate_judge_relocations(judge);
    else if (step == late + STEP_SIGNATURE)
        pegate_judge_signature(judge);
    else
        pegate_judge_checksum(judge);
}

void pegate_finding_begin(pegate_finding_iter *iter, const pegate_image *image,
                          pegate_profile profile)
{
    walk_start(&iter->walk, image);
    iter->internal.profile = (uint32_t)profile;
    iter->internal.threshold = PEGATE_SEVERITY_WARNING;
    iter->internal.reported = 0;
    if ((uint32_t)profile > PEGATE_PROFILE_UEFI_NX || image->format == PEGATE_FORMAT_NONE)
        walk_stop(&iter->walk, PEGATE_ERR_ARGUMENT, 0);
    if (image_is_mapped(image))
        walk_stop(&iter->walk, PEGATE_ERR_MAPPED, 0);
}

static void copy_finding(pegate_finding *to, const pegate_finding *from)
{
    *to = *from;
}

pegate_status pegate_finding_next(pegate_finding_iter *iter, pegate_finding *finding)
{
    pegate_walk *walk = &iter->walk;
    const pegate_image *image = walk->internal.image;
    const uint32_t steps =
        (uint32_t)wide_add(FIRST_SECTION_STEP + LATE_STEPS, image->section_count);

    /*@ loop assigns walk->internal.position, iter->internal.reported;
        loop variant steps - walk->internal.position; */
    for (; walk_ok(walk) && walk->internal.position < steps; walk->internal.position++) {
        rule_judge judge = { .image = image,
                             .profile = iter->internal.profile,
                             .threshold = iter->internal.threshold,
                             .section = PEGATE_NO_SECTION,
                             .skip = iter->internal.reported };

        run_step(&judge, walk->internal.position);
        if (judge.finding.severity != PEGATE_SEVERITY_OFF) {
            iter->internal.reported++;
            copy_finding(finding, &judge.finding);
            return PEGATE_OK;
        }
        iter->internal.reported = 0;
    }
    return walk_end(walk);
}

pegate_status pegate_check(const pegate_image *image, pegate_profile profile,
                           pegate_finding *finding)
{
    pegate_finding_iter iter;
    pegate_finding unwanted;

    pegate_finding_begin(&iter, image, profile);
    iter.internal.threshold = PEGATE_SEVERITY_ERROR;
    const pegate_status status = pegate_finding_next(&iter, finding != NULL ? finding : &unwanted);
    if (status == PEGATE_OK)
        return PEGATE_ERR_REJECTED;
    return status == PEGATE_END ? PEGATE_OK : status;
}

pegate_profile pegate_default_profile(const pegate_image *image)
{
    if (image_is_unlinked(image))
        return PEGATE_PROFILE_SPEC;
    return image_is_efi(image) || image->format == PEGATE_FORMAT_TE ? PEGATE_PROFILE_UEFI
                                                                    : PEGATE_PROFILE_WINDOWS;
}

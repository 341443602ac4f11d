/*
 * Every finding: the steps of pegate_check, each followed by its warnings. Running a step again for
 * its next finding is what lets the iterator do without storage.
 */
#include "check/steps.h"
#include "core/walk.h"

void pegate_finding_begin(pegate_finding_iter *iter, const pegate_image *image,
                          pegate_profile profile)
{
    pegate_walk_start(&iter->walk, image);
    iter->internal.profile = (uint32_t)profile;
    iter->internal.reported = 0;
    iter->walk.status = judge_arguments(image, profile);
}

pegate_status pegate_finding_next(pegate_finding_iter *iter, pegate_finding *finding)
{
    pegate_walk *walk = &iter->walk;
    const pegate_image *image = walk->internal.image;
    const uint32_t steps = step_count(image);

    /*@ loop assigns walk->internal.position, iter->internal.reported;
        loop variant steps - walk->internal.position; */
    for (; walk_ok(walk) && walk->internal.position < steps; walk->internal.position++) {
        rule_judge judge = { .image = image,
                             .profile = iter->internal.profile,
                             .threshold = PEGATE_SEVERITY_WARNING,
                             .skip = iter->internal.reported };

        pegate_judge_step(&judge, walk->internal.position);
        pegate_advise_step(&judge, walk->internal.position);
        if (judge_has_finding(&judge)) {
            iter->internal.reported++;
            *finding = judge.finding;
            return PEGATE_OK;
        }
        iter->internal.reported = 0;
    }
    return walk_end(walk);
}

/*
 * Every finding: the steps of pegate_check, each followed by its warnings, and then one for each
 * table. Running a step again for its next finding is what lets the iterator do without storage.
 */
#include "advise/steps.h"
#include "advise/tables/tables.h"
#include "core/image/walk.h"

void pegate_finding_begin_for(pegate_finding_iter *iter, const pegate_image *image,
                              pegate_profile profile, uint16_t machine)
{
    pegate_walk_start(&iter->walk, image);
    iter->internal.profile = (uint32_t)profile;
    iter->internal.machine = machine;
    iter->internal.reported = 0;
    iter->walk.status = check_arguments(image, profile, ALL_PROFILES);
}

void pegate_finding_begin(pegate_finding_iter *iter, const pegate_image *image,
                          pegate_profile profile)
{
    pegate_finding_begin_for(iter, image, profile, 0);
}

/* The next finding of the iterator's step. Its severity is off if all have been reported. */
static pegate_finding next_in_step(const pegate_finding_iter *iter)
{
    const uint32_t step = iter->walk.internal.position;
    const pegate_image reading =
        image_as_read_by(iter->walk.internal.image, (pegate_profile)iter->internal.profile);
    rule_judge judge = { .image = &reading,
                         .machine = (uint16_t)iter->internal.machine,
                         .profile = (pegate_profile)iter->internal.profile,
                         .threshold = PEGATE_SEVERITY_WARNING,
                         .skip = iter->internal.reported };

    if (step < step_count(&reading))
        pegate_whole_step(&judge, step);
    else
        pegate_table_step(&judge, step - step_count(&reading));
    return judge.finding;
}

pegate_status pegate_finding_next(pegate_finding_iter *iter, pegate_finding *finding)
{
    pegate_walk *walk = &iter->walk;
    const uint32_t steps = step_count(walk->internal.image) + TABLE_STEPS;

    /*@ loop assigns walk->internal.position, iter->internal.reported;
        loop variant steps - walk->internal.position; */
    for (; walk_ok(walk) && walk->internal.position < steps; walk->internal.position++) {
        const pegate_finding found = next_in_step(iter);

        if (found.severity != PEGATE_SEVERITY_OFF) {
            iter->internal.reported++;
            *finding = found;
            return PEGATE_OK;
        }
        iter->internal.reported = 0;
    }
    return walk_end(walk);
}

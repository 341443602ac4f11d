/* The steps of core/rules/check.h, with every rule that the core leaves out. */
#ifndef PEGATE_ADVISE_STEPS_H
#define PEGATE_ADVISE_STEPS_H

#include "core/rules/check.h"

/* The profiles that predict a loader which does not run on pegate. */
enum { PREDICTING_PROFILES = UNDER_EDK2 | UNDER_SHIM | UNDER_U_BOOT };
enum { ALL_PROFILES = CORE_PROFILES | PREDICTING_PROFILES };

/* The image as the profile reads it. Firmware rounds no raw pointer, whatever the subsystem. */
static inline pegate_image image_as_read_by(const pegate_image *image, pegate_profile profile)
{
    pegate_image reading = *image;

    if (profile_in(profile, PREDICTING_PROFILES))
        reading.internal.flags &= ~(uint32_t)IMAGE_ROUNDS;
    return reading;
}

/* The core's step, then the format's warnings and the rules of each loader. */
void pegate_whole_step(rule_judge *judge, uint32_t step);

#endif

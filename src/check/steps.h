/*
 * The order of judging. Step 0 is the headers, step i + 1 is section i, and the last step is what
 * they point to.
 */
#ifndef PEGATE_CHECK_STEPS_H
#define PEGATE_CHECK_STEPS_H

#include "rules/judge.h"

static inline uint32_t step_count(const pegate_image *image)
{
    return image->section_count + 2;
}

/* Each of these does what the one before does, and more. */

/* The subjects in which the UEFI profiles have errors. */
void pegate_uefi_step(rule_judge *judge, uint32_t step);

/* Those in which only the format and Windows have. */
void pegate_general_step(rule_judge *judge, uint32_t step);

/* The rules that only warn, and those of the firmware loaders. */
void pegate_whole_step(rule_judge *judge, uint32_t step);

#endif

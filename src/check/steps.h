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

/* The rules of a step that the verdict depends on, and those that only warn. */
void pegate_judge_step(rule_judge *judge, uint32_t step);
void pegate_advise_step(rule_judge *judge, uint32_t step);

#endif

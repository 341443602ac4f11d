/*
 * How rules are applied. The other files of this folder state what they expect of a file, rule by
 * rule, and the judge keeps one finding: the first that counts, after those that it was to skip.
 * A rule counts if its row applies to the file's format and is severe enough in the profile.
 */
#ifndef PEGATE_RULES_JUDGE_H
#define PEGATE_RULES_JUDGE_H

#include "rules/rule.h"

typedef struct {
    const pegate_image *image;
    uint8_t profile;
    uint16_t machine;   /* that is to run the image, or 0 */
    uint32_t threshold; /* the least severity that counts; an error is above a warning */
    uint32_t record;    /* the file offset of what is being judged; 0, the DOS header, at first */
    uint32_t section;   /* the section being judged, or PEGATE_NO_SECTION */
    uint32_t skip;      /* findings to pass over before keeping one */
    pegate_finding finding; /* the one kept; its severity is off until then */
} rule_judge;

/* PEGATE_OK if there is anything to judge. */
static inline pegate_status judge_arguments(const pegate_image *image, pegate_profile profile)
{
    if ((uint32_t)profile >= PROFILE_COUNT || image->format == PEGATE_FORMAT_NONE)
        return PEGATE_ERR_ARGUMENT;
    return image_is_mapped(image) ? PEGATE_ERR_MAPPED : PEGATE_OK;
}

static inline bool judge_has_finding(const rule_judge *judge)
{
    return judge->finding.severity != PEGATE_SEVERITY_OFF;
}

/* The findings that follow concern section `index`. */
static inline void judge_enter_section(rule_judge *judge, uint32_t index)
{
    judge->record = section_header_offset(judge->image, index);
    judge->section = index;
}

/* Whether breaking `rule` would count. Ask before work that only this rule needs. */
bool pegate_judge_minds(const rule_judge *judge, const rule_row *rule);

/* Says that `rule` is broken. `wanted` is for the finding's text: 0 if that needs no value. */
void pegate_report(rule_judge *judge, const rule_row *rule, uint64_t found, uint64_t wanted);

/* The same for a RECORD rule, whose record becomes the 32-bit field at `offset` in the file. */
void pegate_report_field(rule_judge *judge, const rule_row *rule, uint32_t offset);

/* Each of these reports `rule` unless `found` is as its name says. */
void pegate_expect_equal(rule_judge *judge, const rule_row *rule, uint64_t found, uint64_t wanted);
void pegate_expect_at_least(rule_judge *judge, const rule_row *rule, uint64_t found,
                            uint64_t least);
void pegate_expect_at_most(rule_judge *judge, const rule_row *rule, uint64_t found, uint64_t most);
void pegate_expect_set(rule_judge *judge, const rule_row *rule, uint32_t found, uint32_t bits);
void pegate_expect_clear(rule_judge *judge, const rule_row *rule, uint32_t found, uint32_t bits);
void pegate_expect_power_of_two(rule_judge *judge, const rule_row *rule, uint32_t found);

/* Any value passes for an alignment that is no power of two, which breaks a rule of its own. */
void pegate_expect_aligned(rule_judge *judge, const rule_row *rule, uint64_t found,
                           uint32_t alignment);

#endif

/*
 * How rules are applied. A step states what it expects, rule by rule, and the judge keeps one of
 * the broken ones. The steps here apply every rule that some profile counts as an error. The rules
 * that only ever warn are in src/findings, which a loader does not link.
 */
#ifndef PEGATE_CHECK_JUDGE_H
#define PEGATE_CHECK_JUDGE_H

#include "check/rows.h"
#include "core/part.h"

typedef struct {
    const pegate_image *image;
    uint32_t profile;
    uint32_t threshold;     /* the least severity that counts */
    uint32_t record;        /* the file offset that a rule's AT(n) counts from */
    uint32_t section;       /* for findings: the section being judged, or PEGATE_NO_SECTION */
    uint32_t skip;          /* findings to pass over before keeping one */
    pegate_finding finding; /* the one kept; its severity is off until then */
} rule_judge;

/* PEGATE_OK if there is anything to judge. */
static inline pegate_status judge_arguments(const pegate_image *image, pegate_profile profile)
{
    if ((uint32_t)profile > PEGATE_PROFILE_UEFI_NX || image->format == PEGATE_FORMAT_NONE)
        return PEGATE_ERR_ARGUMENT;
    return image_is_mapped(image) ? PEGATE_ERR_MAPPED : PEGATE_OK;
}

/* Whether breaking a rule would count. Steps ask before work that only this rule needs. */
bool pegate_judge_minds(const rule_judge *judge, uint32_t row);

/* Compares `found` with `wanted`, by the relation in the rule's row. */
void pegate_judge_expect(rule_judge *judge, uint32_t row, uint64_t found, uint64_t wanted);

/* Reports a rule at the 32-bit field at `offset` in the file. */
void pegate_judge_blame(rule_judge *judge, uint32_t row, uint32_t offset);

#define EXPECT(judge, rule, found, wanted) pegate_judge_expect(judge, ROW_OF_##rule, found, wanted)
/* For a rule whose relation is NEVER, and whose text needs no wanted value. */
#define REPORT(judge, rule, found) EXPECT(judge, rule, found, 0)

/* The findings that follow concern section `index`. */
static inline void judge_enter_section(rule_judge *judge, uint32_t index)
{
    judge->record = section_header_offset(judge->image, index);
    judge->section = index;
}

/* The steps, in order: the headers, each section, and what they point to. */
void pegate_judge_headers(rule_judge *judge);
void pegate_judge_section(rule_judge *judge, uint32_t index);
void pegate_judge_contents(rule_judge *judge);

/* A part of the last step. */
void pegate_judge_signature(rule_judge *judge);

#endif

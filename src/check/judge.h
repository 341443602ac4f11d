/*
 * How rules are applied. Checking proceeds in steps: the headers, each directory entry, each
 * section, then what needs the whole file. A step states what it expects, rule by rule, and the
 * judge keeps one of the broken ones. Running a step again for its next finding is what lets the
 * iterator do without storage.
 */
#ifndef PEGATE_CHECK_JUDGE_H
#define PEGATE_CHECK_JUDGE_H

#include "core/part.h"

#include <pegate/check.h>

typedef struct {
    const pegate_image *image;
    uint32_t profile;
    uint32_t threshold;     /* the least severity that counts */
    uint32_t record;        /* the file offset that a rule's AT(n) counts from */
    uint32_t section;       /* for findings: the section being judged, or PEGATE_NO_SECTION */
    uint32_t skip;          /* findings to pass over before keeping one */
    pegate_finding finding; /* the one kept; its severity is off until then */
} rule_judge;

/* Whether breaking `rule` would count. Steps ask before work that only this rule needs. */
bool pegate_judge_minds(const rule_judge *judge, pegate_rule rule);

/* Compares `found` with `wanted`, by the relation in the rule's row. */
void pegate_judge_expect(rule_judge *judge, pegate_rule rule, uint64_t found, uint64_t wanted);

#define EXPECT(judge, rule, found, wanted)                                                         \
    pegate_judge_expect(judge, PEGATE_RULE_##rule, found, wanted)
/* For a rule whose relation is NEVER: the step has made the comparison. */
#define REPORT(judge, rule, found) EXPECT(judge, rule, found, 0)

static inline uint32_t page_size(const pegate_image *image)
{
    const bool large = image->machine == PEGATE_MACHINE_IA64 ||
                       image->machine == PEGATE_MACHINE_ALPHA ||
                       image->machine == PEGATE_MACHINE_ALPHA64;
    return large ? 2 * SMALLEST_PAGE : SMALLEST_PAGE;
}

/* The steps. */
void pegate_judge_headers(rule_judge *judge);
void pegate_judge_directory(rule_judge *judge, uint32_t index);
void pegate_judge_section(rule_judge *judge, uint32_t index);
void pegate_judge_entry_point(rule_judge *judge);
void pegate_judge_relocations(rule_judge *judge);
void pegate_judge_signature(rule_judge *judge);
void pegate_judge_checksum(rule_judge *judge);

#endif

/*
 * How rules are applied. A rule is a row of rules.def and a condition. The other files of this
 * folder state the conditions, and the judge keeps the first finding that counts. A finding counts
 * if its row applies to the file's format and is severe enough in the profile, so a condition need
 * not ask about either.
 */
#ifndef PEGATE_CORE_RULES_JUDGE_H
#define PEGATE_CORE_RULES_JUDGE_H

#include "core/image/fields.h"
#include "core/image/part.h"

#include <pegate/check.h>

/* The numbers of pegate_rule, under shorter names. */
typedef enum {
#define PEGATE_RULE(name, ...) RULE_##name,
#include <pegate/rules.def>
#undef PEGATE_RULE
    RULE_COUNT
} rule_id;

enum {
#define PEGATE_PROFILE(name, id) COUNTED_PROFILE_##name,
#include <pegate/profiles.def>
#undef PEGATE_PROFILE
    PROFILE_COUNT
};

/* A set of profiles has one of these bits for each. */
enum {
#define PEGATE_PROFILE(name, id) UNDER_##name = 1 << PEGATE_PROFILE_##name,
#include <pegate/profiles.def>
#undef PEGATE_PROFILE
};

static inline bool profile_in(pegate_profile profile, uint32_t profiles)
{
    return (uint32_t)profile < PROFILE_COUNT && (profiles >> (uint32_t)profile & 1) != 0;
}

/* Only `skip` and `finding` change while a file is judged. */
typedef struct {
    const pegate_image *image;
    pegate_profile profile;
    uint16_t machine;          /* that is to run the image, or 0; no rule of the core asks */
    pegate_severity threshold; /* the least severity that counts; an error is above a warning */
    uint32_t skip;             /* findings to pass over before keeping one; 0 for a verdict */
    pegate_finding finding;    /* the one kept; its severity is off until then */
} rule_judge;

static inline bool judge_has_finding(const rule_judge *judge)
{
    return judge->finding.severity != PEGATE_SEVERITY_OFF;
}

/* What a condition is about. The rule's row then says which field of it is at fault. */
typedef struct {
    uint32_t record;  /* the file offset of a section header, a directory entry or the like */
    uint32_t section; /* the section concerned, or PEGATE_NO_SECTION */
} rule_place;

static inline rule_place record_at(uint32_t offset)
{
    return (rule_place){ offset, PEGATE_NO_SECTION };
}

static inline rule_place section_at(const pegate_image *image, uint32_t index)
{
    return (rule_place){ section_header_offset(image, index), index };
}

#define HEADERS record_at(0)

/* Whether breaking `rule` would count. This only spares work that no other rule needs. */
bool pegate_judge_minds(const rule_judge *judge, rule_id rule);

/* Says that `rule` is broken. `wanted` is for the finding's text: 0 if that needs no value. */
void pegate_report(rule_judge *judge, rule_place place, rule_id rule, uint64_t found,
                   uint64_t wanted);

/* The same, where the fault is the 32-bit field at `offset` in the file. */
void pegate_report_field(rule_judge *judge, rule_id rule, uint32_t offset);

/* Each of these reports `rule` unless `found` is as its name says. */
void pegate_expect_equal(rule_judge *judge, rule_place place, rule_id rule, uint64_t found,
                         uint64_t wanted);
void pegate_expect_at_least(rule_judge *judge, rule_place place, rule_id rule, uint64_t found,
                            uint64_t least);
void pegate_expect_at_most(rule_judge *judge, rule_place place, rule_id rule, uint64_t found,
                           uint64_t most);
void pegate_expect_set(rule_judge *judge, rule_place place, rule_id rule, uint32_t found,
                       uint32_t bits);
void pegate_expect_clear(rule_judge *judge, rule_place place, rule_id rule, uint32_t found,
                         uint32_t bits);
void pegate_expect_power_of_two(rule_judge *judge, rule_place place, rule_id rule, uint32_t found);

/* Any value passes for an alignment that is no power of two, which breaks a rule of its own. */
void pegate_expect_aligned(rule_judge *judge, rule_place place, rule_id rule, uint64_t found,
                           uint32_t alignment);

#endif

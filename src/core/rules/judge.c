#include "core/rules/judge.h"

typedef struct {
    uint8_t severity[PROFILE_COUNT];
    uint8_t formats; /* IN_ bits */
    bool in_record;
    uint8_t field; /* at fault: an offset in the record, or else a pegate_field_id */
} rule_row;

/* These spell out the columns of rules.def. */
#define O PEGATE_SEVERITY_OFF
#define W PEGATE_SEVERITY_WARNING
#define E PEGATE_SEVERITY_ERROR
#define FIELD(name) .in_record = false, .field = PEGATE_FIELD_##name
#define AT(name) .in_record = true, .field = name##_AT
#define RECORD .in_record = true, .field = 0

static const rule_row rule_rows[RULE_COUNT] = {
#define PEGATE_RULE(name, id, applies_to, at_fault, ...)                                           \
    { .severity = { __VA_ARGS__ }, .formats = IN_##applies_to, at_fault },
#include <pegate/rules.def>
#undef PEGATE_RULE
};

#define PEGATE_RULE(name, id, applies_to, at_fault, ...)                                           \
    _Static_assert(sizeof((uint8_t[]){ __VA_ARGS__ }) == PROFILE_COUNT,                            \
                   id " needs a severity for each profile");
#include <pegate/rules.def>
#undef PEGATE_RULE

pegate_severity pegate_rule_severity(pegate_rule rule, pegate_profile profile)
{
    if ((uint32_t)rule >= RULE_COUNT || (uint32_t)profile >= PROFILE_COUNT)
        return PEGATE_SEVERITY_OFF;
    return (pegate_severity)rule_rows[rule].severity[profile];
}

bool pegate_judge_minds(const rule_judge *judge, rule_id rule)
{
    const pegate_severity severity = pegate_rule_severity((pegate_rule)rule, judge->profile);

    return severity != PEGATE_SEVERITY_OFF && severity >= judge->threshold &&
           pegate_format_in(judge->image, rule_rows[rule].formats) && !judge_has_finding(judge);
}

/* A field that the file lacks is blamed on the header that lacks it. */
static uint32_t offset_at_fault(const pegate_image *image, rule_place place, rule_row row)
{
    if (row.in_record)
        return place.record + row.field;
    const pegate_field field = pegate_field_or_zero(image, (pegate_field_id)row.field);
    return field.size != 0 ? field.offset : image->internal.header;
}

void pegate_report(rule_judge *judge, rule_place place, rule_id rule, uint64_t found,
                   uint64_t wanted)
{
    if (!pegate_judge_minds(judge, rule))
        return;
    if (judge->skip > 0) {
        judge->skip--;
        return;
    }
    judge->finding.rule = (pegate_rule)rule;
    judge->finding.severity = pegate_rule_severity((pegate_rule)rule, judge->profile);
    judge->finding.offset = offset_at_fault(judge->image, place, rule_rows[rule]);
    judge->finding.section = place.section;
    judge->finding.found = found;
    judge->finding.wanted = wanted;
}

void pegate_report_field(rule_judge *judge, rule_id rule, uint32_t offset)
{
    pegate_report(judge, record_at(offset), rule, pegate_file_u32(judge->image, offset), 0);
}

void pegate_expect_equal(rule_judge *judge, rule_place place, rule_id rule, uint64_t found,
                         uint64_t wanted)
{
    if (found != wanted)
        pegate_report(judge, place, rule, found, wanted);
}

void pegate_expect_at_least(rule_judge *judge, rule_place place, rule_id rule, uint64_t found,
                            uint64_t least)
{
    if (found < least)
        pegate_report(judge, place, rule, found, least);
}

void pegate_expect_at_most(rule_judge *judge, rule_place place, rule_id rule, uint64_t found,
                           uint64_t most)
{
    if (found > most)
        pegate_report(judge, place, rule, found, most);
}

void pegate_expect_set(rule_judge *judge, rule_place place, rule_id rule, uint32_t found,
                       uint32_t bits)
{
    if ((found & bits) != bits)
        pegate_report(judge, place, rule, found, bits);
}

void pegate_expect_clear(rule_judge *judge, rule_place place, rule_id rule, uint32_t found,
                         uint32_t bits)
{
    if ((found & bits) != 0)
        pegate_report(judge, place, rule, found, bits);
}

void pegate_expect_power_of_two(rule_judge *judge, rule_place place, rule_id rule, uint32_t found)
{
    if (!is_power_of_two(found))
        pegate_report(judge, place, rule, found, 0);
}

void pegate_expect_aligned(rule_judge *judge, rule_place place, rule_id rule, uint64_t found,
                           uint32_t alignment)
{
    if (misalignment(found, alignment) != 0)
        pegate_report(judge, place, rule, found, alignment);
}

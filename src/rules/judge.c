#include "rules/judge.h"

static uint32_t severity_of(const rule_judge *judge, const rule_row *rule)
{
    return rule->severity[judge->profile];
}

bool pegate_judge_minds(const rule_judge *judge, const rule_row *rule)
{
    return !judge_has_finding(judge) && severity_of(judge, rule) >= judge->threshold &&
           pegate_format_in(judge->image, rule->formats);
}

/* A field that the file lacks is blamed on the header that lacks it. */
static uint32_t offset_at_fault(const rule_judge *judge, const rule_row *rule)
{
    if (rule->in_record)
        return judge->record + rule->place;
    const pegate_field field = pegate_field_or_zero(judge->image, (pegate_field_id)rule->place);
    return field.size != 0 ? field.offset : judge->image->internal.header;
}

void pegate_report(rule_judge *judge, const rule_row *rule, uint64_t found, uint64_t wanted)
{
    if (!pegate_judge_minds(judge, rule))
        return;
    if (judge->skip > 0) {
        judge->skip--;
        return;
    }
    judge->finding.rule = (pegate_rule)rule->number;
    judge->finding.severity = (pegate_severity)severity_of(judge, rule);
    judge->finding.section = judge->section;
    judge->finding.found = found;
    judge->finding.wanted = wanted;
    judge->finding.offset = offset_at_fault(judge, rule);
}

void pegate_report_field(rule_judge *judge, const rule_row *rule, uint32_t offset)
{
    judge->record = offset;
    pegate_report(judge, rule, pegate_file_u32(judge->image, offset), 0);
}

void pegate_expect_equal(rule_judge *judge, const rule_row *rule, uint64_t found, uint64_t wanted)
{
    if (found != wanted)
        pegate_report(judge, rule, found, wanted);
}

void pegate_expect_at_least(rule_judge *judge, const rule_row *rule, uint64_t found, uint64_t least)
{
    if (found < least)
        pegate_report(judge, rule, found, least);
}

void pegate_expect_at_most(rule_judge *judge, const rule_row *rule, uint64_t found, uint64_t most)
{
    if (found > most)
        pegate_report(judge, rule, found, most);
}

void pegate_expect_set(rule_judge *judge, const rule_row *rule, uint32_t found, uint32_t bits)
{
    if ((found & bits) != bits)
        pegate_report(judge, rule, found, bits);
}

void pegate_expect_clear(rule_judge *judge, const rule_row *rule, uint32_t found, uint32_t bits)
{
    if ((found & bits) != 0)
        pegate_report(judge, rule, found, bits);
}

void pegate_expect_power_of_two(rule_judge *judge, const rule_row *rule, uint32_t found)
{
    if (!is_power_of_two(found))
        pegate_report(judge, rule, found, 0);
}

void pegate_expect_aligned(rule_judge *judge, const rule_row *rule, uint64_t found,
                           uint32_t alignment)
{
    if (misalignment(found, alignment) != 0)
        pegate_report(judge, rule, found, alignment);
}

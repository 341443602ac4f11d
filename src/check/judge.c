/* Turns a rule's row into a comparison and a finding. */
#include "check/judge.h"

static uint32_t kind_of(pegate_format format)
{
    static const uint8_t kinds[] = {
        [PEGATE_FORMAT_PE32] = KIND_PE,     [PEGATE_FORMAT_PE32_PLUS] = KIND_PE,
        [PEGATE_FORMAT_ROM] = KIND_ROM,     [PEGATE_FORMAT_TE] = KIND_TE,
        [PEGATE_FORMAT_COFF] = KIND_OBJECT, [PEGATE_FORMAT_BIGOBJ] = KIND_OBJECT,
    };

    return (uint32_t)format < sizeof kinds ? kinds[format] : KIND_OTHER;
}

bool pegate_judge_minds(const rule_judge *judge, uint32_t row)
{
    return judge->finding.severity == PEGATE_SEVERITY_OFF &&
           (row >> ROW_KINDS & kind_of(judge->image->format)) != 0 &&
           row_severity(row, judge->profile) >= judge->threshold;
}

static bool relation_holds(uint32_t relation, uint64_t found, uint64_t wanted)
{
    /* An alignment that is no power of two breaks a rule of its own. */
    if (relation == RELATION_MULTIPLE_OF)
        return misalignment(found, wanted) == 0;
    if (relation == RELATION_POWER_OF_TWO)
        return is_power_of_two(found);
    if (relation == RELATION_BITS_SET || relation == RELATION_BITS_CLEAR)
        return (found & wanted) == (relation == RELATION_BITS_SET ? wanted : 0);
    return (relation & (found < wanted    ? RELATION_BELOW
                        : found == wanted ? RELATION_EQUAL
                                          : RELATION_ABOVE)) != 0;
}

/* A field that the file lacks is blamed on the header that lacks it. */
static uint32_t offset_at_fault(const rule_judge *judge, uint32_t field)
{
    if ((field & IN_RECORD) != 0)
        return judge->record + field % IN_RECORD;
    const pegate_field stored = pegate_field_or_zero(judge->image, (pegate_field_id)field);
    return stored.size != 0 ? stored.offset : judge->image->internal.header;
}

void pegate_judge_expect(rule_judge *judge, uint32_t row, uint64_t found, uint64_t wanted)
{
    if (relation_holds(ROW_COLUMN(row, ROW_RELATION, ROW_KINDS), found, wanted) ||
        !pegate_judge_minds(judge, row))
        return;
    if (judge->skip > 0) {
        judge->skip--;
        return;
    }
    judge->finding.rule = (pegate_rule)ROW_COLUMN(row, 0, ROW_FIELD);
    judge->finding.severity = (pegate_severity)row_severity(row, judge->profile);
    judge->finding.section = judge->section;
    judge->finding.found = found;
    judge->finding.wanted = wanted;
    judge->finding.offset = offset_at_fault(judge, ROW_COLUMN(row, ROW_FIELD, ROW_RELATION));
}

void pegate_judge_blame(rule_judge *judge, uint32_t row, uint32_t offset)
{
    judge->record = offset;
    pegate_judge_expect(judge, row, file_u32(judge->image, offset), 0);
}

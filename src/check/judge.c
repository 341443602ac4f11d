/* Turns the rule table into severities, comparisons and findings. */
#include "check/judge.h"

enum {
    RELATION_NEVER,
    RELATION_EQUAL,
    RELATION_AT_LEAST,
    RELATION_AT_MOST,
    RELATION_BELOW,
    RELATION_MULTIPLE_OF,
    RELATION_POWER_OF_TWO,
    RELATION_BITS_SET,
    RELATION_BITS_CLEAR
};

enum {
    SEVERITY_O = PEGATE_SEVERITY_OFF,
    SEVERITY_W = PEGATE_SEVERITY_WARNING,
    SEVERITY_E = PEGATE_SEVERITY_ERROR
};

/* The table's kinds of file, as sets of formats. */
enum {
    PE = 1 << PEGATE_FORMAT_PE32 | 1 << PEGATE_FORMAT_PE32_PLUS,
    ROM = 1 << PEGATE_FORMAT_ROM,
    TE = 1 << PEGATE_FORMAT_TE,
    IMAGE = PE | TE,
    OBJECT = 1 << PEGATE_FORMAT_COFF | 1 << PEGATE_FORMAT_BIGOBJ,
    NOT_IMAGE = ROM | OBJECT | 1 << PEGATE_FORMAT_IMPORT,
    ANY = IMAGE | NOT_IMAGE
};

enum { IN_RECORD = 0x80 };

typedef struct {
    uint8_t severities; /* two bits for each profile */
    uint8_t formats;
    uint8_t field; /* a pegate_field_id, or IN_RECORD and an offset */
    uint8_t relation;
} rule_row;

static const rule_row rule_rows[] = {
#define FIELD(name) PEGATE_FIELD_##name
#define AT(offset) (IN_RECORD + (offset))
#define PEGATE_RULE(name, id, spec, windows, uefi, nx, kinds, field, relation)                     \
    { SEVERITY_##spec | SEVERITY_##windows << 2 | SEVERITY_##uefi << 4 | SEVERITY_##nx << 6,       \
      kinds, field, RELATION_##relation },
#include <pegate/rules.def>
#undef PEGATE_RULE
#undef AT
#undef FIELD
};

enum { RULE_COUNT = sizeof rule_rows / sizeof rule_rows[0] };

static rule_row row_of(pegate_rule rule)
{
    return (uint32_t)rule < RULE_COUNT ? rule_rows[rule] : (rule_row){ 0, 0, 0, 0 };
}

pegate_severity pegate_rule_severity(pegate_rule rule, pegate_profile profile)
{
    if ((uint32_t)profile > PEGATE_PROFILE_UEFI_NX)
        return PEGATE_SEVERITY_OFF;
    return (pegate_severity)((uint32_t)row_of(rule).severities >> (2 * profile) & 3);
}

bool pegate_judge_minds(const rule_judge *judge, pegate_rule rule)
{

    return (row_of(rule).formats & format_bit(judge->image)) != 0 &&
           (uint32_t)pegate_rule_severity(rule, (pegate_profile)judge->profile) >= judge->threshold;
}

static bool relation_holds(uint32_t relation, uint64_t found, uint64_t wanted)
{
    switch (relation) {
    case RELATION_EQUAL:
        return found == wanted;
    case RELATION_AT_LEAST:
        return found >= wanted;
    case RELATION_AT_MOST:
        return found <= wanted;
    case RELATION_BELOW:
        return found < wanted;
    case RELATION_MULTIPLE_OF: /* an alignment that is no power of two breaks a rule of its own */
        return misalignment(found, wanted) == 0;
    case RELATION_POWER_OF_TWO:
        return is_power_of_two(found);
    case RELATION_BITS_SET:
        return (found & wanted) == wanted;
    case RELATION_BITS_CLEAR:
        return (found & wanted) == 0;
    default:
        return false;
    }
}

/* A field that the file lacks is blamed on the header that lacks it. */
static uint32_t offset_at_fault(const rule_judge *judge, uint32_t field)
{
    if (field >= IN_RECORD)
        return (uint32_t)wide_add(judge->record, field - IN_RECORD);
    const pegate_field stored = pegate_field_or_zero(judge->image, (pegate_field_id)field);
    return stored.size != 0 ? stored.offset : judge->image->internal.header;
}

void pegate_judge_expect(rule_judge *judge, pegate_rule rule, uint64_t found, uint64_t wanted)
{
    const rule_row row = row_of(rule);

    if (relation_holds(row.relation, found, wanted) || !pegate_judge_minds(judge, rule) ||
        judge->finding.severity != PEGATE_SEVERITY_OFF)
        return;
    if (judge->skip > 0) {
        judge->skip--;
        return;
    }
    judge->finding.offset = offset_at_fault(judge, row.field);
    judge->finding.rule = rule;
    judge->finding.severity = pegate_rule_severity(rule, (pegate_profile)judge->profile);
    judge->finding.section = judge->section;
    judge->finding.found = found;
    judge->finding.wanted = wanted;
}

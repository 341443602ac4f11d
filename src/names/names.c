/* pegate_name: picks the table for a set. */
#include "core/relocations/fixup.h"
#include "names/tables.h"

static const char status_texts[][96] = {
#define PEGATE_STATUS(name, id, text) text "\0",
#include <pegate/statuses.def>
#undef PEGATE_STATUS
};

static const char profile_names[][16] = {
#define PEGATE_PROFILE(name, id) id "\0",
#include <pegate/profiles.def>
#undef PEGATE_PROFILE
};

static const char field_names[][32] = {
#define PEGATE_FIELD(name, key, formats, offset, size) #key "\0",
#include <pegate/fields.def>
#undef PEGATE_FIELD
};

static const char config_names[][48] = {
#define PEGATE_CONFIG(name, key, offset32, offset64, size) #key "\0",
#include <pegate/load_config.def>
#undef PEGATE_CONFIG
};

static const char format_names[][10] = {
    [PEGATE_FORMAT_NONE] = "none",       [PEGATE_FORMAT_PE32] = "pe32",
    [PEGATE_FORMAT_PE32_PLUS] = "pe32+", [PEGATE_FORMAT_ROM] = "rom",
    [PEGATE_FORMAT_TE] = "te",           [PEGATE_FORMAT_COFF] = "coff",
    [PEGATE_FORMAT_BIGOBJ] = "bigobj",   [PEGATE_FORMAT_IMPORT] = "import",
    [PEGATE_FORMAT_ANONYMOUS] = "coff",  [PEGATE_FORMAT_ARCHIVE] = "archive",
};

static const char severity_names[][8] = {
    [PEGATE_SEVERITY_OFF] = "off",
    [PEGATE_SEVERITY_WARNING] = "warning",
    [PEGATE_SEVERITY_ERROR] = "error",
};

#define ROW(table, index) ((index) < COUNT_OF(table) ? (table)[index] : NULL)

static const char *unless_empty(const char *text)
{
    return text[0] != '\0' ? text : NULL;
}

const char *pegate_name(pegate_name_set set, uint32_t value)
{
    const rule_texts *rule = pegate_rule_texts(value);

    switch (set) {
    case PEGATE_NAMES_STATUS:
        return unless_empty(pegate_status_id((pegate_status)value));
    case PEGATE_NAMES_STATUS_TEXT:
        return ROW(status_texts, value);
    case PEGATE_NAMES_FORMAT:
        return ROW(format_names, value);
    case PEGATE_NAMES_PROFILE:
        return ROW(profile_names, value);
    case PEGATE_NAMES_SEVERITY:
        return ROW(severity_names, value);
    case PEGATE_NAMES_RULE:
        return unless_empty(pegate_rule_id((pegate_rule)value));
    case PEGATE_NAMES_RULE_REASON:
        return rule != NULL ? rule->reason : NULL;
    case PEGATE_NAMES_RULE_FIX:
        return rule != NULL ? rule->fix : NULL;
    case PEGATE_NAMES_RULE_EFFECT:
        return rule != NULL ? unless_empty(rule->effect) : NULL;
    case PEGATE_NAMES_FIELD:
        return ROW(field_names, value);
    case PEGATE_NAMES_CONFIG:
        return ROW(config_names, value);
    case PEGATE_NAMES_RELOCATION: /* for this set and the next, `value` is machine << 16 | type */
        return pegate_constant_name(set, (uint32_t)pegate_fixup_kind(value >> 16, value & 0xffff));
    case PEGATE_NAMES_COFF_RELOCATION:
        return pegate_coff_relocation_name(value >> 16, value & 0xffff);
    default:
        return pegate_constant_name(set, value);
    }
}

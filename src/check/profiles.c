/* What tools ask about profiles. */
#include "rules/rule.h"

/* NULL for an unknown rule. A table of pointers would need relocating, and so be writable data. */
static const rule_row *row_of(pegate_rule rule)
{
    switch (rule) {
#define PEGATE_RULE(name, ...)                                                                     \
    case PEGATE_RULE_##name:                                                                       \
        return &RULE_##name;
#include <pegate/rules.def>
#undef PEGATE_RULE
    default:
        return NULL;
    }
}

pegate_severity pegate_rule_severity(pegate_rule rule, pegate_profile profile)
{
    const rule_row *row = row_of(rule);

    if (row == NULL || (uint32_t)profile >= PROFILE_COUNT)
        return PEGATE_SEVERITY_OFF;
    return (pegate_severity)row->severity[profile];
}

pegate_profile pegate_default_profile(const pegate_image *image)
{
    if (image_is_unlinked(image))
        return PEGATE_PROFILE_SPEC;
    return image_is_efi(image) || image->format == PEGATE_FORMAT_TE ? PEGATE_PROFILE_UEFI
                                                                    : PEGATE_PROFILE_WINDOWS;
}
